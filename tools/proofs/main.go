// Proofs checks the bounds of docs/methods.md with Gappa and z3. Run it from the module's root,
// as ci/proofs does.
//
// What it checks are models, written by hand, of the Go code and the assembly. It reads neither.
// A model shares with the code only the constants of internal/bounds, which fill its template.
// That the code follows its model is left to the reader and the tests.
//
// Then it loosens each constant in turn, and requires some model to fail.
//
// With the name of a model as its argument, it prints that model as the prover gets it.
package main

import (
	"errors"
	"fmt"
	"log"
	"maps"
	"os"
	"slices"
)

const boundsFile = "internal/bounds/bounds.go"

func main() {
	log.SetFlags(0)
	values, err := readConstants(boundsFile)
	if err != nil {
		log.Fatal(err)
	}
	if len(os.Args) > 1 {
		text, err := model(os.Args[1]).fill(values)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Print(text)
		return
	}
	if err := proveAll(values); err != nil {
		log.Fatal(err)
	}
	if err := loosenAll(values); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d models of the code hold, and each of %d constants breaks one when loosened\n", len(models()), len(values))
}

// proveAll returns the failures of all the models.
func proveAll(values constants) (failures error) {
	for _, m := range models() {
		if err := m.prove(values); err != nil {
			failures = errors.Join(failures, fmt.Errorf("%s: %w", m, err))
		}
	}
	return failures
}

// loosenAll reports each loosened value that no model notices.
func loosenAll(values constants) (failures error) {
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if len(loosened[name]) == 0 {
			failures = errors.Join(failures, fmt.Errorf("%s has no value in tools/proofs/loosened.go", name))
		}
		for _, expression := range loosened[name] {
			if err := needFailure(values, name, expression); err != nil {
				failures = errors.Join(failures, fmt.Errorf("%s = %s: %w", name, expression, err))
			}
		}
	}
	return failures
}

// needFailure returns nil if some model is unproved once the constant has this value. A prover
// that breaks or runs out of time does not count.
func needFailure(values constants, name, expression string) error {
	loose, err := values.with(name, expression)
	if err != nil {
		return err
	}
	changed, err := changedModels(values, loose)
	if err != nil {
		return err
	}
	for _, m := range changed {
		err := m.prove(loose)
		if errors.Is(err, errUnproved) {
			return nil
		}
		if err != nil {
			return fmt.Errorf("%s: %w", m, err)
		}
	}
	return fmt.Errorf("all %d models that use it still hold", len(changed))
}
