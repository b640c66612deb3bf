package main

import (
	"slices"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/internal/check/jobs"
	"github.com/widemath/widemath/wide"
)

// Between them, these take the estimate, the 128-bit mul-div, and long division on limbs.
var formulaNames = []string{"revalue", "fine-result", "revalue-18", "exposure-18", "health"}

func formulas() []jobs.Job {
	return slices.DeleteFunc(jobs.Everyday(), func(j jobs.Job) bool { return !slices.Contains(formulaNames, j.Name) })
}

// evalOf returns a call of Eval on a job's columns. It has run once, so the plan and the
// working memory are there.
func evalOf(j jobs.Job) func() {
	f, err := column.Compile(j.Formula, j.Names()...)
	check(err)
	in := j.Columns(j.Draw(n))
	dst := column.Of(make([]wide.Int128, n), j.To)
	eval := func() { check(f.Eval(dst, j.Mode, in...)) }
	eval()
	return eval
}
