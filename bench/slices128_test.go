package bench

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"sync"
	"testing"

	"github.com/holiman/uint256"
	"github.com/quagmt/udecimal"
	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/wide"
)

// The 128-bit slices, signed and half-even, beside a loop over package wide.

// A workload128 is an operation on operands below 2^a and 2^b. The divisor is 10^scale, or has
// d bits. With outliers, one a in a hundred has 110 bits.
type workload128 struct {
	op, in   string
	a, b, d  int
	scale    int
	outliers bool
	lengths  []int
}

// movesBytes are the lengths at which an operation is set beside Add: a length that has the
// bytes of Add's 1,024 elements, and one that is far beyond the caches.
var movesBytes = []int{512, 1024, 8 << 20}

var workloads128 = []workload128{
	{op: "MulRatio128", in: "80x60:1e18", a: 80, b: 60, scale: 18, lengths: inCache},
	{op: "MulDiv128", in: "80x72:1e18", a: 80, b: 72, scale: 18, lengths: []int{8, 64, 1024, 64 << 10}},
	{op: "MulDiv128", in: "44x36:1e9", a: 44, b: 36, scale: 9, lengths: inCache},
	{op: "MulDiv128", in: "80x40:1e22", a: 80, b: 40, scale: 22, lengths: inCache},
	{op: "MulDiv128", in: "110x72:1e18", a: 110, b: 72, scale: 18, lengths: inCache},
	{op: "MulDiv128", in: "outliers", a: 80, b: 72, scale: 18, outliers: true, lengths: inCache},
	{op: "MulDivEach128", in: "80x72:70", a: 80, b: 72, d: 70, lengths: inCache},
	{op: "MulDivEach128", in: "44x36:36", a: 44, b: 36, d: 36, lengths: inCache},
	{op: "MulDivEach128", in: "80x72:60", a: 80, b: 72, d: 60, lengths: inCache},
	{op: "Sqrt128", in: "100", a: 100, lengths: inCache},
	{op: "Sqrt128", in: "127", a: 127, lengths: inCache},
	{op: "Add128", in: "100+100", a: 100, b: 100, lengths: movesBytes},
	{op: "Sub128", in: "100-100", a: 100, b: 100, lengths: inCache},
}

// uniform returns a number below 2ⁿ.
func uniform(src oracle.Source, n int) *big.Int { return oracle.Sub(src.Bits(n+1), oracle.Pow2(n)) }

func eitherSign(src oracle.Source, x *big.Int) *big.Int {
	if src.N(2) == 0 {
		return oracle.Neg(x)
	}
	return x
}

func (w workload128) problems(n int) (all []problem) {
	src := oracle.NewSource(12)
	constant := src.Bits(w.b)
	for range min(n, pool) {
		p := problem{a: uniform(src, w.a), b: uniform(src, w.b), d: oracle.Pow10(w.scale)}
		if w.outliers && src.N(100) == 0 {
			p.a = src.Bits(110)
		}
		if w.d > 0 {
			p.d = src.Bits(w.d)
		}
		if w.op != "Sqrt128" {
			p.a = eitherSign(src, p.a)
		}
		switch w.op {
		case "Sqrt128":
			p.want = oracle.I128.Sqrt(p.a, oracle.Int(1), even).Value
		case "Add128":
			p.want = oracle.Add(p.a, p.b)
		case "Sub128":
			p.want = oracle.Sub(p.a, p.b)
		case "MulRatio128":
			p.b = constant
			fallthrough
		default:
			p.want = oracle.I128.MulDiv(p.a, p.b, p.d, even).Value
		}
		all = append(all, p)
	}
	return all
}

type sliceOf[T any] = func(dst, a, b, d []T) error

var library128 = map[string]sliceOf[i128]{
	"MulRatio128":   func(dst, a, b, d []i128) error { return widemath.MulRatio128(dst, a, b[0], d[0], even) },
	"MulDiv128":     func(dst, a, b, d []i128) error { return widemath.MulDiv128(dst, a, b, d[0], even) },
	"MulDivEach128": func(dst, a, b, d []i128) error { return widemath.MulDivEach128(dst, a, b, d, even) },
	"Sqrt128":       func(dst, a, _, _ []i128) error { return widemath.Sqrt128(dst, a, even) },
	"Add128":        func(dst, a, b, _ []i128) error { return widemath.Add128(dst, a, b) },
	"Sub128":        func(dst, a, b, _ []i128) error { return widemath.Sub128(dst, a, b) },
}

// loop128 returns the loop that a user writes on package wide.
func loop128(op string) sliceOf[i128] {
	switch op {
	case "Sqrt128":
		return func(dst, a, _, _ []i128) (err error) {
			for i := 0; i < len(a) && err == nil; i++ {
				dst[i], err = a[i].Sqrt(even)
			}
			return err
		}
	case "Add128":
		return func(dst, a, b, _ []i128) (err error) {
			for i := 0; i < len(a) && err == nil; i++ {
				dst[i], err = a[i].Add(b[i])
			}
			return err
		}
	case "Sub128":
		return func(dst, a, b, _ []i128) (err error) {
			for i := 0; i < len(a) && err == nil; i++ {
				dst[i], err = a[i].Sub(b[i])
			}
			return err
		}
	}
	return func(dst, a, b, d []i128) (err error) {
		for i := 0; i < len(a) && err == nil; i++ {
			dst[i], err = a[i].MulDiv(b[i], d[i], even)
		}
		return err
	}
}

// holimanLoop rounds half-even from the remainder. Only a can be negative.
func holimanLoop(dst, a, b, d []uint256.Int) error {
	var n, rem uint256.Int
	for i := range a {
		q := &dst[i]
		q.DivMod(n.Mul(n.Abs(&a[i]), &b[i]), &d[i], &rem)
		if rem.Add(&rem, &rem).AddUint64(&rem, q[0]&1).Gt(&d[i]) {
			q.AddUint64(q, 1)
		}
		if a[i].Sign() < 0 {
			q.Neg(q)
		}
	}
	return nil
}

// udecimalLoop takes the operands as decimals. It keeps 19 fraction digits of each step, so at
// 18 it rounds twice, and its last digit may be off by one.
func udecimalLoop(scale int, divides bool) sliceOf[udecimal.Decimal] {
	return func(dst, a, b, d []udecimal.Decimal) (err error) {
		for i := 0; i < len(a) && err == nil; i++ {
			x := a[i].Mul(b[i])
			if divides {
				x, err = x.Div(d[i])
			}
			dst[i] = x.RoundBank(uint8(scale))
		}
		return err
	}
}

var (
	asInt128 = wideCodec[i128]()

	asSigned256 = codec[uint256.Int]{
		from: func(x *big.Int) uint256.Int { return *uint256.MustFromBig(oracle.U256.Wrap(x)) },
		to:   func(x uint256.Int) *big.Int { return oracle.I256.Wrap(x.ToBig()) },
	}
)

// run128 returns a benchmark of f on n elements, whose answers may be off by the slack.
func run128[T any](c codec[T], problems func() []problem, n int, slack int64) func(*testing.B, sliceOf[T]) {
	return func(b *testing.B, f sliceOf[T]) {
		all, size := problems(), max(n, 1024)
		if n >= 512 {
			size = n
		}
		column := func(get func(problem) *big.Int) (s []T) {
			for _, p := range all[:min(size, len(all))] {
				s = append(s, c.from(get(p)))
			}
			return slices.Repeat(s, size/len(s))
		}
		x := column(func(p problem) *big.Int { return p.a })
		y := column(func(p problem) *big.Int { return p.b })
		d := column(func(p problem) *big.Int { return p.d })
		dst, at := slices.Clone(d), 0
		for b.Loop() { // a short slice is a window that moves through the inputs
			end := at + n
			if err := f(dst[at:end], x[at:end], y[at:end], d[at:end]); err != nil {
				b.Fatal(err)
			}
			at = end & (size - 1)
		}
		for i, p := range all[:min(len(all), size, n*min(b.N, size))] {
			if oracle.Sub(c.to(dst[i]), p.want).CmpAbs(oracle.Int(slack)) > 0 {
				b.Fatalf("%v, %v, %v gives %v, want %v", p.a, p.b, p.d, c.to(dst[i]), p.want)
			}
		}
	}
}

func BenchmarkSlice128(b *testing.B) {
	for _, w := range workloads128 {
		for _, n := range w.lengths {
			name := fmt.Sprintf("op=%s/in=%s/mode=i128-half-even/n=%d", w.op, w.in, n)
			problems := sync.OnceValue(func() []problem { return w.problems(max(n, 1024)) })
			if n == 1024 && w.scale+w.d > 0 {
				b.Run(name+"/impl=holiman", func(b *testing.B) { run128(asSigned256, problems, n, 0)(b, holimanLoop) })
				w.benchUdecimal(b, name, problems)
			}
			eachImpl(b, name, loop128(w.op), library128[w.op], run128(asInt128, problems, n, 0))
		}
	}
	for _, n := range movesBytes {
		benchResizeAndSum(b, n)
	}
}

// benchUdecimal reads a·b/10^s as a product at scale s, and a·b/d as one at scale 9, where
// the product is exact.
func (w workload128) benchUdecimal(b *testing.B, name string, problems func() []problem) {
	const mostDigits, exactProducts = 19, 9
	scale := w.scale
	if w.d > 0 {
		scale = exactProducts
	}
	if scale > mostDigits {
		return
	}
	b.Run(name+"/impl=udecimal", func(b *testing.B) {
		run128(textCodec(scale, udecimal.Parse), problems, 1024, 1)(b, udecimalLoop(scale, w.d > 0))
	})
}

//go:noinline
func loopWiden(dst []i128, a []int64) error {
	dst = dst[:len(a)]
	for i, x := range a {
		dst[i] = wide.Int128From64(x)
	}
	return nil
}

//go:noinline
func loopNarrow(dst []int64, a []i128) error {
	dst = dst[:len(a)]
	for i, x := range a {
		if x.Hi != int64(x.Lo)>>63 {
			return errLoop
		}
		dst[i] = int64(x.Lo)
	}
	return nil
}

//go:noinline
func loopSum128(a []i128) i256 {
	var lo, hi, top, carry uint64
	for _, x := range a {
		lo, carry = bits.Add64(lo, x.Lo, 0)
		hi, carry = bits.Add64(hi, uint64(x.Hi), carry)
		top, _ = bits.Add64(top, uint64(x.Hi>>63), carry)
	}
	return i256{W0: lo, W1: hi, W2: top, W3: int64(top) >> 63}
}

func benchResizeAndSum(b *testing.B, n int) {
	name := func(op string) string { return fmt.Sprintf("op=%s/in=64/mode=i128-exact/n=%d", op, n) }
	inputs := func() (words []int64, pairs []i128, sum *big.Int) {
		words, _ = randomWords[int64](min(n, pool))
		sum = new(big.Int)
		for _, x := range words {
			pairs = append(pairs, asInt128.from(oracle.Int(x)))
			sum.Add(sum, oracle.Int(x))
		}
		copies := n / len(words)
		return slices.Repeat(words, copies), slices.Repeat(pairs, copies), sum.Mul(sum, oracle.Int(int64(copies)))
	}
	eachImpl(b, name("Widen"), loopWiden, widemath.Widen, func(b *testing.B, f func([]i128, []int64) error) {
		words, want, _ := inputs()
		dst := slices.Repeat([]i128{{Lo: 1}}, n)
		for b.Loop() {
			f(dst, words)
		}
		if !slices.Equal(dst, want) {
			b.Fatal("wrong answers")
		}
	})
	eachImpl(b, name("Narrow"), loopNarrow, widemath.Narrow, func(b *testing.B, f func([]int64, []i128) error) {
		want, pairs, _ := inputs()
		dst := slices.Repeat([]int64{1}, n)
		for b.Loop() {
			f(dst, pairs)
		}
		if !slices.Equal(dst, want) {
			b.Fatal("wrong answers")
		}
	})
	eachImpl(b, name("Sum128"), loopSum128, widemath.Sum128, func(b *testing.B, f func([]i128) i256) {
		_, pairs, want := inputs()
		var got i256
		for b.Loop() {
			got = f(pairs)
		}
		if got.Big().Cmp(want) != 0 {
			b.Fatalf("got %v, want %v", got, want)
		}
	})
}
