package main

import (
	"embed"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"regexp"
	"strings"
)

// The files of the list have lines of these kinds, besides blank ones and comments after #:
//
//	file PATH         the source to edit, in any package; it clears the next three settings
//	package DIR       for a file of the generator, where its routines go, if not in the root
//	suites DIR...     the packages whose tests are to fail, in turn, if not the edited one
//	func NAME         the Go function or method to edit in the file
//	routines PATTERN  the routines that are to show an edit of the generator; for one of a
//	                  header, the file that holds them
//	tests PATTERN     the tests that are likeliest to fail, as for go test -run
//	mutant NAME       starts a mutant, with the settings above as they stand
//	- CODE            code that occurs just once, with any white space and comments in it
//	+ CODE            what replaces that code, if anything does
//
// A mutant must be really wrong: it gives a wrong result for some input, or leaves a tier's work
// to a slower one. A bound that is loosened within the slack of its proof is no mutant.
//
//go:embed list/*.txt
var list embed.FS

// A mutant is a fault, as edits of one Go function or one assembly file.
type mutant struct {
	id   int // from 1
	name string

	file, function  string
	routines, tests string
	dir             string   // of the package that the fault ends up in
	suiteDirs       []string // none means dir
	edits           []edit
}

type edit struct{ old, new string }

const generatorDir = "tools/asmgen"

func (m *mutant) inGo() bool        { return path.Ext(m.file) == ".go" }
func (m *mutant) inGenerator() bool { return path.Dir(m.file) == generatorDir }

// home returns the package that has the fault, on the architecture that shows it.
func (m *mutant) home() suite {
	if strings.Contains(m.file, "_arm64.") {
		return suite{dir: m.dir, arch: "arm64"}
	}
	return suite{dir: m.dir, arch: "amd64"}
}

// suites returns the tests of which one has to kill the mutant.
func (m *mutant) suites() []suite {
	if len(m.suiteDirs) == 0 {
		return []suite{m.home()}
	}
	var all []suite
	for _, dir := range m.suiteDirs {
		all = append(all, suite{dir: dir, arch: m.home().arch})
	}
	return all
}

// readList returns every mutant. Its name starts with that of its file in the list.
func readList() ([]*mutant, error) {
	names, err := fs.Glob(list, "list/*.txt")
	if err != nil {
		return nil, err
	}
	var all []*mutant
	for _, name := range names {
		text, err := list.ReadFile(name)
		if err != nil {
			return nil, err
		}
		var settings mutant
		last := &mutant{}
		for line := range strings.Lines(string(text)) {
			kind, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
			switch {
			case kind == "" || kind == "#":
			case kind == "file":
				settings.file, settings.function = rest, ""
				settings.dir, settings.suiteDirs = path.Dir(rest), nil
				if settings.inGenerator() {
					settings.dir = "."
				}
			case kind == "package":
				settings.dir = rest
			case kind == "suites":
				settings.suiteDirs = strings.Fields(rest)
			case kind == "func":
				settings.function = rest
			case kind == "routines":
				settings.routines = rest
			case kind == "tests":
				settings.tests = rest
			case kind == "mutant":
				last = new(settings)
				last.id = len(all) + 1
				last.name = strings.TrimSuffix(path.Base(name), ".txt") + "/" + rest
				all = append(all, last)
			case kind == "-" && last.name != "":
				last.edits = append(last.edits, edit{old: rest})
			case kind == "+" && len(last.edits) > 0:
				last.edits[len(last.edits)-1].new = rest
			default:
				return nil, fmt.Errorf("%s: cannot read the line %q", name, line)
			}
		}
	}
	return all, nil
}

// A span is a range of bytes in a source.
type span struct{ from, to int }

var comment = regexp.MustCompile(`//.*`)

// apply returns the part of its source that the mutant edits, which is a function's body or a
// whole assembly file, and that part as edited.
func (m *mutant) apply(source string) (where span, edited string, err error) {
	parts := []span{{from: 0, to: len(source)}}
	if m.inGo() {
		parts, err = bodies(source, m.function)
		if err != nil {
			return span{}, "", fmt.Errorf("%s: %w", m.file, err)
		}
	}
	found := 0
	for _, part := range parts { // methods of several types may share a name
		code, ok := replaceEach(comment.ReplaceAllString(source[part.from:part.to], ""), m.edits)
		if ok {
			where, edited = part, code
			found++
		}
	}
	if found != 1 || len(m.edits) == 0 {
		return span{}, "", fmt.Errorf("%s: its code does not occur just once in %s %s", m.name, m.file, m.function)
	}
	return where, edited, nil
}

// replaceEach makes the edits, unless the old code of one does not occur just once.
func replaceEach(code string, edits []edit) (edited string, ok bool) {
	for _, e := range edits {
		words := strings.Fields(regexp.QuoteMeta(e.old))
		places := regexp.MustCompile(strings.Join(words, `\s+`)).FindAllStringIndex(code, -1)
		if len(places) != 1 {
			return "", false
		}
		code = code[:places[0][0]] + e.new + code[places[0][1]:]
	}
	return code, true
}

// functions returns the declarations in a Go source, and what gives the offset of a position.
func functions(source string) (all []*ast.FuncDecl, offset func(token.Pos) int, err error) {
	file, err := parser.ParseFile(token.NewFileSet(), "", source, parser.SkipObjectResolution)
	if err != nil {
		return nil, nil, err
	}
	for _, decl := range file.Decls {
		f, ok := decl.(*ast.FuncDecl)
		if ok {
			all = append(all, f)
		}
	}
	return all, func(p token.Pos) int { return int(p - file.FileStart) }, nil
}

// bodies returns what lies between the braces of each function with this name.
func bodies(source, name string) ([]span, error) {
	all, offset, err := functions(source)
	var spans []span
	for _, f := range all {
		if f.Name.Name == name && f.Body != nil {
			spans = append(spans, span{from: offset(f.Body.Lbrace) + 1, to: offset(f.Body.Rbrace)})
		}
	}
	return spans, err
}
