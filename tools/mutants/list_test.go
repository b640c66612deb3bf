package main

import (
	"os"
	"path/filepath"
	"testing"
)

// A change to code that a mutant edits has to change the mutant too.
func TestEveryMutantApplies(t *testing.T) {
	mutants, err := readList()
	if err != nil || len(mutants) == 0 {
		t.Fatalf("%d mutants: %v", len(mutants), err)
	}
	named := map[string]bool{}
	for _, m := range mutants {
		if named[m.name] {
			t.Errorf("two mutants are called %s", m.name)
		}
		named[m.name] = true
		for _, u := range m.suites() {
			if tests, _ := filepath.Glob(filepath.Join("../..", u.dir, "*_test.go")); tests == nil {
				t.Errorf("%s: %s has no tests", m.name, u.dir)
			}
		}
		source, err := os.ReadFile(filepath.Join("../..", m.file))
		if err == nil {
			_, _, err = m.apply(string(source))
		}
		if err != nil {
			t.Error(err)
		}
	}
}

func TestApply(t *testing.T) {
	const source = `package p
func f() int { return 1 + // x + y
	2 }
func g() int { return 1 + 2 + 1 }`
	for _, c := range []struct{ function, old, want string }{
		{function: "f", old: "1 + 2", want: " return 3 "},
		{function: "f", old: "x + y"}, // only in a comment
		{function: "g", old: "1"},     // twice
		{function: "h", old: "1 + 2"},
	} {
		m := mutant{file: "p.go", function: c.function, edits: []edit{{old: c.old, new: "3"}}}
		_, got, err := m.apply(source)
		if got != c.want || (err == nil) != (c.want != "") {
			t.Errorf("%q in %s: got %q, %v, want %q", c.old, c.function, got, err, c.want)
		}
	}
}
