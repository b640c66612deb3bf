package main

import (
	"math/big"

	"github.com/widemath/widemath/internal/check/oracle"
)

func (f *file) modulars() {
	for _, a := range f.edges() {
		for _, b := range f.edges() {
			f.pair(a, b)
		}
	}
	for range 10 {
		f.pair(f.Value(f.t), f.Value(f.narrowed(f.t.Bits>>f.N(3))))
	}

	decimalMod := func(a, b oracle.Decimal) { f.row("dmod", "", max(a.Scale, b.Scale), oracle.DecimalRem(a, b), a, b) }
	decimalMod(oracle.Decimal{Units: oracle.Int(100)}, oracle.Decimal{Units: oracle.Int(3), Scale: 18})
	for _, limit := range f.edges() { // each operand in turn is too large for the other's scale
		decimalMod(oracle.Decimal{Units: limit}, oracle.Decimal{Units: oracle.Int(7), Scale: 38})
		decimalMod(oracle.Decimal{Units: oracle.Int(7), Scale: 38}, oracle.Decimal{Units: limit})
	}
	for range 20 {
		decimalMod(f.Decimal(f.t), f.Decimal(f.t))
	}

	if f.t.Signed || f.t.Bits == 64 {
		return
	}
	for _, m := range append(f.edges(), oracle.Int(2)) {
		f.modulo(f.t.Max(), f.t.Max(), m)
		f.modulo(oracle.Int(0), oracle.Int(1), m)
	}
	for _, bits := range []int{60, 64, 65, 128, 129, 192, 193, 255, 256} {
		m := f.Bits(min(bits, f.t.Bits))
		reduced := oracle.Rem(f.Bits(f.t.Bits), m).Value
		for _, step := range []int64{-1, 0, 1} { // sums beside m
			f.modulo(reduced, oracle.Add(oracle.Sub(m, reduced), oracle.Int(step)), m)
		}
		f.modulo(oracle.Sub(m, oracle.Int(1)), oracle.Sub(m, oracle.Int(1)), m)
		f.modulo(m, reduced, m)
		f.modulo(f.Bits(f.t.Bits), f.Bits(f.t.Bits), m)
		f.modulo(f.LongDivision(f.t))
	}
}

// pair adds the operations on two integers.
func (f *file) pair(a, b *big.Int) {
	lesser, greater := a, b
	if a.Cmp(b) > 0 {
		lesser, greater = b, a
	}
	f.row("mod", "", -1, oracle.Rem(a, b), a, b)
	f.row("min", "", -1, f.t.Fit(lesser), a, b)
	f.row("max", "", -1, f.t.Fit(greater), a, b)
}

// modulo adds the sum and the product modulo m.
func (f *file) modulo(a, b, m *big.Int) {
	f.row("addmod", "", -1, oracle.Rem(oracle.Add(a, b), m), a, b, m)
	f.row("mulmod", "", -1, oracle.Rem(oracle.Mul(a, b), m), a, b, m)
}
