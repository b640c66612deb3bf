package column_test

import (
	"errors"
	"math/big"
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
	for _, text := range []string{"", "`a` <-1", "a b", "((a)", `round(a, 2, "floor`, "1e999", "\xff\x00", "\ufeffa"} {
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
		var used []*big.Int
		var scales []int
		for _, name := range expr.Names {
			used, scales = append(used, units[name]), append(scales, 3)
		}
		value, err := expr.Value(used, scales)
		tr.rows = []outcome{{value: value, err: err}}
		if err := tr.check(oracle.NewSource(uint64(x))); err != nil {
			t.Fatal(err)
		}
	})
}
