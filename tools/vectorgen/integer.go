package main

import (
	"math/big"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

// mulDiv adds a row if the type holds the operands.
func (f *file) mulDiv(a, b, d *big.Int, modes ...kernel.Rounding) {
	if f.t.Holds(a) && f.t.Holds(b) && f.t.Holds(d) {
		for _, r := range modes {
			f.row("muldiv", r.String(), -1, f.t.MulDiv(a, b, d, r), a, b, d)
		}
	}
}

func (f *file) mulDivs() {
	one, two := oracle.Int(1), oracle.Int(2)
	for _, tenths := range []int64{20, 24, 25, 26, 35, -20, -24, -25, -26, -35} {
		f.mulDiv(oracle.Int(tenths), one, oracle.Int(10), oracle.Modes...)
	}
	for _, a := range f.edges() {
		for _, b := range f.edges() {
			for _, d := range f.edges() {
				f.mulDiv(a, b, d, f.Mode())
			}
		}
	}

	// Quotients just past each limit, which fit or not by the mode: (m−1)²/(m−2) is
	// m + 1/(m−2), and where 2m+1 has a small factor there is a tie.
	for _, limit := range []*big.Int{f.t.Max(), f.t.Min()} {
		toward := oracle.Int(int64(limit.Sign()))
		a := oracle.Sub(limit, toward)
		f.mulDiv(a, a, oracle.Sub(a, toward), oracle.Modes...)
		for _, factor := range []int64{3, 5, 7, 31, 127, 73} {
			if a, rem := new(big.Int).QuoRem(oracle.Add(oracle.Mul(limit, two), toward), oracle.Int(factor), new(big.Int)); rem.Sign() == 0 {
				f.mulDiv(a, oracle.Int(factor), two, oracle.Modes...)
				break
			}
		}
	}

	// Routines change their method at these sizes of operand and divisor.
	sizes, divisors, count := []int{30, 50, 51, 52, 53, 64}, []int{2, 30, 36, 37, 50, 51, 52, 60, 63, 64}, 6
	if f.t.Bits > 64 {
		sizes, divisors, count = []int{64, 128, 256}, []int{64, 65, 127, 128, 129, 192, 193, 255, 256}, 5
	}
	for _, size := range sizes {
		for _, bits := range divisors {
			for range count {
				b, d := f.Value(f.narrowed(size)), f.Bits(bits)
				if f.t.Signed && f.N(2) == 0 {
					d.Neg(d)
				}
				f.mulDiv(f.Factor(f.narrowed(size), b, d), b, d, f.Mode())
			}
		}
	}
	f.secondCorrections()
	for i := range 40 {
		a, b, d := f.MulDiv(f.t)
		switch {
		case i%4 == 0 && f.t.Bits > 64:
			a, b, d = f.LongDivision(f.t)
		case i%4 == 1: // the least top word over the greatest next one makes estimates err most
			bits := f.t.Bits - 1 - f.N(3)*f.t.Bits/4
			d = oracle.Add(oracle.Pow2(bits-1), oracle.Sub(oracle.Pow2(max(bits-64, 8)), f.Bits(bits-68)))
			b = oracle.Sub(f.t.Max(), f.Bits(f.t.Bits-4))
			a = oracle.Sub(d, f.Bits(d.BitLen()-4))
		}
		f.mulDiv(a, b, d, f.Mode())
		if _, rem := f.t.QuoRem(oracle.Mul(a, b), d); f.t.Holds(d) && i%2 == 0 {
			f.row("mulrem", "", -1, rem, a, b, d)
		}
	}
}

// needsSecondCorrection models division by a reciprocal, after Möller and Granlund,
// for a divisor of one or two words with its top bit set. It reports whether the
// first correction leaves the remainder of n/d at d or more, which is rare.
func needsSecondCorrection(n, d *big.Int) bool {
	word, size := oracle.Pow2(64), uint(d.BitLen())
	v := new(big.Int).Quo(oracle.Sub(oracle.Pow2(int(size)+64), oracle.Int(1)), d)
	next := oracle.U64.Wrap(new(big.Int).Rsh(n, size-64))
	q, f := new(big.Int).DivMod(oracle.Add(oracle.Mul(v, new(big.Int).Rsh(n, size)), next), word, new(big.Int))
	rem := oracle.Sub(n, oracle.Mul(oracle.Add(q, oracle.Int(1)), d))
	return rem.Cmp(d) >= 0 || rem.Cmp(f.Lsh(f, size-64)) > 0
}

func (f *file) secondCorrections() {
	size := min(f.t.Bits, 128)
	for found := 0; found < 4; {
		d, b := oracle.Add(oracle.Pow2(size-1), f.Bits(size-4)), f.Bits(64)
		if a := oracle.Sub(d, f.Bits(size-4)); needsSecondCorrection(oracle.Mul(a, b), d) {
			lift := oracle.Pow2(f.t.Bits - size)
			f.mulDiv(oracle.Mul(a, lift), b, oracle.Mul(d, lift), kernel.Floor, kernel.HalfEven)
			found++
		}
	}
}

func (f *file) roots() {
	one := oracle.Int(1)
	root := func(a *big.Int, r kernel.Rounding) { f.row("sqrt", r.String(), -1, f.t.Sqrt(a, one, r), a) }
	mean := func(a, b *big.Int, r kernel.Rounding) {
		f.row("mulsqrt", r.String(), -1, f.t.Sqrt(oracle.Mul(a, b), one, r), a, b)
	}
	for _, r := range oracle.Modes {
		for _, a := range append(f.edges(), oracle.Int(2), oracle.Int(3), oracle.Int(6), oracle.Int(7)) {
			root(a, r)
		}
		mean(f.t.Max(), oracle.Sub(f.t.Max(), one), r)
		mean(f.t.Min(), oracle.Add(f.t.Min(), one), r)
	}
	for i := range 90 {
		root(f.Square(f.t), f.Mode())
		if a := f.Value(f.t); i%3 == 0 {
			mean(a, f.t.Wrap(f.Near(a)), f.Mode())
		} else if i%9 == 1 {
			mean(a, f.Value(f.t), f.Mode())
		}
	}
}

func (f *file) integers() {
	pairs := [][2]*big.Int{{f.t.Max(), oracle.Int(1)}, {f.t.Min(), f.t.Wrap(oracle.Int(-1))}, {f.t.Min(), oracle.Int(1)}, {f.t.Min(), f.t.Min()}, {oracle.Int(7), oracle.Int(0)}}
	for range 5 {
		pairs = append(pairs, [2]*big.Int{f.Value(f.t), f.Value(f.narrowed(f.t.Bits >> f.N(3)))})
	}
	for _, p := range pairs {
		a, b := p[0], p[1]
		binary := func(op string, want oracle.Result) { f.row(op, "", -1, want, a, b) }
		exactly := func(x *big.Int) oracle.Result { return oracle.Result{Value: x} }
		q, rem := f.t.QuoRem(a, b)
		binary("quo", q)
		binary("rem", rem)
		binary("mulwide", exactly(oracle.Mul(a, b)))
		r := f.Mode()
		f.row("multiple", r.String(), -1, f.t.Multiple(a, b, r), a, b)
		for i, x := range []*big.Int{oracle.Add(a, b), oracle.Sub(a, b), oracle.Mul(a, b)} {
			op := []string{"add", "sub", "mul"}[i]
			if binary(op, f.t.Fit(x)); f.t.Bits > 64 {
				binary("wrap"+op, exactly(f.t.Wrap(x)))
				binary("sat"+op, exactly(f.t.Clamp(x)))
			}
		}
		binary("cmp", exactly(oracle.Int(int64(a.Cmp(b)))))
		f.row("neg", "", -1, f.t.Fit(oracle.Neg(a)), a)
		f.row("abs", "", -1, f.t.Fit(new(big.Int).Abs(a)), a)
		power, base := f.N(f.t.Bits/4), f.Value(f.narrowed(6))
		f.row("pow", "", -1, f.t.Fit(oracle.Pow(base, power)), base, oracle.Int(int64(power)))
		if f.t.Bits == 64 { // Go has the rest built in
			continue
		}
		binary("and", exactly(new(big.Int).And(a, b)))
		binary("or", exactly(new(big.Int).Or(a, b)))
		binary("xor", exactly(new(big.Int).Xor(a, b)))
		f.row("not", "", -1, exactly(f.t.Wrap(new(big.Int).Not(a))), a)
		f.row("bitlen", "", -1, exactly(oracle.Int(int64(a.BitLen()))), a)
		n := uint(f.N(f.t.Bits+9) >> f.N(3))
		b = oracle.Int(int64(n))
		binary("lsh", f.t.Fit(new(big.Int).Lsh(a, n)))
		binary("wraplsh", exactly(f.t.Wrap(new(big.Int).Lsh(a, n))))
		binary("rsh", exactly(new(big.Int).Rsh(a, n)))
	}
}
