package widemath

import (
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"math/big"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tuning"
	"github.com/widemath/widemath/kernel"
)

var rounds = flag.Int("rounds", 8, "how long the seeded tests run")

// The oracle makes much garbage and keeps little, so at the usual pace the collector would take
// a third of the time.
func TestMain(m *testing.M) {
	debug.SetGCPercent(800)
	m.Run()
}

// scaled returns a number of repeats that grows with -rounds, and is less with -short.
func scaled(each int) int {
	if testing.Short() {
		return max(1, each**rounds/8)
	}
	return each * *rounds
}

// A setup is a backend and a tuning.
type setup struct {
	backend isa.Backend
	host    tuning.CPU
}

func (s setup) String() string { return fmt.Sprintf("%v %+v", s.backend, s.host) }

// everywhere forces each backend in turn: with a fast divider and no streaming, and with a
// slow divider and so small a cache that every call streams.
func everywhere(yield func(setup) bool) {
	defer func(host tuning.CPU) { tuning.Host = host }(tuning.Host)
	for backend := range isa.Each {
		for _, tuning.Host = range []tuning.CPU{{}, {SlowDivider: true, LastCache: 1}} {
			if !yield(setup{backend: backend, host: tuning.Host}) {
				return
			}
		}
	}
}

// eachOperation runs a subtest for each operation, with a source of its own.
func eachOperation(t *testing.T, test func(t *testing.T, op *operation, src oracle.Source)) {
	for i, op := range operations {
		t.Run(op.String(), func(t *testing.T) { test(t, op, oracle.NewSource(uint64(i))) })
	}
}

// modesOf returns the modes that make a difference to the operation.
func modesOf(op *operation) []kernel.Rounding {
	if op.rounds() {
		return oracle.Modes
	}
	return oracle.Modes[:1]
}

var lowBits128 = oracle.U128.Max()

// toWords returns x in two's complement, as a value of t.
func toWords(t oracle.Type, x *big.Int) []uint64 {
	var bigEndian [16]byte
	new(big.Int).And(x, lowBits128).FillBytes(bigEndian[:])
	words := []uint64{binary.BigEndian.Uint64(bigEndian[8:]), binary.BigEndian.Uint64(bigEndian[:8])}
	return words[:wordsOf(t)]
}

// A row is one element's operands and the oracle's answer.
type row struct {
	a, b, d, want []uint64
	err           error
}

// A call is the arguments of an elementwise operation, with the oracle's answers.
type call struct {
	op     *operation
	r      kernel.Rounding
	m, div *big.Int // the constants, where the operation has them
	rows   []*row
}

// push adds a row. The call's constants take the place of b and d where those are no slices.
func (c *call) push(a, b, d *big.Int) {
	op := c.op
	if !op.shape.hasB() {
		b = c.m
	}
	if !op.shape.hasD() {
		d = c.div
	}
	want := op.answer(a, b, d, c.r)
	c.rows = append(c.rows, &row{
		a: toWords(op.in, a), b: toWords(op.in, b), d: toWords(op.in, d),
		want: toWords(op.out, want.Value), err: want.Err,
	})
}

// with returns the call on other rows.
func (c call) with(rows []*row) call {
	c.rows = rows
	return c
}

// good returns the call without the rows that fail.
func (c call) good() call {
	return c.with(slices.DeleteFunc(slices.Clone(c.rows), func(x *row) bool { return x.err != nil }))
}

// repeated returns the call with its rows repeated up to a length of n.
func (c call) repeated(n int) call { return c.with(slices.Repeat(c.rows, n/len(c.rows)+1)[:n]) }

// untouched fills dst before a call.
const untouched = 0x5a5a5a5a5a5a5a5a

// arguments lays the call out in new memory.
func (c call) arguments() *arguments {
	n := len(c.rows) * wordsOf(c.op.in)
	x := &arguments{
		dst: slices.Repeat([]uint64{untouched}, len(c.rows)*wordsOf(c.op.out)),
		a:   make([]uint64, 0, n), b: make([]uint64, 0, n), d: make([]uint64, 0, n),
		m: toWords(c.op.in, c.m), div: toWords(c.op.in, c.div), r: c.r,
	}
	for _, row := range c.rows {
		x.a, x.b, x.d = append(x.a, row.a...), append(x.b, row.b...), append(x.d, row.d...)
	}
	return x
}

// check makes the call on the given memory, resuming after each failure, and
// holds it to the oracle and the contract.
func (c call) check(t testing.TB, where fmt.Stringer, x *arguments) {
	in, out := wordsOf(c.op.in), wordsOf(c.op.out)
	before := slices.Clone(x.dst)
	for from := 0; from <= len(c.rows); {
		rest := *x
		rest.dst, rest.a, rest.b, rest.d = x.dst[from*out:], x.a[from*in:], x.b[from*in:], x.d[from*in:]
		err := c.op.invoke(&rest)
		i := from
		for ; i < len(c.rows) && c.rows[i].err == nil; i++ {
			if got := x.dst[i*out:][:out]; !slices.Equal(got, c.rows[i].want) {
				t.Fatalf("%v: %s = %#x, %v", where, c.describe(i), got, err)
			}
		}
		if i == len(c.rows) {
			if err != nil {
				t.Fatalf("%v: %v of %d elements: %v", where, c.op, i-from, err)
			}
			return
		}
		at, ok := errors.AsType[*IndexError](err)
		if !ok || at.Index != i-from || !errors.Is(err, c.rows[i].err) {
			t.Fatalf("%v: %s, called from %d: %v", where, c.describe(i), from, err)
		}
		if !slices.Equal(x.dst[i*out:], before[i*out:]) {
			t.Fatalf("%v: %s wrote past the failure", where, c.describe(i))
		}
		from = i + 1
	}
}

// describe gives a row's words in hexadecimal, lowest first.
func (c call) describe(i int) string {
	x := c.rows[i]
	return fmt.Sprintf("%v(%#x, %#x, %#x, %v) at %d of %d, want %#x, %v", c.op, x.a, x.b, x.d, c.r, i, len(c.rows), x.want, x.err)
}

// checkEverywhere checks the call in every setup, with a dst of its own.
func (c call) checkEverywhere(t testing.TB) {
	x := c.arguments()
	for s := range everywhere {
		for i := range x.dst {
			x.dst[i] = untouched
		}
		c.check(t, s, x)
	}
}

// draw returns a call on n hard elements. Operands and quotients are mostly
// within the given number of bits.
func draw(src oracle.Source, op *operation, r kernel.Rounding, bits, n int) call {
	typ := op.in
	typ.Bits = min(bits, typ.Bits)
	// Now and then one operand alone is of full size, and divisors are narrower.
	bType, dType := typ, typ
	switch src.N(8) {
	case 0:
		bType = op.in
	case 1:
		dType = op.in
	case 2, 3, 4:
		dType.Bits = min(typ.Bits, 50)
	}
	c := call{op: op, r: r, m: src.Value(bType), div: oracle.Int(0)}
	for c.div.Sign() == 0 {
		c.div = src.Value(dType)
	}
	for range n {
		b, d := c.m, c.div
		if op.shape.hasB() {
			b = src.Value(bType)
		}
		if op.shape.hasD() {
			d = src.Value(dType)
		}
		switch op.family {
		case mulDivs:
			c.push(src.Factor(typ, b, d), b, d)
		case squareRoots:
			c.push(src.Square(typ), b, d)
		default:
			c.push(src.Value(typ), b, d)
		}
	}
	return c
}

// sizes are numbers of bits for draw: the full range, and either side of where paths change.
func sizes(op *operation) []int {
	if op.in.Bits == 64 {
		return []int{64, 51, 64, 37, 64, 52}
	}
	return []int{128, 104, 64, 100, 50, 105}
}

// drawGood returns a call on exactly n elements, none of which fails.
func drawGood(src oracle.Source, op *operation, r kernel.Rounding, bits, n int) call {
	for {
		if c := draw(src, op, r, bits, min(n, 40)+4).good(); len(c.rows) > 0 {
			return c.repeated(n)
		}
	}
}
