package block

import (
	"fmt"
	"math"
	"math/big"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"github.com/widemath/widemath/internal/check/floatmode"
	"github.com/widemath/widemath/internal/check/guarded"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/wide"
)

// A trial is one call's memory: slices that lie against unmapped pages.
type trial struct {
	*testing.T
	oracle.Source
	n     int
	atEnd bool // of their pages, or else at the start
	pages [][]uint64
	about string
}

// eachLength runs a test on every backend and at every length to 99, at both ends of pages.
func eachLength(t *testing.T, test func(b *trial)) {
	pages := [][]uint64{guarded.Page(t), guarded.Page(t), guarded.Page(t), guarded.Page(t)}
	lengths := 100
	if testing.Short() {
		lengths = 20
	}
	for backend := range isa.Each {
		for n := range lengths {
			for _, atEnd := range []bool{false, true} {
				about := fmt.Sprint(backend, ", ", n, " rows")
				test(&trial{T: t, Source: oracle.NewSource(uint64(n)), n: n, atEnd: atEnd, pages: pages, about: about})
			}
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

// value draws from a range that depends on the length, so that reductions vary and equal
// neighbours are common.
func (b *trial) value(t oracle.Type) *big.Int {
	if b.n%3 == 0 {
		return b.Value(oracle.Type{Bits: 1 + b.n%t.Bits, Signed: true})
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

func fullMask() *Mask { return &Mask{math.MaxUint64, math.MaxUint64, math.MaxUint64} }

func lesser(x, y *big.Int) *big.Int {
	if x.Cmp(y) < 0 {
		return x
	}
	return y
}

func greater(x, y *big.Int) *big.Int { return oracle.Neg(lesser(oracle.Neg(x), oracle.Neg(y))) }
func order(x, y *big.Int) *big.Int   { return oracle.Int([]int64{-7, 5, 9}[x.Cmp(y)+1]) }

func TestElementwise(t *testing.T) {
	eachLength(t, func(b *trial) {
		dst, x, y := b.words(), b.words(), b.words()
		check := func(what string, f func(x, y *big.Int) *big.Int) {
			for i := range dst {
				b.want(what, i, oracle.Int(dst[i]), oracle.I64.Wrap(f(oracle.Int(x[i]), oracle.Int(y[i]))))
			}
		}
		Mul(dst, x, y)
		check("Mul", oracle.Mul)
		Min(dst, x, y)
		check("Min", lesser)
		Max(dst, x, y)
		check("Max", greater)
		Compare(dst, x, y, -7, 5, 9)
		check("Compare", order)
		Abs(dst, x)
		check("Abs", func(x, _ *big.Int) *big.Int { return x.Abs(x) })
	})
}

func TestElementwise128(t *testing.T) {
	eachLength(t, func(b *trial) {
		dst, x, y, words := b.wides(), b.wides(), b.wides(), b.words()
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
		Min128(dst, x, y)
		check("Min128", func(i int) *big.Int { return lesser(x[i].Big(), y[i].Big()) })
		Max128(dst, x, y)
		check("Max128", func(i int) *big.Int { return greater(x[i].Big(), y[i].Big()) })
		Compare128(words, x, y, -7, 5, 9)
		for i := range words {
			b.want("Compare128", i, oracle.Int(words[i]), order(x[i].Big(), y[i].Big()))
		}
	})
}

func TestMeasures(t *testing.T) {
	eachLength(t, func(b *trial) {
		dst, src := b.words(), b.wides()
		misfits, wantMisfits := fullMask(), new(Mask)
		narrowLength := Narrow(dst, src, misfits)
		length, length128, least := 0, 64, oracle.Pow2(63)
		for i := range src {
			x := src[i].Big()
			length128 = max(length128, x.BitLen())
			if !oracle.I64.Holds(x) {
				wantMisfits.Add(i)
				x = oracle.Int(0)
			}
			b.want("Narrow", i, oracle.Int(dst[i]), x)
			length, least = max(length, x.BitLen()), lesser(least, x.Abs(x))
		}
		b.wantMask("Narrow", misfits, wantMisfits)
		if narrowLength != length || Length(dst) != length || Length128(src) < length128 || Length128(src) > length128+1 {
			b.Fatalf("%s: the lengths are %d, %d and %d, want %d and %d", b.about, narrowLength, Length(dst), Length128(src), length, length128)
		}
		b.want("Least", 0, oracle.Word(Least(dst)), least)
	})
}

func TestLeastInEachLane(t *testing.T) {
	eachLength(t, func(b *trial) {
		x := slice(b, b.n, func() int64 { return math.MinInt64 })
		for i := range x {
			x[i] = int64(i) - 1000
			b.want("Least", i, oracle.Word(Least(x)), oracle.Int(1000-int64(i)))
		}
	})
}

func TestGather(t *testing.T) {
	eachLength(t, func(b *trial) {
		size := b.n * 37 % 71 // on both sides of SmallTable
		dst, table := b.words(), slice(b, size, func() int64 { return int64(b.Uint64()) })
		indices := slice(b, b.n, func() uint32 { return []uint32{0, 0, 0, 0, 64, 1 << 31}[b.N(6)] + uint32(b.N(size+1)) })
		got, want := fullMask(), new(Mask)
		Gather64(dst, table, indices, got)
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
			if b.n%4 != int(mode) {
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
			Times(floats, x)
			check("Times", Steps64, false, narrow)
			Over(floats, x)
			check("Over", Steps64, true, narrow)
			Times128(floats, y)
			check("Times128", Steps128, false, long)
			Over128(floats, y)
			check("Over128", Steps128, true, long)
		})
	}
}

// Round must be right for both ends of the range that an estimate stands for, or else
// doubtful. And it must not be doubtful where twice the tolerance still gives one result.
func TestRound(t *testing.T) {
	const steps = 9
	for mode := range floatmode.Each {
		eachLength(t, func(b *trial) {
			if b.n%4 != int(mode) {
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
			doubtful := fullMask()
			Round(dst, estimates, r, Tolerance(steps), doubtful)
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

// The generator lists the extensions that each routine uses.
func TestRoutinesKeepToTheirBackend(t *testing.T) {
	text, err := os.ReadFile("routines_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	forbidden := regexp.MustCompile(`\b(BP|R15)\b`)
	needsAVX512 := regexp.MustCompile(`\b([XY](1[6-9]|[23]\d)|[ZK]\d+)\b`)
	spelling := strings.NewReplacer("fma3", "fma", ",", "")
	for _, routine := range strings.Split(string(text), "// Requires: ")[1:] {
		requires, body, _ := strings.Cut(routine, "\nTEXT ·")
		name, _, _ := strings.Cut(body, "(")
		backend := isa.AVX2
		if strings.HasSuffix(name, "AVX512") {
			backend = isa.AVX512
		}
		gated := []string{"cmov", "mmx+"} // part of amd64
		for _, feature := range backend.Needs() {
			gated = append(gated, feature.Name)
		}
		for used := range strings.FieldsSeq(spelling.Replace(strings.ToLower(requires))) {
			if !slices.Contains(gated, used) {
				t.Errorf("%s uses %s, which %v does not ask for", name, used, backend)
			}
		}
		if forbidden.MatchString(body) || backend == isa.AVX2 && needsAVX512.MatchString(body) {
			t.Errorf("%s uses a register that it may not", name)
		}
	}
	for backend := range isa.Each {
		if _, n := split(make([]int64, 17), nil); (n == 16) != (backend >= isa.AVX2) {
			t.Errorf("the routines of %v take %d rows of 17", backend, n)
		}
	}
}
