package widemath

import (
	"errors"
	"slices"
	"testing"

	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/check/guarded"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Slices of every short length, against an unmapped page at either end.
func TestGuardPages(t *testing.T) {
	var pages [4][]uint64
	for i := range pages {
		pages[i] = guarded.Page(t)
	}
	eachOperation(t, func(t *testing.T, op *operation, src oracle.Source) {
		var drawn []call
		for _, bits := range sizes(op) {
			drawn = append(drawn, drawGood(src, op, src.Mode(), bits, 40))
		}
		for n := range 100 {
			c := drawn[(n+n/8)%len(drawn)].repeated(n)
			for _, atEnd := range []bool{true, false} {
				x := c.arguments()
				for i, s := range []*[]uint64{&x.dst, &x.a, &x.b, &x.d} {
					place := pages[i][:len(*s)]
					if atEnd {
						place = pages[i][len(pages[i])-len(*s):]
					}
					copy(place, *s)
					*s = place
				}
				for s := range everywhere {
					clear(pages[0])
					c.check(t, s, x)
					clear(x.dst)
					if slices.Max(pages[0]) != 0 {
						t.Fatalf("%v: %d elements wrote outside dst", s, n)
					}
				}
			}
		}
	})
}

func TestInPlace(t *testing.T) {
	eachOperation(t, func(t *testing.T, op *operation, src oracle.Source) {
		if op.in != op.out {
			return
		}
		for _, bits := range sizes(op) {
			c := draw(src, op, src.Mode(), bits, 70)
			for s := range everywhere {
				for which := range 3 {
					x := c.arguments()
					x.dst = [][]uint64{x.a, x.b, x.d}[which]
					c.check(t, s, x)
				}
			}
		}
	})
}

// One failure among good elements, at every position of a few bundles and on
// both sides of a chunk's end.
func TestFailurePosition(t *testing.T) {
	eachOperation(t, func(t *testing.T, op *operation, src oracle.Source) {
		if op.name == "Widen" { // which cannot fail
			return
		}
		var good call
		var failing *row
		for len(good.rows) == 0 || failing == nil {
			c := draw(src, op, kernel.Exact, 128, 20)
			c.push(oracle.Int(0), oracle.Int(0), oracle.Int(1))
			good, failing = c.good(), nil
			if i := slices.IndexFunc(c.rows, func(x *row) bool { return x.err != nil }); i >= 0 {
				failing = c.rows[i]
			}
		}
		plant := func(n, at int) {
			c := good.repeated(n)
			c.rows[at] = failing
			c.checkEverywhere(t)
		}
		for at := range 70 {
			plant(70, at)
			plant(at%15+1, at%(at%15+1))
		}
		for _, at := range []int{bounds.Chunk - 1, bounds.Chunk, 2*bounds.Chunk + 8} {
			plant(2*bounds.Chunk+9, at)
		}
	})
}

func TestRefusals(t *testing.T) {
	eachOperation(t, func(t *testing.T, op *operation, _ oracle.Source) {
		const n, start = 8, 32
		in, out := n*wordsOf(op.in), n*wordsOf(op.out)
		memory := make([]uint64, 96)
		apart := slices.Repeat([]uint64{1, 0}, n)[:in]
		valid := arguments{
			dst: memory[start:][:out], a: apart, b: apart, d: slices.Repeat([]uint64{1}, in),
			m: apart[:2], div: apart[:2], r: kernel.Floor,
		}
		expect := func(x arguments, want error) {
			t.Helper()
			for i := range memory {
				memory[i] = 7
			}
			err := op.invoke(&x)
			_, indexed := errors.AsType[*IndexError](err)
			switch {
			case want == nil && err != nil && !indexed:
				t.Errorf("refused: %v", err)
			case want != nil && (indexed || !errors.Is(err, want)):
				t.Errorf("got %v, want %v", err, want)
			case want != nil && (slices.Min(memory) != 7 || slices.Max(memory) != 7):
				t.Errorf("wrote before refusing with %v", want)
			}
		}

		for which, read := range []bool{true, op.shape.hasB(), op.shape.hasD()} {
			if !read {
				continue
			}
			withInput := func(words []uint64, r kernel.Rounding) arguments {
				x := valid
				*[]*[]uint64{&x.a, &x.b, &x.d}[which] = words
				x.r = r
				return x
			}
			expect(withInput(nil, modes), ErrLength)
			expect(withInput(memory[start+1:][:in-wordsOf(op.in)], modes), ErrLength)
			for at := range len(memory) - in {
				isDst := at == start && in == out
				if at+in <= start || at >= start+out || isDst {
					expect(withInput(memory[at:][:in], kernel.Floor), nil)
				} else {
					expect(withInput(memory[at:][:in], modes), ErrOverlap)
				}
			}
		}

		x := valid
		x.div = []uint64{0, 0}
		empty := arguments{m: x.m, div: x.div}
		if op.family == mulDivs && !op.shape.hasD() {
			expect(x, kernel.ErrDivideByZero)
			expect(empty, kernel.ErrDivideByZero)
		}
		x.r, empty.r = modes, modes
		if op.rounds() {
			expect(x, kernel.ErrDomain)
			expect(empty, kernel.ErrDomain)
		}
	})
}

func TestStackArraysStayOnTheStack(t *testing.T) {
	type price int64
	const n, r = 70, kernel.HalfEven
	for s := range everywhere {
		allocs := testing.AllocsPerRun(5, func() {
			var (
				dst, a   [n]price
				words    [n]int64
				dst2, a2 [n]wide.Int128
			)
			for i := range a {
				a[i] = price(i + 1)
				a2[i] = wide.Int128{Lo: 1 << 40, Hi: int64(i / 60)} // the squares of the first overflow 64 bits
			}
			seven := wide.Int128From64(7)
			for _, err := range [...]error{
				MulRatio(dst[:], a[:], 3, 7, r), MulDiv(dst[:], a[:], a[:], 7, r), DivEach(dst[:], a[:], 3, a[:], r),
				MulDivEach(dst[:], a[:], a[:], a[:], r), Sqrt(dst[:], a[:], r), Add(dst[:], a[:], a[:]), Sub(dst[:], a[:], a[:]),
				MulRatio128(dst2[:], a2[:], seven, seven, r), MulDiv128(dst2[:], a2[:], a2[:], seven, r),
				MulDivEach128(dst2[:], a2[:], a2[:], a2[:], r), Sqrt128(dst2[:], a2[:], r),
				Add128(dst2[:], a2[:], a2[:]), Sub128(dst2[:], a2[:], a2[:]), Widen(dst2[:], words[:]), Narrow(words[:], dst2[:]),
			} {
				if err != nil {
					t.Fatal(err)
				}
			}
		})
		if allocs != 0 {
			t.Errorf("%v: %v allocations", s, allocs)
		}
	}
}
