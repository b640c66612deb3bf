package main

import (
	"log"
	"math/bits"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"unsafe"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// n is the number of elements, rows or single values in each trial.
const n = 256

var backends = []string{"generic", "neon"}

type data struct {
	dst, a, b, d []uint64

	// The same operands at 128 bits.
	dst128, a128, b128, d128 []wide.Int128
}

// A work is one operation, with operands of these sizes in bits. A size above 128 is a
// constant. loop is what a user would write instead, or nil.
type work struct {
	name      string
	a, b, d   uint64
	loop, run func(x *data)
}

const floor, even = kernel.Floor, kernel.HalfEven

func mulRatio(x *data)   { check(widemath.MulRatio(x.dst, x.a, x.b[0], x.d[0], floor)) }
func mulDiv(x *data)     { check(widemath.MulDiv(x.dst, x.a, x.b, x.d[0], floor)) }
func divEach(x *data)    { check(widemath.DivEach(x.dst, x.a, x.b[0], x.d, floor)) }
func mulDivEach(x *data) { check(widemath.MulDivEach(x.dst, x.a, x.b, x.d, floor)) }

func signed(s []uint64) []int64 { return unsafe.Slice((*int64)(unsafe.Pointer(&s[0])), len(s)) }

func spread(s []uint64, i int) wide.Uint256 {
	return wide.Uint256{W0: s[i], W1: s[i^1], W2: s[i^2], W3: s[i^3]}
}

var works = []work{
	{"op=MulRatio/in=62x30:1e9", 62, 1_000_123_457, 1e9, loop, mulRatio},
	{"op=MulRatio/in=44x30:1e9", 44, 1_000_123_457, 1e9, loop, mulRatio},
	{"op=MulDiv/in=44x36:1e9", 44, 36, 1e9, loop, mulDiv},
	{"op=MulDiv/in=60x60:1e18", 60, 60, 1e18, loop, mulDiv},
	{"op=MulDiv/in=60x60:1e18,i64-half-even", 60, 60, 1e18, nil, func(x *data) {
		check(widemath.MulDiv(signed(x.dst), signed(x.a), signed(x.b), int64(x.d[0]), even))
	}},
	{"op=DivEach/in=44x30:36", 44, 1e9, 36, loop, divEach},
	{"op=MulDivEach/in=44x36:36", 44, 36, 36, loop, mulDivEach},
	{"op=MulDivEach/in=60x60:62", 60, 60, 62, loop, mulDivEach},
	{"op=Sqrt/in=63", 63, 1, 1, nil, func(x *data) { check(widemath.Sqrt(x.dst, x.a, floor)) }},
	{"op=Add/in=62+62", 62, 62, 1, nil, func(x *data) { check(widemath.Add(x.dst, x.a, x.b)) }},
	{"op=Sum/in=64", 64, 1, 1, nil, func(x *data) { widemath.Sum(x.a) }},
	{"op=Dot/in=64", 64, 64, 1, nil, func(x *data) { widemath.Dot(x.a, x.b) }},
	{"op=Dot/in=64,i64", 64, 64, 1, nil, func(x *data) { widemath.Dot(signed(x.a), signed(x.b)) }},
	{"op=MulWide/in=64,i64", 64, 64, 1, nil, func(x *data) { check(widemath.MulWideInt(x.dst128, signed(x.a), signed(x.b))) }},
	{"op=MulDiv128/in=80x72:1e18", 80, 72, 1e18, loop128, mulDiv128},
	{"op=MulDiv128/in=80x72:70", 80, 72, 70, loop128, mulDiv128},
	{"op=MulDiv128/in=44x36:1e9", 44, 36, 1e9, loop128, mulDiv128},
	{"op=MulDivEach128/in=80x72:70", 80, 72, 70, loop128Each, func(x *data) {
		check(widemath.MulDivEach128(x.dst128, x.a128, x.b128, x.d128, even))
	}},
	{"op=Add128/in=100+100", 100, 100, 1, nil, func(x *data) { check(widemath.Add128(x.dst128, x.a128, x.b128)) }},
	{"op=Sum128/in=100", 100, 1, 1, nil, func(x *data) { widemath.Sum128(x.a128) }},
	{"op=Widen/in=62", 62, 1, 1, nil, func(x *data) { check(widemath.Widen(x.dst128, signed(x.a))) }},
	{"op=Narrow/in=62", 62, 1, 1, nil, func(x *data) { check(widemath.Narrow(signed(x.dst), x.a128)) }},
	{"op=Uint256.MulDiv/in=256x250:255", 64, 58, 63, nil, func(x *data) {
		for i := range n {
			_, err := spread(x.a, i).MulDiv(spread(x.b, i), spread(x.d, i), floor)
			check(err)
		}
	}},
}

func loop(x *data) {
	for i, a := range x.a {
		hi, lo := bits.Mul64(a, x.b[i])
		if hi >= x.d[i] {
			check(kernel.ErrOverflow)
		}
		x.dst[i], _ = bits.Div64(hi, lo, x.d[i])
	}
}

func mulDiv128(x *data) { check(widemath.MulDiv128(x.dst128, x.a128, x.b128, x.d128[0], even)) }

func loop128(x *data) {
	var err error
	for i, a := range x.a128 {
		x.dst128[i], err = a.MulDiv(x.b128[i], x.d128[0], even)
		check(err)
	}
}

func loop128Each(x *data) {
	var err error
	for i, a := range x.a128 {
		x.dst128[i], err = a.MulDiv(x.b128[i], x.d128[i], even)
		check(err)
	}
}

// A trial is one traced call, which prepare returns.
type trial struct {
	name, backend string
	prepare       func() func()
}

// trials returns each work and each formula on each backend, in the order that the probe runs them.
func trials() (all []trial) {
	for _, w := range works {
		if w.loop != nil {
			all = append(all, trial{w.name, "loop", func() func() { return w.bound(w.loop) }})
		}
		for _, backend := range backends {
			all = append(all, trial{w.name, backend, func() func() { return w.bound(w.run) }})
		}
	}
	for _, j := range formulas() {
		for _, backend := range backends {
			all = append(all, trial{"op=Eval/in=" + j.Name, backend, func() func() { return evalOf(j) }})
		}
	}
	return all
}

// bound returns a call of run on the work's operands.
func (w work) bound(run func(*data)) func() {
	random := rand.New(rand.NewPCG(1, 2))
	column := func(size uint64) (words []uint64, pairs []wide.Int128) {
		for range n {
			x := wide.Uint128{Lo: size}
			if size <= 128 {
				x = wide.Uint128{Lo: random.Uint64(), Hi: random.Uint64() | 1<<63}.Rsh(uint(128 - size))
			}
			words, pairs = append(words, x.Lo), append(pairs, x.AsSigned())
		}
		return words, pairs
	}
	x := &data{dst: make([]uint64, n), dst128: make([]wide.Int128, n)}
	x.a, x.a128 = column(w.a)
	x.b, x.b128 = column(w.b)
	x.d, x.d128 = column(w.d)
	return func() { run(x) }
}

// mark shows in the trace before and after each trial.
//
//go:noinline
func mark() {}

func probe() {
	debug.SetGCPercent(-1)
	runtime.GOMAXPROCS(1) // so that a formula finds its memory in the pool where it left it
	for _, t := range trials() {
		if t.backend != "loop" {
			check(widemath.SetBackend(t.backend))
		}
		run := t.prepare()
		mark()
		run()
		mark()
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
