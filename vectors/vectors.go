// Package vectors embeds and reads the module's language-neutral test vectors, so
// that ports and importers can test against them. The format is described in
// docs/vectors.md.
package vectors

import (
	"bufio"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
)

//go:generate go run ../tools/vectorgen

//go:embed *.tsv
var files embed.FS

// Files returns the built-in vector files.
func Files() fs.FS { return files }

// A Vector is one row of a file, with each column as it is written.
type Vector struct {
	File string
	Line int

	Op, Type, Round, Scale, A, B, C, Want string
}

// String returns the row's place and its columns.
func (v Vector) String() string {
	return fmt.Sprintf("%s:%d: %s", v.File, v.Line, strings.Join(strings.Fields(
		strings.Join([]string{v.Op, v.Type, v.Round, v.Scale, v.A, v.B, v.C}, " ")), " "))
}

const (
	header  = "op\ttype\tround\tscale\ta\tb\tc\twant"
	maxLine = 1 << 20
)

// Read returns the rows of a file in UTF-8. name is for the rows and for errors. A
// line may be up to 1 MiB long.
func Read(name string, r io.Reader) ([]Vector, error) {
	var rows []Vector
	lines, line, begun := bufio.NewScanner(r), 0, false
	lines.Buffer(nil, maxLine)
	for lines.Scan() {
		line++
		text := strings.TrimPrefix(lines.Text(), "\ufeff")
		switch c := strings.Split(text, "\t"); {
		case strings.HasPrefix(text, "#") || strings.TrimSpace(text) == "":
		case !begun:
			if begun = true; text != header {
				return nil, fmt.Errorf("%s:%d: want the header %q", name, line, header)
			}
		case len(c) != 8:
			return nil, fmt.Errorf("%s:%d: %d tab-separated columns, want 8", name, line, len(c))
		default:
			rows = append(rows, Vector{name, line, c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7]})
		}
	}
	switch err := lines.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return nil, fmt.Errorf("%s:%d: the line is longer than 1 MiB", name, line+1)
	case err != nil:
		return nil, fmt.Errorf("%s: %w", name, err)
	case rows == nil:
		return nil, fmt.Errorf("%s: no vectors", name)
	}
	return rows, nil
}

// All returns the rows of every built-in file.
func All() ([]Vector, error) {
	entries, err := files.ReadDir(".")
	if err != nil {
		return nil, err
	}
	var all []Vector
	for _, entry := range entries {
		text, err := files.ReadFile(entry.Name())
		if err != nil {
			return nil, err
		}
		rows, err := Read(entry.Name(), strings.NewReader(string(text)))
		if err != nil {
			return nil, err
		}
		all = append(all, rows...)
	}
	return all, nil
}
