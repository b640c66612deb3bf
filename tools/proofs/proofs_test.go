package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// These tests need no prover. ci/proofs runs those.

const root = "../.."

var (
	heading  = regexp.MustCompile(`(?m)^#+ (\d+(?:\.\d+)?) `)
	citation = regexp.MustCompile(`§(\d+(?:\.\d+)?)`)
)

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// numbers returns the section numbers that a pattern finds.
func numbers(pattern *regexp.Regexp, text string) (all []string) {
	for _, match := range pattern.FindAllStringSubmatch(text, -1) {
		all = append(all, match[1])
	}
	return all
}

func sections(t *testing.T) []string {
	return numbers(heading, read(t, filepath.Join(root, "docs/methods.md")))
}

func TestCitedSectionsExist(t *testing.T) {
	known := sections(t)
	kinds := []string{".go", ".s", ".h", ".md", ".tmpl", ".gappa", ".smt2"}
	citations := 0
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || !slices.Contains(kinds, filepath.Ext(path)) {
			return err
		}
		for _, section := range numbers(citation, read(t, path)) {
			citations++
			if !slices.Contains(known, section) {
				t.Errorf("%s cites §%s, which docs/methods.md does not have", path, section)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	if citations == 0 {
		t.Error("found no citation")
	}
}

func TestModelsAreNamedForSections(t *testing.T) {
	known := sections(t)
	for _, m := range models() {
		section, _, _ := strings.Cut(string(m), "-")
		if !slices.Contains(known, section) {
			t.Errorf("%s: docs/methods.md has no such section", m)
		}
	}
}

func TestEveryConstantIsModelledAndLoosened(t *testing.T) {
	values, err := readConstants(filepath.Join(root, boundsFile))
	if err != nil {
		t.Fatal(err)
	}
	for name := range values {
		if len(loosened[name]) == 0 {
			t.Errorf("%s has no loosened value", name)
		}
	}
	for name, expressions := range loosened {
		for _, expression := range expressions {
			loose, err := values.with(name, expression)
			if err != nil {
				t.Fatal(err)
			}
			changed, err := changedModels(values, loose)
			if err != nil {
				t.Fatal(err)
			}
			if len(changed) == 0 {
				t.Errorf("%s = %s changes no model", name, expression)
			}
		}
	}
}
