package main

import (
	"math/big"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

func (f *file) powers() {
	f.namedPowers()
	f.exactPowers()
	f.hardPowers()
	for range 8 {
		x := f.Decimal(f.t)
		y := oracle.Decimal{Units: f.Value(f.narrowed(20)), Scale: 5}
		f.power(x, y, f.Scale(), f.Mode())
		f.root(x, 3+f.N(400)>>f.N(8), f.Scale(), f.Mode())
		f.logarithms(x, f.Scale())
	}
}

// power, root and logarithms leave out a row whose operands the type does not hold.

func (f *file) power(x, y oracle.Decimal, to int, r kernel.Rounding) {
	if f.t.Holds(x.Units) && f.t.Holds(y.Units) {
		f.row("dpowd", r.String(), to, f.t.Power(x, y.Rat(), to, r), x, y)
	}
}

func (f *file) root(x oracle.Decimal, n, to int, r kernel.Rounding) {
	if f.t.Holds(x.Units) {
		f.row("droot", r.String(), to, f.t.Root(x, uint64(n), to, r), x, oracle.Int(int64(n)))
	}
}

func (f *file) logarithms(x oracle.Decimal, to int) {
	if f.t.Holds(x.Units) {
		r := f.Mode()
		f.row("dlog2", r.String(), to, f.t.Log(x, 2, to, r), x)
		f.row("dlog10", r.String(), to, f.t.Log(x, 10, to, r), x)
	}
}

func decimal(text string) oracle.Decimal {
	x, _ := oracle.Read(text)
	return x
}

// namedPowers are the edges of each domain, and an exact result and a tie in every mode.
func (f *file) namedPowers() {
	for _, r := range oracle.Modes {
		f.power(decimal("4"), decimal("2.5"), 9, r)
		f.power(decimal("2.25"), decimal("1.5"), 2, r) // 3.375
		f.root(decimal("-15.625"), 3, 0, r)            // −2.5
	}
	for _, x := range []string{"0", "1.00", "-1", "-8.0", "0.125", "0.001", "1024", "1000.0"} {
		for _, y := range []string{"0.0", "0.5", "-0.5", "3.00"} {
			f.power(decimal(x), decimal(y), 9, f.Mode())
		}
		f.root(decimal(x), f.N(5), 9, f.Mode())
		f.logarithms(decimal(x), 9)
	}
	f.power(decimal("1.15"), decimal("12.1666667"), 18, kernel.HalfEven)
	for _, limit := range f.edges()[3:] {
		huge := oracle.Decimal{Units: limit}
		f.power(decimal("1.5"), huge, 9, f.Mode())
		f.power(decimal("0.5"), huge, 9, f.Mode())
		f.power(decimal("-1"), huge, 9, f.Mode())
		f.root(huge, 1<<31-1, 9, f.Mode())
	}
}

// exactPowers are exact results and ties, and the operands a unit away from them.
func (f *file) exactPowers() {
	for i := range 30 {
		x, y, to := f.ExactPower([]int{2, 4, 5, 10}[f.N(4)], i%4 == 0)
		if i%3 == 0 {
			x.Units = f.Near(x.Units)
		}
		f.power(x, oracle.Nearest(y, 2), to, f.Mode())
	}
	for range 10 {
		n := 3 + f.N(7)
		x, _, _ := f.ExactPower(n, false)
		f.root(x, n, f.N(4), f.Mode())
	}
}

// hardPowers have results that are as near a boundary as their operands' digits allow.
func (f *file) hardPowers() {
	digits := min(f.t.Bits*3/10-3, 38)
	for range 8 {
		to := f.N(digits / 2)
		result := f.Boundary(to)
		y := oracle.Decimal{Units: oracle.Int(int64(500 + f.N(3000))), Scale: 3}
		f.power(oracle.Nearest(oracle.PowOf(result, new(big.Rat).Inv(y.Rat())), digits), y, to, f.Mode())
		for _, base := range []int64{2, 10} {
			f.logarithms(oracle.Nearest(oracle.PowOf(big.NewRat(base, 1), result), digits-2), to)
		}
	}
}
