package main

import (
	"fmt"
	"strings"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

func (f *file) decimals() {
	for i := range 45 {
		t := f.narrowed(f.t.Bits >> (i % 2))
		a, b, to, r := f.Decimal(t), f.Decimal(t), f.Scale(), f.Mode()
		up, down := oracle.Pow10(to), oracle.Pow10(a.Scale)
		f.row("dsqrt", r.String(), to, f.t.DecimalSqrt(a, to, r), a)
		a.Units = f.Factor(t, up, down)
		f.row("dround", r.String(), to, f.t.Round(a.Rat(), to, r), a)
		a.Units = f.Factor(t, oracle.Mul(b.Units, up), oracle.Mul(down, oracle.Pow10(b.Scale)))
		f.row("dmul", r.String(), to, f.t.DecimalMul(a, b, to, r), a, b)
		a.Units = f.Factor(t, oracle.Mul(oracle.Pow10(b.Scale), up), oracle.Mul(down, b.Units))
		f.row("ddiv", r.String(), to, f.t.DecimalDiv(a, b, to, r), a, b)
	}
}

func (f *file) transcendentals() {
	pow := func(a oracle.Decimal, n, to int) {
		r := f.Mode()
		f.row("dpow", r.String(), to, f.t.DecimalPow(a, n, to, r), a, oracle.Int(int64(n)))
	}
	both := func(a oracle.Decimal, to int) {
		r := f.Mode()
		f.row("dexp", r.String(), to, f.t.Exp(a, to, r), a)
		f.row("dln", r.String(), to, f.t.Ln(a, to, r), a)
	}
	digits := min(f.t.Bits*3/10-1, 38)
	for _, units := range []int64{0, 1, 5, 10, 15, 20} { // exact cases and ties
		a := oracle.Decimal{Units: oracle.Int(units), Scale: 1}
		both(a, digits-1)
		for _, n := range []int{0, -1, 3, -9, 17} {
			pow(a, n, max(n-f.N(2), -n-f.N(2), 0))
		}
	}
	for range 25 {
		scale := digits - f.N(digits-4)
		unit := oracle.Pow10(scale)
		nearOne := oracle.Decimal{Units: oracle.Add(unit, f.Value(oracle.Type{Bits: unit.BitLen() - 6, Signed: true})), Scale: scale}
		pow(nearOne, (f.N(1000)-300)>>f.N(6), digits-f.N(6))
		if f.N(2) == 0 {
			nearOne.Units = f.Value(f.narrowed(unit.BitLen() + 7))
		}
		both(nearOne, digits-f.N(digits))
	}
}

type text string

func (t text) String() string { return string(t) }

func (f *file) texts() {
	parse := func(s string, to int) {
		r := f.Mode()
		f.row("parse", r.String(), to, f.t.Parse(s, to, r), text(s))
	}
	for s := range strings.SplitSeq("|.|-|.5|5.|010|-0|+1|-0.001|0.125|4.5e+08|4.5E-8|1e|.-5|1.2.3|1x| 1|1,5|0x10|NaN|Inf|1E1000000000|1e-1000000000|0e1000000000", "|") {
		parse(s, 2)
	}
	parse("1", 39)
	for _, limit := range f.edges()[3:] {
		for _, more := range []string{"", "4", "5", "500000000000000000000000000000000000000001"} {
			parse(oracle.Decimal{Units: limit, Scale: 6}.String()+more, 6)
		}
	}
	for range 15 {
		x := f.Decimal(f.t)
		parse(x.String(), max(x.Scale-f.N(4), 0))
		parse(fmt.Sprintf("%ve%d", x, f.N(41)-30), f.Scale())
	}
}

func (f *file) significants() {
	round := func(a oracle.Decimal, digits int, r kernel.Rounding) {
		f.row("dsig", r.String(), a.Scale, f.t.Significant(a.Units, digits, r), a, oracle.Int(int64(digits)))
	}
	for _, r := range oracle.Modes { // a tie, a carry into a new digit, and one past the limit
		round(oracle.Decimal{Units: f.t.Wrap(oracle.Int(-1250)), Scale: 6}, 2, r)
		round(oracle.Decimal{Units: oracle.Int(99_995), Scale: 2}, 4, r)
		round(oracle.Decimal{Units: f.t.Max(), Scale: 18}, 3, r)
	}
	for digits := range 12 {
		round(f.Decimal(f.t), digits, f.Mode())
	}
}
