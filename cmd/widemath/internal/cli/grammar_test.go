package cli

import (
	"strings"
	"testing"
)

// evaluates checks a formula's result in each row, and its total.
func evaluates(t *testing.T, formula, flags, input string, results []string, total string) {
	t.Helper()
	lines := strings.Split(input, "\n")
	for i, result := range append([]string{"result"}, results...) {
		lines[i] += "," + result
	}
	call := " " + strings.ReplaceAll(formula, "+", "++") + " --in - " + flags
	succeeds(t, "eval"+call, input, strings.Join(lines, "\n"))
	succeeds(t, "total"+call, input, total+"\n")
}

func TestConditionsAndRoots(t *testing.T) {
	const input = "name,a,b\nx,0.07,0\ny,2.25,4\nz,-9,0.5\n"
	evaluates(t, "if(b!=0,a/b,0)", "", input, []string{"0.00", "0.5625", "-18"}, "-17.4375")
	evaluates(t, "b&&a/b>0", "", input, []string{"0", "1", "0"}, "1")
	evaluates(t, "!b||a/b<0", "", input, []string{"1", "0", "1"}, "2")
	evaluates(t, "0<a<1", "", input, []string{"1", "0", "0"}, "1")
	evaluates(t, "where(b,mod(a,b))", "", input, []string{"", "2.25", "0.0"}, "2.25")
	evaluates(t, "where(b,1/b)", "", input, []string{"", "0.25", "2"}, "2.25")
	evaluates(t, "where(a>9,a)", "--scale 1", input, []string{"", "", ""}, "0.0")
	evaluates(t, "a*sqrt(b)", "--scale 3", input, []string{"0.000", "4.500", "-6.364"}, "-1.864")
	evaluates(t, `round(a*1000,-3,"floor")`, "", input, []string{"0", "2000", "-9000"}, "-7000")
	succeeds(t, "total where(b,a) --by name --in -", input, "name,total\nx,0\ny,2.25\nz,-9\n")
	succeeds(t, "eval where(0,1)", "", "\n")
	fails(t, "eval sqrt(a) --scale 2 --in -", input, 1, "line 4", "negative")
	fails(t, "eval sqrt(b) --in -", input, 1, "line 4", "pass --scale")
	if _, message, _ := runLine(`eval round(a,1,"exact") --in -`, input); !strings.HasSuffix(message, "not exact\n") {
		t.Errorf("--scale is no remedy for a step that is inexact, but the error is %q", message)
	}
	fails(t, "eval sqrt(b)++1 --in -", input, 2, "round(sqrt(x)")
}
