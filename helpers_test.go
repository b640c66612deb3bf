package widemath

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tuning"
	"github.com/widemath/widemath/kernel"
)

// everywhere runs f on each backend, with each tuning variant forced.
func everywhere(f func(setup string)) {
	defer func(host tuning.CPU) { tuning.Host = host }(tuning.Host)
	for backend := range isa.Each {
		for _, tuning.Host = range []tuning.CPU{{}, {SlowDivider: true, LastCache: 1}} {
			f(fmt.Sprintf("%v %+v", backend, tuning.Host))
		}
	}
}

var opNames = [...]string{"MulRatio", "MulDiv", "DivEach", "MulDivEach", "Sqrt", "Add", "Sub"}

// A call is the arguments of an elementwise operation, with the oracle's answers.
// An operand that is a constant is repeated through its slice.
type call[T Word] struct {
	op      operation
	r       kernel.Rounding
	m, div  T
	a, b, d []T
	want    []oracle.Result
}

func (c *call[T]) push(a, b, d T) {
	if c.op == opMulRatio || c.op == opDivEach {
		b = c.m
	}
	if c.op <= opMulDiv {
		d = c.div
	}
	typ, x, y := oracle.WordType[T](), oracle.Word(a), oracle.Word(b)
	var want oracle.Result
	switch c.op {
	case opSqrt:
		want = typ.Sqrt(x, oracle.Int(1), c.r)
	case opAdd:
		want = typ.Fit(oracle.Add(x, y))
	case opSub:
		want = typ.Fit(oracle.Sub(x, y))
	default:
		want = typ.MulDiv(x, y, oracle.Word(d), c.r)
	}
	c.a, c.b, c.d, c.want = append(c.a, a), append(c.b, b), append(c.d, d), append(c.want, want)
}

// keep returns the call with only the listed elements.
func (c call[T]) keep(indices []int) call[T] {
	k := call[T]{op: c.op, r: c.r, m: c.m, div: c.div}
	for _, i := range indices {
		k.a, k.b, k.d, k.want = append(k.a, c.a[i]), append(k.b, c.b[i]), append(k.d, c.d[i]), append(k.want, c.want[i])
	}
	return k
}

// split returns the positions that succeed and those that fail.
func (c call[T]) split() (good, bad []int) {
	for i, w := range c.want {
		if w.Err == nil {
			good = append(good, i)
		} else {
			bad = append(bad, i)
		}
	}
	return good, bad
}

func (c call[T]) invoke(dst, a, b, d []T) error {
	switch c.op {
	case opMulRatio:
		return MulRatio(dst, a, c.m, c.div, c.r)
	case opMulDiv:
		return MulDiv(dst, a, b, c.div, c.r)
	case opDivEach:
		return DivEach(dst, a, c.m, d, c.r)
	case opMulDivEach:
		return MulDivEach(dst, a, b, d, c.r)
	case opSqrt:
		return Sqrt(dst, a, c.r)
	case opAdd:
		return Add(dst, a, b)
	}
	return Sub(dst, a, b)
}

// check makes the call on the given memory, resuming after each failure, and
// holds it to the oracle and the contract.
func (c call[T]) check(t testing.TB, setup string, dst, a, b, d []T) {
	t.Helper()
	before := slices.Clone(dst)
	for from := 0; from <= len(dst); {
		err := c.invoke(dst[from:], a[from:], b[from:], d[from:])
		i := from
		for ; i < len(dst) && c.want[i].Err == nil; i++ {
			if dst[i] != oracle.ToWord[T](c.want[i].Value) {
				t.Fatalf("%s = %d, %v", c.describe(setup, i), dst[i], err)
			}
		}
		if i == len(dst) {
			if err != nil {
				t.Fatalf("%s: %s of %d elements: %v", setup, opNames[c.op], len(dst)-from, err)
			}
			return
		}
		if at, ok := errors.AsType[*IndexError](err); !ok || at.Index != i-from || !errors.Is(err, c.want[i].Err) {
			t.Fatalf("%s, called from %d: %v", c.describe(setup, i), from, err)
		}
		if !slices.Equal(dst[i:], before[i:]) {
			t.Fatalf("%s wrote past the failure", c.describe(setup, i))
		}
		from = i + 1
	}
}

func (c call[T]) describe(setup string, i int) string {
	return fmt.Sprintf("%s: %s[%T](%d, %d, %d, %v) at %d of %d, want %v",
		setup, opNames[c.op], c.m, c.a[i], c.b[i], c.d[i], c.r, i, len(c.a), c.want[i])
}

// checkApart checks the call with a dst of its own.
func (c call[T]) checkApart(t testing.TB, setup string) {
	t.Helper()
	c.check(t, setup, slices.Repeat([]T{0x5a5a5a5a5a5a5a5a}, len(c.a)), c.a, c.b, c.d)
}

// draw returns a call on n hard elements. Operands and quotients are mostly
// within the given number of bits.
func draw[T Word](src oracle.Source, op operation, r kernel.Rounding, bits, n int) call[T] {
	typ := oracle.WordType[T]()
	typ.Bits = bits
	word := func(x *big.Int) T { return oracle.ToWord[T](x) }
	// Now and then one operand alone is of full size, and divisors are narrower.
	bType, dType := typ, typ
	switch src.N(8) {
	case 0:
		bType.Bits = 64
	case 1:
		dType.Bits = 64
	case 2, 3, 4:
		dType.Bits = min(bits, 50)
	}
	c := call[T]{op: op, r: r, m: word(src.Value(bType))}
	for c.div == 0 {
		c.div = word(src.Value(dType))
	}
	for range n {
		b, d := src.Value(bType), src.Value(dType)
		if op == opMulRatio || op == opDivEach {
			b = oracle.Word(c.m)
		}
		if op <= opMulDiv {
			d = oracle.Word(c.div)
		}
		switch op {
		case opSqrt:
			c.push(word(src.Square(typ)), 0, 0)
		case opAdd, opSub:
			c.push(word(src.Value(typ)), word(b), 0)
		default:
			c.push(word(src.Factor(typ, b, d)), word(b), word(d))
		}
	}
	return c
}

// drawGood returns a call on exactly n elements, none of which fails.
func drawGood[T Word](src oracle.Source, op operation, r kernel.Rounding, bits, n int) call[T] {
	for {
		c := draw[T](src, op, r, bits, min(n, 200)+4)
		if good, _ := c.split(); good != nil {
			return c.keep(slices.Repeat(good, n/len(good)+1)[:n])
		}
	}
}
