package cli

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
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

const (
	balance   = "coalesce(credit,0)-coalesce(debit,0)"
	statement = "date,payee,credit,debit\n2026-03-01,Salary,2500.00,\n2026-03-02,Rent,,940.5\n2026-03-03,Notice,-,N/A\n2026-03-04,Swap,3,1\n"
)

func TestEmptyCellsAreNulls(t *testing.T) {
	evaluates(t, balance, "--allow-empty", statement, []string{"2500.00", "-940.5", "0", "2"}, "1561.50")
	evaluates(t, "coalesce(credit,7)", "--allow-empty", statement, []string{"2500.00", "7", "7", "3"}, "2517.00")
	evaluates(t, "if(credit>5,credit,debit)", "--allow-empty", statement, []string{"2500.00", "", "", "1"}, "2501.00")
	evaluates(t, "if(coalesce(a,0)>0,r/a,-1)", "--allow-empty", "r,a\n1,2\n2,0\n3,\n", []string{"0.5", "-1", "-1"}, "-1.5")
	succeeds(t, "total "+balance+" --allow-empty --in -", "payee,credit,debit\nx,5.25,\ny,,1\nz,2\n", "6.25\n")

	fails(t, "total "+balance+" --in -", statement, 1, "line 2", "--allow-empty")
	fails(t, "total "+balance+" --allow-empty --in -", statement+"2026-03-05,Typo,,1O\n2026-03-06,Fee,,1\n", 1, "line 6", `"1O"`)
	fails(t, "total 1/coalesce(debit,0) --allow-empty --in -", statement, 1, "line 2", "division by zero")
}

// Only a formula that may have a value for an empty cell changes what is left out and told.
func TestOtherFormulasLeaveEmptyRowsOut(t *testing.T) {
	for _, formula := range []string{"credit-debit", "max(credit,debit)-min(credit/debit,debit)", "abs(credit)*(0<debit<=credit)-debit"} {
		warns(t, "total "+formula+" --allow-empty --in -", statement, "2\n", "left out 3 rows")
	}
}

func TestTotalWithAnEmptyCellIsNotCountedTwice(t *testing.T) {
	const call = "total " + balance + " --allow-empty --in -"
	for _, row := range []string{",Total credits,2503.00,\n", "Total,,,941.5\n", ",,2503.00,\n"} {
		fails(t, call, statement+row, 1, "line 6", "count twice")
		warns(t, call+" --totals skip", statement+row, "1561.50\n", "line 6")
	}
}

// The file has several blocks, and some numbers that no column holds.
func TestNullsAgainstOracle(t *testing.T) {
	src := oracle.NewSource(3)
	var input strings.Builder
	input.WriteString("date,payee,credit,debit\n")
	var results []string
	total := new(big.Rat)
	for range 12_000 {
		cells, value := []string{"", ""}, new(big.Rat)
		for c, sign := range []int64{1, -1} {
			if src.N(2) == 0 {
				x := oracle.Decimal{Units: src.Bits(1 + src.N(40)), Scale: 2}
				cells[c] = x.String()
				if src.N(2000) == 0 {
					cells[c] += strings.Repeat("0", 60)
				}
				value.Add(value, new(big.Rat).Mul(x.Rat(), big.NewRat(sign, 1)))
			}
		}
		fmt.Fprintf(&input, "2026-03-01,Acme,%s,%s\n", cells[0], cells[1])
		results, total = append(results, value.FloatString(2)), total.Add(total, value)
	}
	evaluates(t, balance, "--allow-empty --scale 2", input.String(), results, total.FloatString(2))
}
