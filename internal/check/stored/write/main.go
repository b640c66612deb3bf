// Write stores the test data of package stored in the folder that it is given. It is
// meant to be built inside a release, which ci/compat does.
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/widemath/widemath/internal/check/stored"
	"github.com/widemath/widemath/vectors"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: write FOLDER")
	}
	save("values.tsv", values())
	save("vectors.tsv", sampleOfVectors())
}

func save(name, text string) {
	if err := os.WriteFile(filepath.Join(os.Args[1], name), []byte(stored.Notice+text), 0o644); err != nil {
		log.Fatal(err)
	}
}

// values returns a line for each record: its name, a tab and its data.
func values() string {
	var text strings.Builder
	for _, record := range stored.Records() {
		data, err := record.Write()
		if err != nil {
			log.Fatalf("%s: %v", record.Key(), err)
		}
		fmt.Fprintf(&text, "%s\t%s\n", record.Key(), data)
	}
	return text.String()
}

// sampleOfVectors returns a vector file of released lines, byte for byte. It takes the
// first row of each operation with each type, with each mode, and with each error.
func sampleOfVectors() string {
	rows, err := vectors.All()
	if err != nil {
		log.Fatal(err)
	}
	var text strings.Builder
	text.WriteString("op\ttype\tround\tscale\ta\tb\tc\twant\n")
	seen := map[string]bool{}
	for _, v := range rows {
		errorName := strings.Trim(v.Want, "-.0123456789")
		before := len(seen)
		for _, trait := range []string{"type " + v.Type, "mode " + v.Round, "error " + errorName} {
			seen[v.Op+" "+trait] = true
		}
		if len(seen) > before {
			fmt.Fprintln(&text, strings.Join([]string{v.Op, v.Type, v.Round, v.Scale, v.A, v.B, v.C, v.Want}, "\t"))
		}
	}
	return text.String()
}
