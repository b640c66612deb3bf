package widemath

import (
	"errors"
	"math/big"
	"slices"
	"testing"
	"unsafe"

	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/check/floatmode"
	"github.com/widemath/widemath/internal/check/guarded"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tally"
	"github.com/widemath/widemath/wide"
)

func TestTotals(t *testing.T) {
	t.Run("uint64", testTotals[uint64])
	t.Run("int64", testTotals[int64])
}

func testTotals[T Word](t *testing.T) {
	src, typ := oracle.NewSource(7), oracle.WordType[T]()
	fill := func(s []T) []T {
		for i := range s {
			s[i] = oracle.ToWord[T](src.Value(typ))
		}
		return s
	}
	a, b, page := as[T](guarded.Page(t)), as[T](guarded.Page(t)), guarded.Page(t)
	dst := unsafe.Slice((*wide.Uint128)(unsafe.Pointer(&page[0])), len(page)/2)
	for n := range 100 {
		checkTotals(t, dst[:n], fill(a[:n]), fill(b[:n]))
		checkTotals(t, dst[len(dst)-n:], fill(a[len(a)-n:]), fill(b[len(b)-n:]))
	}

	// The accumulators at their fullest, over more than one chunk.
	const n = bounds.Chunk + 70
	dst = make([]wide.Uint128, n)
	checkTotals(t, dst, fill(make([]T, n)), fill(make([]T, n)))
	most, least := oracle.ToWord[T](typ.Max()), oracle.ToWord[T](typ.Min())
	for _, pair := range [][2]T{{most, most}, {least, least}, {least, most}, {1<<52 - 1, 1}, {^T(0), 1}} {
		checkTotals(t, dst, slices.Repeat(pair[:1], n), slices.Repeat(pair[1:], n))
	}
	checkTotals(t, dst, slices.Repeat([]T{most, -most}, n/2), slices.Repeat([]T{most - 1}, n))

	// Dot estimates its high bits in doubles.
	for range floatmode.Each {
		checkTotals(t, dst, slices.Repeat([]T{most}, n), fill(make([]T, n)))
	}
}

func TestSum128(t *testing.T) {
	t.Run("Uint128", func(t *testing.T) { testSum128[wide.Uint128](t, oracle.U128) })
	t.Run("Int128", func(t *testing.T) { testSum128[wide.Int128](t, oracle.I128) })
}

func testSum128[T Word128](t *testing.T, typ oracle.Type) {
	src, page := oracle.NewSource(8), guarded.Page(t)
	check := func(words []uint64, value func() *big.Int) {
		want := new(big.Int)
		for i := 0; i < len(words); i += 2 {
			x := value()
			want.Add(want, x)
			copy(words[i:], toWords(typ, x))
		}
		for s := range everywhere {
			if got := Sum128(view[T](words)); got.Big().Cmp(want) != 0 {
				t.Fatalf("%v: Sum128 of %d = %v, want %v", s, len(words)/2, got, want)
			}
		}
	}
	drawn := func() *big.Int { return src.Value(typ) }
	for n := range 100 {
		check(page[:2*n], drawn)
		check(page[len(page)-2*n:], drawn)
	}
	minusOne := func() *big.Int { return typ.Wrap(oracle.Int(-1)) }
	for _, value := range []func() *big.Int{drawn, typ.Max, typ.Min, minusOne} {
		check(make([]uint64, 2*(2*bounds.Chunk+71)), value)
	}
}

func TestWhichTierTotals(t *testing.T) {
	const n = 128
	a, pairs := make([]uint64, n), make([]wide.Uint128, n)
	for s := range everywhere {
		products := tally.Assembly
		if s.backend == isa.AVX512 {
			products = tally.Vector
		}
		for _, c := range []struct {
			name string
			kind tally.Kind
			call func()
		}{
			{"Sum", tally.Vector, func() { Sum(a) }},
			{"Sum128", tally.Vector, func() { Sum128(pairs) }},
			{"Dot", products, func() { Dot(a, a) }},
			{"MulWide", products, func() { MulWide(pairs, a, a) }},
		} {
			var want tally.Counts
			if s.backend != isa.Generic {
				want[c.kind] = n
			}
			if got := tally.Of(c.call); got != want {
				t.Errorf("%v: %s has tallies %v, want %v", s, c.name, got, want)
			}
		}
	}
}

func checkTotals[T Word](t *testing.T, dst []wide.Uint128, a, b []T) {
	sum, dot, products := new(big.Int), new(big.Int), make([]wide.Uint128, len(a))
	for i := range a {
		p := oracle.Mul(oracle.Word(a[i]), oracle.Word(b[i]))
		sum.Add(sum, oracle.Word(a[i]))
		dot.Add(dot, p)
		products[i] = wide.Uint128{Lo: oracle.ToWord[uint64](p), Hi: oracle.ToWord[uint64](p.Rsh(p, 64))}
	}
	for setup := range everywhere {
		if got := Sum(a); got.Big().Cmp(sum) != 0 {
			t.Fatalf("%v: Sum of %d = %v, want %v", setup, len(a), got, sum)
		}
		if got, err := Dot(a, b); err != nil || got.Big().Cmp(dot) != 0 {
			t.Fatalf("%v: Dot of %d = %v, %v, want %v", setup, len(a), got, err, dot)
		}
		clear(dst)
		if err := mulWide(dst, a, b); err != nil || !slices.Equal(dst, products) {
			t.Fatalf("%v: MulWide of %d is wrong: %v", setup, len(a), err)
		}
	}
}

func TestTotalsRefuse(t *testing.T) {
	memory := make([]uint64, 32)
	dst, apart := unsafe.Slice((*wide.Uint128)(unsafe.Pointer(&memory[8])), 4), memory[28:]
	for at := range 24 {
		var want error
		if 4 < at && at < 16 {
			want = ErrOverlap
		}
		if in := memory[at : at+4]; MulWide(dst, in, apart) != want || MulWide(dst, apart, in) != want {
			t.Errorf("an input at word %d: want %v", at, want)
		}
	}
	_, err := Dot(apart, apart[1:])
	for _, err := range []error{err, MulWide(dst, apart, apart[1:]), MulWideInt(nil, []int64{1}, []int64{1})} {
		if !errors.Is(err, ErrLength) {
			t.Errorf("got %v, want %v", err, ErrLength)
		}
	}
}

func TestTotalsDoNotAllocate(t *testing.T) {
	for setup := range everywhere {
		if n := testing.AllocsPerRun(5, func() {
			var a [70]int64
			var dst [70]wide.Int128
			Sum(a[:])
			Sum128(dst[:])
			Dot(a[:], a[:])
			MulWideInt(dst[:], a[:], a[:])
		}); n != 0 {
			t.Errorf("%v: %v allocations", setup, n)
		}
	}
}

func FuzzTotals(f *testing.F) {
	f.Add(uint64(1<<64-1), uint64(1<<63), uint64(12345), uint8(70))
	f.Fuzz(func(t *testing.T, x, y, step uint64, n uint8) {
		a, b := make([]uint64, n), make([]uint64, n)
		for i := range a {
			a[i], b[i] = x+uint64(i)*step, y-uint64(i/3)
		}
		checkTotals(t, make([]wide.Uint128, n), a, b)
		checkTotals(t, make([]wide.Uint128, n), as[int64](a), as[int64](b))
	})
}
