package block

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"
	"unsafe"

	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/check/floatmode"
	"github.com/widemath/widemath/internal/check/guarded"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/wide"
)

// A trial is one call's memory: slices that lie against unmapped pages.
type trial struct {
	*testing.T
	*Routines
	oracle.Source
	seed, n int
	atEnd   bool // of their pages, or else at the start
	pages   [][]uint64
	about   string
}

// eachLength runs a test on every backend, many times at each length of up to 128 rows that it
// takes, at both ends of pages.
func eachLength(t *testing.T, test func(b *trial)) {
	pages := [][]uint64{guarded.Page(t), guarded.Page(t), guarded.Page(t), guarded.Page(t)}
	seeds := 100
	if testing.Short() {
		seeds = 12
	}
	for backend := range isa.Each {
		r := For(backend)
		for seed := range seeds {
			n := r.Turn * (1 + seed*7%(128/r.Turn))
			about := fmt.Sprint(backend, ", ", n, " rows, seed ", seed)
			test(&trial{T: t, Routines: r, Source: oracle.NewSource(uint64(seed)), seed: seed, n: n, atEnd: seed/4%2 == 0, pages: pages, about: about})
		}
	}
}

// slice returns n drawn elements on a page of their own.
func slice[T any](b *trial, n int, draw func() T) []T {
	page := b.pages[0]
	b.pages = b.pages[1:]
	var x T
	s := unsafe.Slice((*T)(unsafe.Pointer(&page[0])), 8*len(page)/int(unsafe.Sizeof(x)))
	if b.atEnd {
		s = s[len(s)-n:]
	}
	for i := range n {
		s[i] = draw()
	}
	return s[:n:n]
}

func drawn[T wide.Integer](x *big.Int) T {
	z, _ := wide.FromBig[T](x)
	return z
}

// value draws from a range that depends on the seed, so that reductions vary and equal
// neighbours are common.
func (b *trial) value(t oracle.Type) *big.Int {
	if b.seed%3 == 0 {
		return b.Value(oracle.Type{Bits: 1 + b.seed%t.Bits, Signed: true})
	}
	return b.Value(t)
}

func (b *trial) words() []int64 {
	return slice(b, b.n, func() int64 { return drawn[int64](b.value(oracle.I64)) })
}

func (b *trial) wides() []wide.Int128 {
	return slice(b, b.n, func() wide.Int128 { return drawn[wide.Int128](b.value(oracle.I128)) })
}

func (b *trial) want(what string, i int, got, want *big.Int) {
	if got.Cmp(want) != 0 {
		b.Fatalf("%s: %s, row %d: got %v, want %v", b.about, what, i, got, want)
	}
}

func (b *trial) wantMask(what string, got, want *Mask) {
	if *got != *want {
		b.Fatalf("%s: %s: got %x, want %x", b.about, what, *got, *want)
	}
}

// where returns the rows in which something holds.
func (b *trial) where(holds func(i int) bool) *Mask {
	m := new(Mask)
	for i := range b.n {
		if holds(i) {
			m.Add(i)
		}
	}
	return m
}

func (b *trial) drawMask() *Mask { return b.where(func(int) bool { return b.N(2) == 0 }) }

// wantOrder checks the masks that a routine makes.
func (b *trial) wantOrder(what string, routine func(below, above *Mask), order func(i int) int) {
	below, above := new(Mask), new(Mask)
	routine(below, above)
	b.wantMask(what, below, b.where(func(i int) bool { return order(i) < 0 }))
	b.wantMask(what, above, b.where(func(i int) bool { return order(i) > 0 }))
}

func TestElementwise(t *testing.T) {
	eachLength(t, func(b *trial) {
		dst, x, y, first := b.words(), b.words(), b.words(), b.drawMask()
		check := func(what string, f func(i int) *big.Int) {
			for i := range dst {
				b.want(what, i, oracle.Int(dst[i]), oracle.I64.Wrap(f(i)))
			}
		}
		b.Mul(dst, x, y)
		check("Mul", func(i int) *big.Int { return oracle.Mul(oracle.Int(x[i]), oracle.Int(y[i])) })
		b.Min(dst, x, y)
		check("Min", func(i int) *big.Int { return oracle.Int(min(x[i], y[i])) })
		b.Max(dst, x, y)
		check("Max", func(i int) *big.Int { return oracle.Int(max(x[i], y[i])) })
		b.Abs(dst, x)
		check("Abs", func(i int) *big.Int { return new(big.Int).Abs(oracle.Int(x[i])) })
		b.Fill(dst, x[0])
		check("Fill", func(int) *big.Int { return oracle.Int(x[0]) })
		b.Select(dst, x, y, first)
		check("Select", func(i int) *big.Int { return oracle.Int(map[bool]int64{true: x[i], false: y[i]}[first.Has(i)]) })
		b.wantOrder("Order", func(below, above *Mask) { b.Order(x, y, below, above) }, func(i int) int { return cmp.Compare(x[i], y[i]) })
	})
}

func TestElementwise128(t *testing.T) {
	eachLength(t, func(b *trial) {
		dst, x, y, words, first := b.wides(), b.wides(), b.wides(), b.words(), b.drawMask()
		for i := 0; i < b.n; i += 2 {
			y[i].Hi = x[i].Hi // so that the low words decide
		}
		check := func(what string, f func(i int) *big.Int) {
			for i := range dst {
				b.want(what, i, dst[i].Big(), oracle.I128.Wrap(f(i)))
			}
		}
		Mul128(dst, x, words)
		check("Mul128", func(i int) *big.Int { return oracle.Mul(x[i].Big(), oracle.Int(words[i])) })
		b.Select128(dst, x, y, first)
		check("Select128", func(i int) *big.Int { return map[bool]wide.Int128{true: x[i], false: y[i]}[first.Has(i)].Big() })
		b.wantOrder("Order128", func(below, above *Mask) { b.Order128(x, y, below, above) }, func(i int) int { return x[i].Big().Cmp(y[i].Big()) })
	})
}

func TestMeasures(t *testing.T) {
	eachLength(t, func(b *trial) {
		dst, src, misfits := b.words(), b.wides(), new(Mask)
		magnitudes := b.Narrow(dst, src, misfits)
		union, wantHigh, least := new(big.Int), new(big.Int), oracle.Pow2(63)
		for i := range src {
			x := src[i].Big()
			if x.Sign() < 0 {
				wantHigh.Or(wantHigh, new(big.Int).Not(x))
			} else {
				wantHigh.Or(wantHigh, x)
			}
			if !oracle.I64.Holds(x) {
				x = oracle.Int(0)
			}
			b.want("Narrow", i, oracle.Int(dst[i]), x)
			union.Or(union, x.Abs(x))
			least = slices.MinFunc([]*big.Int{least, x}, (*big.Int).Cmp)
		}
		b.wantMask("Narrow", misfits, b.where(func(i int) bool { return !oracle.I64.Holds(src[i].Big()) }))
		b.want("Narrow's magnitudes", 0, oracle.Word(magnitudes), union)
		b.want("Length128", 0, oracle.Int(int64(b.Length128(src))), oracle.Int(int64(max(wantHigh.BitLen(), 64)+1)))
		b.want("Magnitudes", 0, oracle.Word(b.Magnitudes(dst)), union)
		b.want("Least", 0, oracle.Word(b.Least(dst)), least)
	})
}

func TestNarrow256(t *testing.T) {
	eachLength(t, func(b *trial) {
		from, extension, misfits := oracle.I256, int64(-1), new(Mask)
		if b.seed%2 == 0 {
			from, extension = oracle.U256, 0
		}
		dst, src := b.wides(), slice(b, b.n, func() wide.Uint256 {
			x := oracle.U256.Wrap(b.Value(oracle.I128))
			if b.N(2) == 0 { // one wrong bit, in any word
				bit := 127 + b.N(129)
				x.SetBit(x, bit, x.Bit(bit)^1)
			}
			return drawn[wide.Uint256](x)
		})
		b.Narrow256(dst, (*int64)(unsafe.Pointer(&src[0])), extension, misfits)
		value := func(i int) *big.Int { return from.Wrap(src[i].Big()) }
		b.wantMask("Narrow256", misfits, b.where(func(i int) bool { return !oracle.I128.Holds(value(i)) }))
		for i := range dst {
			b.want("Narrow256", i, dst[i].Big(), oracle.I128.Fit(value(i)).Value)
		}
	})
}

func TestSignsAndLength(t *testing.T) {
	eachLength(t, func(b *trial) {
		x := slice(b, b.n, func() float64 { return []float64{0, 0x1p-900, 0.99}[b.N(3)] * float64(1-2*b.N(2)) })
		b.wantOrder("Signs", func(below, above *Mask) { b.Signs(x, below, above) }, func(i int) int { return cmp.Compare(x[i], 0) })
		for i := range x {
			if got := b.Length(x); got != i {
				b.Fatalf("%s: Length is %d, want %d", b.about, got, i)
			}
			x[i] = math.Ldexp([]float64{1, -1, 1.99}[b.N(3)], i)
		}
		x[b.N(b.n)] = math.NaN()
		b.want("Length of a NaN", 0, oracle.Int(int64(b.Length(x))), oracle.Int(1025))
	})
}

func TestLeastInEachLane(t *testing.T) {
	eachLength(t, func(b *trial) {
		x := slice(b, b.n, func() int64 { return math.MinInt64 })
		for i := range x {
			x[i] = int64(i) - 1000
			b.want("Least", i, oracle.Word(b.Least(x)), oracle.Int(1000-int64(i)))
		}
	})
}

func TestGather(t *testing.T) {
	eachLength(t, func(b *trial) {
		size := b.seed * 37 % 71 // on both sides of SmallTable
		dst, table := b.words(), slice(b, size, func() int64 { return int64(b.Uint64()) })
		indices := slice(b, b.n, func() uint32 { return []uint32{0, 0, 0, 0, 64, 1 << 31}[b.N(6)] + uint32(b.N(size+1)) })
		got, want := new(Mask), new(Mask)
		b.Gather64(dst, table, indices, got)
		for i, index := range indices {
			var x int64
			if index < uint32(size) {
				x = table[index]
			} else {
				want.Add(i)
			}
			b.want("Gather64", i, oracle.Int(dst[i]), oracle.Int(x))
		}
		b.wantMask("Gather64", got, want)
	})
}

func exactly(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

func TestStepsOfError(t *testing.T) {
	for mode := range floatmode.Each {
		eachLength(t, func(b *trial) {
			if b.seed%4 != int(mode) {
				return
			}
			const start = 0x1.555555555555p0
			floats, x, y := slice(b, b.n, func() float64 { return start }), b.words(), b.wides()
			check := func(what string, steps int64, divide bool, factor func(i int) *big.Int) {
				for i := range floats {
					got, want := floats[i], new(big.Rat).SetInt(factor(i))
					floats[i] = start
					if divide && want.Sign() == 0 {
						continue
					} else if divide {
						want.Inv(want)
					}
					want.Mul(want, exactly(start))
					gap := new(big.Rat).Sub(exactly(got), want)
					if gap.Abs(gap).Cmp(want.Mul(want.Abs(want), big.NewRat(steps, 1<<52))) > 0 {
						b.Fatalf("%s, rounding %v: %s of %v gives %v", b.about, mode, what, factor(i), got)
					}
				}
			}
			narrow, long := func(i int) *big.Int { return oracle.Int(x[i]) }, func(i int) *big.Int { return y[i].Big() }
			b.Times(floats, floats, x)
			check("Times", bounds.Steps64, false, narrow)
			b.Over(floats, floats, x)
			check("Over", bounds.Steps64, true, narrow)
			b.Times128(floats, floats, y)
			check("Times128", bounds.Steps128, false, long)
			b.Over128(floats, floats, y)
			check("Over128", bounds.Steps128, true, long)

			// These start from floats that are exact.
			whole := slice(b, b.n, func() float64 { return float64(b.Bits(1 + b.N(26)).Int64()) })
			exact := func(i int) *big.Int { return oracle.Int(int64(whole[i])) }
			b.TimesFloats(floats, floats, whole)
			check("TimesFloats", 1, false, exact)
			b.OverFloats(floats, floats, whole)
			check("OverFloats", 1, true, exact)
			squares := make([]float64, b.n)
			b.TimesFloats(squares, whole, whole)
			b.TimesRoot(floats, floats, squares)
			check("TimesRoot", 2, false, exact)
		})
	}
}

// Round must be right for both ends of the range that an estimate stands for, or else
// doubtful. And it must not be doubtful where twice the tolerance still gives one result.
func TestRound(t *testing.T) {
	const steps = 9
	for mode := range floatmode.Each {
		eachLength(t, func(b *trial) {
			if b.seed%4 != int(mode) {
				return
			}
			r, dst := oracle.Modes[1+b.N(7)], b.words()
			estimates := slice(b, b.n, func() float64 {
				half := float64(b.Bits(b.N(53)).Int64()) / 2
				near := math.Float64frombits(math.Float64bits(half) + uint64(b.N(60)-30))
				x := []float64{near, near, near, half + 0.25, 0, 0x1p-200, 0x1p70, math.Inf(1)}[b.N(8)]
				if half == 0 {
					x = 0
				}
				return x * float64(1-2*b.N(2))
			})
			doubtful := new(Mask)
			b.Round(dst, estimates, r, Tolerance(steps), doubtful)
			for i, x := range estimates {
				if math.Abs(x) > 0x1p60 {
					if !doubtful.Has(i) {
						b.Fatalf("%s: %v is not doubtful", b.about, x)
					}
					continue
				}
				ends := func(radius *big.Rat) (low, high *big.Int) {
					return oracle.I128.Round(new(big.Rat).Sub(exactly(x), radius), 0, r).Value, oracle.I128.Round(new(big.Rat).Add(exactly(x), radius), 0, r).Value
				}
				if doubtful.Has(i) {
					b.want("a doubtful row", i, oracle.Int(dst[i]), oracle.Int(0))
					low, high := ends(exactly(2 * Tolerance(steps) * (math.Abs(x) + 1)))
					if x == 0 || low.Cmp(high) == 0 && math.Abs(x) > 0x1p-40 { // zero is a boundary even for Trunc
						b.Fatalf("%s: %v is doubtful under %v", b.about, x, r)
					}
					continue
				}
				low, high := ends(new(big.Rat).Mul(exactly(math.Abs(x)), big.NewRat(2*steps+1, 1<<53)))
				b.want(fmt.Sprint(x, " by ", r), i, oracle.Int(dst[i]), low)
				b.want(fmt.Sprint(x, " by ", r), i, oracle.Int(dst[i]), high)
			}
		})
	}
}

func TestEachBackendHasItsRoutines(t *testing.T) {
	for backend := range isa.Each {
		if r := For(backend); r.Assembly != (backend != isa.Generic) {
			t.Errorf("%v: assembly is %v", backend, r.Assembly)
		}
	}
}
