// Package verify runs vectors through every way that the library has to compute them.
package verify

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/vectors"
	"github.com/widemath/widemath/wide"
)

// Check returns an error that names v if any way gets it wrong on the backend in use,
// or if v cannot be run.
func Check(v vectors.Vector) error {
	c := &check{Vector: v}
	var err error
	if v.Round != "" {
		c.r, err = kernel.ParseRounding(v.Round)
		c.fail(err)
	} else if v.Op == "quo" {
		c.r = kernel.Trunc
	}
	switch v.Type {
	case "u64":
		checkUint64(c, checkFixed[uint64](c))
	case "i64":
		checkInt64(c, checkFixed[int64](c))
	case "u128":
		checkWide(c, checkFixed[wide.Uint128](c))
	case "i128":
		checkWide(c, checkFixed[wide.Int128](c))
	case "u256":
		checkWide(c, checkFixed[wide.Uint256](c))
	case "i256":
		checkWide(c, checkFixed[wide.Int256](c))
	}
	if c.ways == 0 {
		c.fail(fmt.Errorf("there is no operation %q on the type %q", v.Op, v.Type))
	}
	if c.err != nil {
		return fmt.Errorf("%v: %w", v, c.err)
	}
	return nil
}

// A check is one vector, and the first fault found with it.
type check struct {
	vectors.Vector
	r    kernel.Rounding
	ways int
	err  error
}

func (c *check) fail(err error) {
	if c.err == nil {
		c.err = err
	}
}

var errorNames = map[string]error{
	"syntax": kernel.ErrSyntax, "domain": kernel.ErrDomain, "divzero": kernel.ErrDivideByZero,
	"overflow": kernel.ErrOverflow, "inexact": kernel.ErrInexact,
}

// judge holds an outcome to the vector.
func (c *check) judge(way, got string, err error) {
	c.ways++
	want, fails := errorNames[c.Want]
	switch {
	case err != nil && !(fails && errors.Is(err, want)):
		c.fail(fmt.Errorf("%s fails with %q, want %s", way, err, c.Want))
	case err == nil && got != c.Want:
		c.fail(fmt.Errorf("%s gives %s, want %s", way, got, c.Want))
	}
}

// integer and decimal return what judges the two results of a call.
func integer[T fixed.Integer](c *check, way string) func(T, error) {
	return func(x T, err error) { c.judge(way, fmt.Sprint(x), err) }
}

func decimal[T fixed.Integer](c *check, way string) func(fixed.Decimal[T], error) {
	return func(x fixed.Decimal[T], err error) { c.judge(way, x.String(), err) }
}

// A reader gives the operands of a check on demand, and fails it if they are malformed.
type reader[T fixed.Integer] struct{ *check }

func (o reader[T]) decimal(text string) fixed.Decimal[T] {
	x, err := fixed.ParseExact[T](text)
	o.fail(err)
	return x
}

func (o reader[T]) integer(text string) T {
	x, err := fixed.Parse[T](text, 0, kernel.Exact)
	o.fail(err)
	return x.Units()
}

func (o reader[T]) a() T { return o.integer(o.A) }
func (o reader[T]) b() T { return o.integer(o.B) }
func (o reader[T]) c() T { return o.integer(o.C) }

func (c *check) count() uint64 { return reader[uint64]{c}.b() }

// degree reads the degree of a root, which is below 2³² so that any uint holds it.
func (c *check) degree() uint {
	n, err := strconv.ParseUint(c.B, 10, 32)
	c.fail(err)
	return uint(n)
}

// checkFixed runs the operations of package fixed, which are alike for all six types. An
// integer is a decimal at scale 0.
func checkFixed[T fixed.Integer](c *check) reader[T] {
	o, is := reader[T]{c}, decimal[T](c, "fixed")
	scale := func() fixed.Scale {
		s, err := strconv.ParseUint(c.Scale, 10, 8)
		c.fail(err)
		return fixed.Scale(s)
	}
	a := func() fixed.Decimal[T] { return o.decimal(c.A) }
	b := func() fixed.Decimal[T] { return o.decimal(c.B) }
	switch c.Op {
	case "parse":
		is(fixed.Parse[T](c.A, scale(), c.r))
	case "dround":
		is(a().Rescale(scale(), c.r))
	case "dmul":
		is(a().Mul(b(), scale(), c.r))
		decimal[T](c, "MulTo")(fixed.MulTo[T](a(), b(), scale(), c.r))
	case "ddiv":
		is(a().Div(b(), scale(), c.r))
		decimal[T](c, "DivTo")(fixed.DivTo[T](a(), b(), scale(), c.r))
	case "dmod":
		is(a().Rem(b()))
	case "dsig":
		is(a().RoundSignificant(int(min(c.count(), math.MaxInt32)), c.r))
	case "dsqrt":
		is(a().Sqrt(scale(), c.r))
	case "dpow":
		is(a().Pow(reader[int64]{c}.b(), scale(), c.r))
		if y, err := fixed.ParseExact[T](c.B); err == nil { // T may not hold the power
			decimal[T](c, "PowDecimal")(a().PowDecimal(y, scale(), c.r))
		}
	case "dpowd":
		is(a().PowDecimal(b(), scale(), c.r))
	case "droot":
		is(a().Root(c.degree(), scale(), c.r))
	case "dlog2":
		is(a().Log2(scale(), c.r))
	case "dlog10":
		is(a().Log10(scale(), c.r))
	case "dexp":
		is(a().Exp(scale(), c.r))
	case "dln":
		is(a().Ln(scale(), c.r))
	case "muldiv":
		is(a().MulDiv(b(), o.decimal(c.C), c.r))
	case "sqrt":
		is(a().Sqrt(0, c.r))
	case "add":
		is(a().Add(b()))
	case "sub":
		is(a().Sub(b()))
	case "mul":
		is(a().Mul(b(), 0, kernel.Exact))
	case "quo":
		is(a().Div(b(), 0, c.r))
	case "mod":
		is(a().Rem(b()))
	case "min":
		is(a().Min(b()), nil)
	case "max":
		is(a().Max(b()), nil)
	case "multiple":
		is(a().RoundToMultiple(b(), c.r))
	case "neg":
		is(a().Neg())
	case "abs":
		is(a().Abs())
	case "pow":
		is(a().Pow(reader[int64]{c}.b(), 0, kernel.Exact))
	case "cmp":
		c.judge("fixed", strconv.Itoa(a().Cmp(b())), nil)
	}
	return o
}
