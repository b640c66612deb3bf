package main

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path"
	"strings"
	"time"
)

// errUnproved is a prover's verdict on a model that it understood: z3 has a counterexample, or
// Gappa cannot reach the bound.
var errUnproved = errors.New("not proved")

// patience is far more than any model needs.
const patience = time.Minute

// prove returns nil if the model holds for these constants.
func (m model) prove(values constants) error {
	text, err := m.fill(values)
	if err != nil {
		return err
	}
	switch path.Ext(string(m)) {
	case ".gappa":
		return proveByGappa(text)
	case ".smt2":
		return proveByZ3(text)
	}
	return errors.New("no prover reads this kind of file")
}

// errVacuous is the fault of a model that would prove anything.
var errVacuous = errors.New("the hypotheses contradict each other")

// proveByGappa takes a model whose one formula is in braces. It must hold, and must not once a
// false claim is added.
func proveByGappa(text string) error {
	if err := gappa(text); err != nil {
		return err
	}
	err := gappa(strings.Replace(text, "}", `/\ 1 <= 0 }`, 1))
	switch {
	case err == nil:
		return errVacuous
	case errors.Is(err, errUnproved):
		return nil
	}
	return err
}

// gappa accepts only silence, as a hint that is no identity draws a mere warning. The warning
// that a hint divides is turned off: each divisor is positive by the hypotheses.
func gappa(text string) error {
	output, err := run(text, "gappa", "-Eprecision=400", "-Eno-auto-dichotomy", "-Wno-null-denominator")
	switch {
	case strings.HasPrefix(output, "Error: some properties were not satisfied"),
		strings.HasPrefix(output, "Error: no contradiction was found"): // with the claim's opposite
		return fmt.Errorf("%w\n%s", errUnproved, output)
	case err != nil:
		return fmt.Errorf("gappa: %w\n%s", err, output)
	case output != "":
		return fmt.Errorf("gappa: %s", output)
	}
	return nil
}

// proveByZ3 takes a model that asserts its hypotheses and defines claim. The hypotheses must
// have a solution, and none in which the claim is false.
func proveByZ3(text string) error {
	script := text + "(check-sat)\n(reset)\n" + text + "(assert (not claim))\n(check-sat)\n"
	output, err := run(script, "z3", "-in")
	switch {
	case err != nil:
		return fmt.Errorf("z3: %w\n%s", err, output)
	case output == "sat\nunsat":
		return nil
	case output == "sat\nsat":
		return fmt.Errorf("%w: the claim has a counterexample", errUnproved)
	case output == "unsat\nunsat":
		return errVacuous
	}
	return fmt.Errorf("z3: %s", output)
}

// run returns all that a command prints, given this input.
func run(input, name string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	command := exec.CommandContext(ctx, name, args...)
	command.Stdin = strings.NewReader(input)
	output, err := command.CombinedOutput()
	return strings.TrimSpace(string(output)), err
}
