package main

import (
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// In the scratch copy, a function that has mutants starts with a branch for each:
//
//	if mutant.ID == 7 { its edited body } else { its body }
//
// The bodies so move into a block, where the compiler refuses a bare return if := has hidden a result.
// It also refuses a label, which each copy would define again.
//
// A mutant of assembly is a copy of some routines under other names, such as m7_sqrtAVX2. The
// original becomes m0_sqrtAVX2, and sqrtAVX2 a Go function with such branches.

// noMutant is the ID of the code as it is.
const noMutant = 0

func switchOn(id int) string { return fmt.Sprint("WIDEMATH_MUTANT=", id) }

const (
	switchImport = `; import "github.com/widemath/widemath/internal/mutant"`
	switchSource = `package mutant

import ("os"; "strconv")

var ID, _ = strconv.Atoi(os.Getenv("WIDEMATH_MUTANT"))
`
)

// insertions are the texts to put into one Go source, by their offsets.
type insertions map[int]string

var packageClause = regexp.MustCompile(`(?m)^package \w+`)

// insert rewrites a Go file, and makes it import the switch.
func (s scratch) insert(name string, texts insertions) error {
	source, err := s.read(name)
	if err != nil {
		return err
	}
	if !strings.Contains(source, switchImport) {
		texts[packageClause.FindStringIndex(source)[1]] = switchImport
	}
	for _, at := range slices.Backward(slices.Sorted(maps.Keys(texts))) {
		source = source[:at] + texts[at] + source[at:]
	}
	return s.write(name, source)
}

// plant builds the mutants into the copy.
func (s scratch) plant(mutants []*mutant) error {
	if err := s.write("internal/mutant/mutant.go", switchSource); err != nil {
		return err
	}
	if err := s.plantInGo(mutants); err != nil {
		return err
	}
	copies := map[suite]routineCopies{}
	generator := generator{scratch: s, unedited: map[string]string{}}
	for _, m := range mutants {
		var text string
		var err error
		switch {
		case m.inGenerator():
			text, err = generator.routines(m)
		case m.inGo():
			continue
		default:
			text, err = s.editedAssembly(m)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", m.name, err)
		}
		u := m.home()
		if copies[u] == nil {
			copies[u] = routineCopies{}
		}
		for _, match := range routineStart.FindAllStringSubmatch(text, -1) {
			copies[u][match[1]] = append(copies[u][match[1]], m.id)
		}
		text = routineStart.ReplaceAllString(text, "TEXT ·"+copyName(m.id, "$1"))
		if err := s.write(path.Join(u.dir, copyName(m.id, u.arch+".s")), text); err != nil {
			return err
		}
	}
	for u, routines := range copies {
		if err := s.dispatch(u, routines); err != nil {
			return err
		}
	}
	return nil
}

// plantInGo adds the branches of the mutants of Go code, the generator's included.
func (s scratch) plantInGo(mutants []*mutant) error {
	files := map[string]insertions{}
	for _, m := range mutants {
		if !m.inGo() {
			continue
		}
		source, err := s.read(m.file)
		if err != nil {
			return err
		}
		where, body, err := m.apply(source)
		if err != nil {
			return err
		}
		if files[m.file] == nil {
			files[m.file] = insertions{}
		}
		texts := files[m.file]
		if texts[where.from] == "" {
			line := 1 + strings.Count(source[:where.from], "\n")
			texts[where.from] = fmt.Sprintf("{/*line %s:%d*/", m.file, line)
			texts[where.to] = "}"
		}
		// The line directive makes the compiler name a mutant that does not build.
		branch := fmt.Sprintf("if mutant.ID == %d {/*line %s:1*/%s\n} else ", m.id, m.name, body)
		texts[where.from] = branch + texts[where.from]
	}
	for name, texts := range files {
		if err := s.insert(name, texts); err != nil {
			return err
		}
	}
	return nil
}

// A generator runs the copy's asmgen.
type generator struct {
	scratch
	unedited map[string]string // its output with no mutant, by the package and the pattern of routines
}

// routines returns the assembly of a mutant of the generator.
func (g generator) routines(m *mutant) (string, error) {
	program := g.path("asmgen")
	if len(g.unedited) == 0 {
		if _, err := g.command(generatorDir, "GOFLAGS=-buildvcs=false", "go", "build", "-ldflags=-s -w", "-o", program); err != nil {
			return "", err
		}
	}
	key := m.dir + " " + m.routines
	if g.unedited[key] == "" {
		text, err := g.command(".", switchOn(noMutant), program, "-only", m.dir, m.routines)
		if err != nil {
			return "", err
		}
		g.unedited[key] = text
	}
	text, err := g.command(".", switchOn(m.id), program, "-only", m.dir, m.routines)
	if text == g.unedited[key] {
		return "", fmt.Errorf("the edit changes nothing in %s", m.routines)
	}
	return text, err
}

// editedAssembly returns the routines of a mutant of arm64 assembly. For an edit of a header,
// they are those of the file that the mutant names.
func (s scratch) editedAssembly(m *mutant) (string, error) {
	source, err := s.read(m.file)
	if err != nil {
		return "", err
	}
	_, edited, err := m.apply(source)
	if err != nil || path.Ext(m.file) == ".s" {
		return edited, err
	}
	includer, err := s.read(m.routines)
	return strings.Replace(includer, fmt.Sprintf("#include %q", path.Base(m.file)), edited, 1), err
}

// routineCopies lists, for each assembly routine, the mutants that have a copy of it.
type routineCopies map[string][]int

var routineStart = regexp.MustCompile(`TEXT ·(\w+)`)

func copyName(id int, name string) string { return fmt.Sprintf("m%d_%s", id, name) }

// dispatch renames the original routines, and gives their Go declarations bodies.
func (s scratch) dispatch(u suite, copies routineCopies) error {
	names, err := filepath.Glob(s.path(path.Join(u.dir, "*_"+u.arch+".*")))
	if err != nil {
		return err
	}
	for _, name := range names {
		name = path.Join(u.dir, filepath.Base(name))
		source, err := s.read(name)
		if err != nil {
			return err
		}
		switch path.Ext(name) {
		case ".go":
			err = s.dispatchIn(name, source, copies)
		case ".s":
			for routine := range copies {
				source = strings.Replace(source, "TEXT ·"+routine+"(", "TEXT ·"+copyName(noMutant, routine)+"(", 1)
			}
			err = s.write(name, source)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// dispatchIn turns the declaration of each routine that has copies into that of the original,
// and adds those of the copies and a function that chooses among them.
func (s scratch) dispatchIn(name, source string, copies routineCopies) error {
	all, offset, err := functions(source)
	if err != nil {
		return err
	}
	texts := insertions{}
	for _, f := range all {
		routine := f.Name.Name
		if f.Body != nil || copies[routine] == nil {
			continue
		}
		var parameters []string
		for _, field := range f.Type.Params.List {
			for _, parameter := range field.Names {
				parameters = append(parameters, parameter.Name)
			}
		}
		call := func(id int) string {
			text := copyName(id, routine) + "(" + strings.Join(parameters, ", ") + ")"
			if f.Type.Results == nil {
				return text + "; return"
			}
			return "return " + text
		}
		signature := source[offset(f.Name.End()):offset(f.End())]
		var declarations, branches string
		for _, id := range copies[routine] {
			declarations += fmt.Sprintf("\n//go:noescape\nfunc %s%s", copyName(id, routine), signature)
			branches += fmt.Sprintf("if mutant.ID == %d { %s }\n", id, call(id))
		}
		texts[offset(f.Name.Pos())] = copyName(noMutant, "")
		texts[offset(f.End())] = fmt.Sprintf("%s\nfunc %s%s {\n%s%s\n}", declarations, routine, signature, branches, call(noMutant))
	}
	if len(texts) == 0 {
		return nil
	}
	return s.insert(name, texts)
}
