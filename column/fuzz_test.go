package column_test

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/formula"
	"github.com/widemath/widemath/kernel"
)

// FuzzCompile wants any text refused as syntax, or else worked out in a block as it is on
// math/big alone.
func FuzzCompile(f *testing.F) {
	src := oracle.NewSource(4)
	for range 20 {
		f.Add(drawTree(src, 3).String(), int64(src.Uint64()>>src.N(64)), int64(-3))
	}
	for _, text := range []string{"", "`a` <-1", "a b", "((a)", `round(a, 2, "floor`, "1e999", "\xff\x00", "\ufeffa", "if(a, b", "!a&&b||!=", "1<a<=b>c", "sqrt(a)+1", `round(a,-,"ceil")`} {
		f.Add(text, int64(0), int64(1))
	}
	f.Fuzz(func(t *testing.T, text string, x, y int64) {
		compiled, err := column.Compile(text, names...)
		if err != nil {
			if !errors.Is(err, kernel.ErrSyntax) {
				t.Fatal(err)
			}
			return
		}
		units := map[string]*big.Int{"a": oracle.Int(x), "b": oracle.Int(y), "c": oracle.Mul(oracle.Int(x), oracle.Int(y)), "d": oracle.Int(25)}
		tr := trial{Formula: compiled, text: text, scale: 2, mode: kernel.HalfEven}
		for _, name := range names {
			tr.in = append(tr.in, sampleOf([]*big.Int{units[name]}, 3).Column)
		}
		expr := must(formula.Parse(text))
		plan := expr.Plan(slices.Repeat([]int{3}, len(expr.Names)), tr.scale)
		var row formula.Row
		for i, name := range expr.Names {
			row.Input(plan, i).Set(units[name])
		}
		switch value, err := row.Run(plan, tr.mode); {
		case err == nil:
			tr.rows = []outcome{{value: oracle.Decimal{Units: value, Scale: tr.scale}.Rat()}}
		case err == formula.ErrNull:
			tr.rows = []outcome{{null: true}}
		default:
			tr.rows = []outcome{{err: err}}
		}
		if err := tr.check(oracle.NewSource(uint64(x))); err != nil {
			t.Fatal(err)
		}
	})
}
