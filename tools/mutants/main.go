// Mutants plants faults in a scratch copy of the module, and requires a test to fail for each.
// Run it from the module's root. Its argument is a pattern for the names of the mutants to try.
//
// list.go describes the files in list/ that hold the faults. Building once for each would be
// slow, so plant.go builds them all in together, and the environment switches one on.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"slices"
)

var (
	verbose    = flag.Bool("v", false, "print the failure that killed each mutant")
	likelyOnly = flag.Bool("likely", false, "run only the tests that the list names for a mutant")
	rounds     = flag.String("rounds", "", "pass -rounds to the tests, to search longer")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(flag.Arg(0)); err != nil {
		log.Fatal(err)
	}
}

func run(pattern string) error {
	wanted, err := regexp.Compile(pattern)
	if err != nil {
		return err
	}
	mutants, err := readList()
	if err != nil {
		return err
	}
	mutants = slices.DeleteFunc(mutants, func(m *mutant) bool { return !wanted.MatchString(m.name) })
	if len(mutants) == 0 {
		return fmt.Errorf("no mutant matches %q", pattern)
	}

	dir, err := os.MkdirTemp("", "mutants")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	s := scratch(dir)
	if err := s.copyModule(); err != nil {
		return err
	}
	if err := s.plant(mutants); err != nil {
		return err
	}
	return s.tryAll(mutants)
}

// tryAll prints the fate of each mutant, and fails unless all are killed.
func (s scratch) tryAll(mutants []*mutant) error {
	passed := map[suite]bool{}
	survivors := 0
	for _, m := range mutants {
		failure, err := s.try(m, passed)
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", m.name, err)
		case failure == "":
			survivors++
			fmt.Println("SURVIVED", m.name)
		case *verbose:
			fmt.Printf("killed   %s\n%s\n", m.name, failure)
		default:
			fmt.Println("killed  ", m.name)
		}
	}
	fmt.Printf("%d mutants, %d survived\n", len(mutants), survivors)
	if survivors > 0 {
		return errors.New("each survivor needs a test that fails")
	}
	return nil
}

// try returns the first failure that a mutant causes, if there is one. It starts with the likeliest
// tests. passed holds the suites that are built, and known to pass with no mutant.
func (s scratch) try(m *mutant, passed map[suite]bool) (failure string, err error) {
	patterns := []string{m.tests}
	if m.tests != "" && !*likelyOnly {
		patterns = append(patterns, "")
	}
	for _, pattern := range patterns {
		for _, u := range m.suites() {
			if !passed[u] {
				if err := s.buildAndPass(u); err != nil {
					return "", err
				}
				passed[u] = true
			}
			failure, err = s.test(u, m.id, pattern)
			if failure != "" || err != nil {
				return failure, err
			}
		}
	}
	return "", nil
}
