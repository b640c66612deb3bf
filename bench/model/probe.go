package main

import (
	"log"
	"math/bits"
	"math/rand/v2"
	"runtime/debug"
	"unsafe"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// n is the number of elements, or of single values, in each case.
const n = 256

var backends = []string{"loop", "generic", "neon"}

type data struct {
	dst, a, b, d []uint64
	products     []wide.Uint128
}

// A work is one operation, with operands of these sizes. A size above 64 is a constant.
type work struct {
	name    string
	a, b, d uint64
	hasLoop bool
	run     func(x *data)
}

const floor = kernel.Floor

func mulRatio(x *data)   { check(widemath.MulRatio(x.dst, x.a, x.b[0], x.d[0], floor)) }
func mulDiv(x *data)     { check(widemath.MulDiv(x.dst, x.a, x.b, x.d[0], floor)) }
func divEach(x *data)    { check(widemath.DivEach(x.dst, x.a, x.b[0], x.d, floor)) }
func mulDivEach(x *data) { check(widemath.MulDivEach(x.dst, x.a, x.b, x.d, floor)) }

func signed(s []uint64) []int64 { return unsafe.Slice((*int64)(unsafe.Pointer(&s[0])), len(s)) }

func spread(s []uint64, i int) wide.Uint256 {
	return wide.Uint256{W0: s[i], W1: s[i^1], W2: s[i^2], W3: s[i^3]}
}

var works = []work{
	{"op=MulRatio/in=62x30:1e9", 62, 1_000_123_457, 1e9, true, mulRatio},
	{"op=MulRatio/in=44x30:1e9", 44, 1_000_123_457, 1e9, true, mulRatio},
	{"op=MulDiv/in=44x36:1e9", 44, 36, 1e9, true, mulDiv},
	{"op=MulDiv/in=60x60:1e18", 60, 60, 1e18, true, mulDiv},
	{"op=MulDiv/in=60x60:1e18,i64-half-even", 60, 60, 1e18, false, func(x *data) {
		check(widemath.MulDiv(signed(x.dst), signed(x.a), signed(x.b), int64(x.d[0]), kernel.HalfEven))
	}},
	{"op=DivEach/in=44x30:36", 44, 1e9, 36, true, divEach},
	{"op=MulDivEach/in=44x36:36", 44, 36, 36, true, mulDivEach},
	{"op=MulDivEach/in=60x60:62", 60, 60, 62, true, mulDivEach},
	{"op=Sqrt/in=63", 63, 1, 1, false, func(x *data) { check(widemath.Sqrt(x.dst, x.a, floor)) }},
	{"op=Add/in=62+62", 62, 62, 1, false, func(x *data) { check(widemath.Add(x.dst, x.a, x.b)) }},
	{"op=Sum/in=64", 64, 1, 1, false, func(x *data) { widemath.Sum(x.a) }},
	{"op=Dot/in=64", 64, 64, 1, false, func(x *data) { widemath.Dot(x.a, x.b) }},
	{"op=Dot/in=64,i64", 64, 64, 1, false, func(x *data) { widemath.Dot(signed(x.a), signed(x.b)) }},
	{"op=MulWide/in=64", 64, 64, 1, false, func(x *data) { check(widemath.MulWide(x.products, x.a, x.b)) }},
	{"op=Uint256.MulDiv/in=256x250:255", 64, 58, 63, false, func(x *data) {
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

// cases yields each work on each backend, in the order that the probe runs them.
func cases(yield func(work, string) bool) {
	for _, w := range works {
		for _, backend := range backends {
			if (backend != "loop" || w.hasLoop) && !yield(w, backend) {
				return
			}
		}
	}
}

// mark shows in the trace before and after each case.
//
//go:noinline
func mark() {}

func probe() {
	debug.SetGCPercent(-1)
	for w, backend := range cases {
		random := rand.New(rand.NewPCG(1, 2))
		column := func(size uint64) (s []uint64) {
			for range n {
				if s = append(s, size); size <= 64 {
					s[len(s)-1] = (random.Uint64() | 1<<63) >> (64 - size)
				}
			}
			return s
		}
		x, run := &data{make([]uint64, n), column(w.a), column(w.b), column(w.d), make([]wide.Uint128, n)}, loop
		if backend != "loop" {
			check(widemath.SetBackend(backend))
			run = w.run
		}
		mark()
		run(x)
		mark()
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
