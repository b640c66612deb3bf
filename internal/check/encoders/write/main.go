// Write stores the test data of package encoders in the folder that it is given. It is meant
// to be built inside a release, which ci/compat does.
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/widemath/widemath/internal/check/encoders"
	"github.com/widemath/widemath/internal/check/stored"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: write FOLDER")
	}
	var text strings.Builder
	text.WriteString(stored.Notice)
	for _, e := range encoders.All {
		for _, sample := range stored.Samples() {
			// What the release itself cannot read back was never stored.
			data, err := e.RoundTrip(encoders.Row(sample.Value))
			if err == nil {
				fmt.Fprintf(&text, "%s\t%+q\n", e.Key(sample), data)
			}
		}
	}
	if err := os.WriteFile(filepath.Join(os.Args[1], "values.tsv"), []byte(text.String()), 0o644); err != nil {
		log.Fatal(err)
	}
}
