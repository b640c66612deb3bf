// Build compiles the DuckDB extension for this machine. It needs Go and a C compiler. From the
// root of a clone:
//
//	go run -C batch/wideduck ./cmd/build -o "$PWD/widemath.duckdb_extension"
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/widemath/widemath/batch/wideduck/internal/stamp"
	"github.com/widemath/widemath/internal/outfile"
)

const extension = "github.com/widemath/widemath/batch/wideduck"

func main() {
	log.SetFlags(0)
	log.SetPrefix("build: ")
	out := flag.String("o", stamp.File, "the `file` to write, whose name must be "+stamp.File)
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	// go run -C changes the folder, so say in full where the file went.
	path, err := filepath.Abs(*out)
	if err == nil {
		err = build(path)
	}
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(path)
}

func build(path string) error {
	if filepath.Base(path) != stamp.File {
		return fmt.Errorf("DuckDB loads the file only by the name %s, not %s", stamp.File, filepath.Base(path))
	}
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return fmt.Errorf("there is no folder to write to: %w", err)
	}
	tools, err := findTools()
	if err != nil {
		return err
	}
	footer, err := stamp.Footer(tools.GOOS + "/" + tools.GOARCH)
	if err != nil {
		return err
	}
	library, err := compile()
	if err != nil {
		return err
	}
	// The file is replaced by renaming. Writing over it would crash a DuckDB that has it loaded.
	return outfile.Write(path, nil, func(w io.Writer) error {
		_, err := w.Write(append(library, footer...))
		return err
	})
}

// A toolchain is what go env says.
type toolchain struct{ GOOS, GOARCH, CC string }

func findTools() (tools toolchain, err error) {
	settings, err := goCommand("env", "-json", "GOOS", "GOARCH", "CC").Output()
	if err != nil {
		return tools, fmt.Errorf("cannot run Go: %w", err)
	}
	if err := json.Unmarshal(settings, &tools); err != nil {
		return tools, fmt.Errorf("cannot read go env: %w", err)
	}
	// CC may have flags after the program. If it has quotes, go build is left to judge it.
	compiler, _, _ := strings.Cut(tools.CC, " ")
	if _, err := exec.LookPath(compiler); err != nil && !strings.ContainsAny(tools.CC, `"'`) {
		return tools, fmt.Errorf("the C compiler %s is missing: install gcc or clang, or name yours in CC", compiler)
	}
	return tools, nil
}

// compile returns the shared library.
func compile() ([]byte, error) {
	folder, err := os.MkdirTemp("", "wideduck")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	library := filepath.Join(folder, "widemath.so")
	if err := goCommand("build", "-buildmode=c-shared", "-o", library, extension).Run(); err != nil {
		return nil, fmt.Errorf("go build failed, as shown above: %w", err)
	}
	return os.ReadFile(library)
}

func goCommand(arguments ...string) *exec.Cmd {
	command := exec.Command("go", arguments...)
	command.Env = append(os.Environ(), "CGO_ENABLED=1")
	command.Stderr = os.Stderr
	return command
}
