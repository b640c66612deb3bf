package widemath

import (
	"errors"
	"flag"
	"slices"
	"testing"
	"unsafe"

	"github.com/widemath/widemath/internal/check/guarded"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

var rounds = flag.Int("rounds", 24, "seeded calls for each operation, type and mode")

func TestSeeded(t *testing.T) {
	t.Run("uint64", testSeeded[uint64])
	t.Run("int64", testSeeded[int64])
}

func testSeeded[T Word](t *testing.T) {
	src, count := oracle.NewSource(2), *rounds
	if testing.Short() {
		count /= 4
	}
	for op := range opSub + 1 {
		for _, r := range oracle.Modes {
			for round := range count {
				// Beside the full range, sizes on either side of where paths change.
				c := draw[T](src, op, r, []int{64, 64, 64, 52, 51, 37}[round%6], 80)
				good, _ := c.split()
				clean := c.keep(good)
				everywhere(func(setup string) {
					c.checkApart(t, setup)
					clean.checkApart(t, setup)
				})
			}
		}
	}
}

// Divisors on both sides of each bound that picks a routine.
func TestDivisorClasses(t *testing.T) {
	src := oracle.NewSource(3)
	for _, bound := range []uint64{2, 1 << 12, 1 << 35, 1 << 36, 1 << 51, 1 << 63, 15 << 60, 1<<64 - 1<<32, 1<<64 - 2} {
		for d := bound - 1; d != bound+2; d++ {
			testDivisor(t, src, d)
			testDivisor(t, src, int64(d))
		}
	}
}

func testDivisor[T Word](t *testing.T, src oracle.Source, d T) {
	typ := oracle.WordType[T]()
	for op := range opMulDivEach + 1 {
		for _, r := range oracle.Modes {
			b := src.Value(typ)
			c := call[T]{op: op, r: r, m: oracle.ToWord[T](b), div: d}
			for range 40 {
				c.push(oracle.ToWord[T](src.Factor(typ, b, oracle.Word(d))), c.m, d)
			}
			good, _ := c.split()
			c = c.keep(append(good, 0, 1, 2, 3))
			everywhere(func(setup string) { c.checkApart(t, setup) })
		}
	}
}

// Slices whose operands all have one length in bits, so that whole bundles take
// a shortcut or are turned away from it by a single operand.
func TestOperandSizes(t *testing.T) {
	t.Run("uint64", testOperandSizes[uint64])
	t.Run("int64", testOperandSizes[int64])
}

func testOperandSizes[T Word](t *testing.T) {
	src := oracle.NewSource(7)
	sized := func(bits int) T {
		x := oracle.ToWord[T](src.Bits(bits))
		if signed[T]() && src.N(2) == 0 {
			return -x
		}
		return x
	}
	sizes := []int{2, 36, 50, 51, 52, 53, 64}
	for op := range opMulDivEach + 1 {
		for _, a := range sizes {
			for _, b := range sizes {
				for _, d := range sizes {
					c := call[T]{op: op, r: []kernel.Rounding{kernel.Floor, src.Mode()}[src.N(2)], m: sized(b), div: sized(d)}
					for range 36 {
						c.push(sized(a), sized(b), sized(d))
					}
					everywhere(func(setup string) { c.checkApart(t, setup) })
				}
			}
		}
	}
}

// A routine may stop anywhere and the answer still comes out, from a slower tier.
// So this test alone shows that each takes ordinary work, whatever the mode and sign.
func TestRoutinesFinishOrdinaryWork(t *testing.T) {
	everywhere(func(setup string) {
		for op := range opSub + 1 {
			for _, r := range oracle.Modes {
				for _, d := range []int64{1e9, 1e15} {
					testFinishes(t, setup, op, r, uint64(d), 1)
					testFinishes(t, setup, op, r, d, -1)
					testFinishes(t, setup, op, r, -d, -1)
				}
			}
		}
	})
}

func testFinishes[T Word](t *testing.T, setup string, op operation, r kernel.Rounding, d, sign T) {
	const n = 96
	c := call[T]{op: op, r: r, m: d, div: d}
	for i := T(1); i <= n; i++ {
		a, b := i*i, d
		if op != opSqrt && i%3 == 0 {
			a *= sign
		}
		if op == opSub {
			b = 1
		}
		if r != kernel.Exact {
			b -= i % 2
		}
		c.push(a, b, d)
	}
	dst := make([]T, n)
	j := job{dst: first(dst), a: first(c.a), m: uint64(c.m)}
	if op != opMulRatio && op != opDivEach && op != opSqrt {
		j.b, j.m = first(c.b), 0
	}
	if op <= opMulDiv {
		j.div = uint64(d)
	} else if op <= opMulDivEach {
		j.d = first(c.d)
	}
	if err := j.run(op, signed[T](), r, n); err != nil {
		t.Fatal(err)
	}
	var plan scalarPlan
	if !plan.prepare(&j, n) || j.scalar(&plan, 0, n) != n {
		t.Errorf("%s: the scalar routine stopped", c.describe(setup, 0))
	}
	if Backend() != "generic" && (j.prepareVector() == 0 || j.vector(0, n) != n) {
		t.Errorf("%s: the vector routine stopped", c.describe(setup, 0))
	}
}

// A multiplier of 1 has a routine of its own, for a range of divisors.
func TestPlainDivision(t *testing.T) {
	t.Run("uint64", testPlainDivision[uint64])
	t.Run("int64", testPlainDivision[int64])
}

func testPlainDivision[T Word](t *testing.T) {
	src := oracle.NewSource(9)
	for _, bits := range []int{15, 16, 17, 36, 50, 51} {
		for _, d := range []T{1<<bits - 1, 1 << bits, 1<<bits + 2, T(src.Bits(bits).Uint64())} {
			for _, r := range oracle.Modes {
				c := call[T]{op: opMulRatio, r: r, m: 1, div: d}
				for i := range uint64(72) {
					multiple := T([]uint64{src.Uint64(), ^i, 1<<63 - 36 + i, src.Uint64() >> (i % 64)}[i%4]) / d * d
					c.push(multiple+T(src.N(2))*(d/2)+T(src.N(4)%3)-T(src.N(2)), 1, d)
				}
				good, _ := c.split()
				everywhere(func(setup string) {
					c.checkApart(t, setup)
					c.keep(good).checkApart(t, setup)
				})
			}
		}
	}
}

func TestGuardPages(t *testing.T) {
	t.Run("uint64", testGuardPages[uint64])
	t.Run("int64", testGuardPages[int64])
}

func testGuardPages[T Word](t *testing.T) {
	src := oracle.NewSource(4)
	var pages [4][]T
	for i := range pages {
		page := guarded.Page(t)
		pages[i] = unsafe.Slice((*T)(unsafe.Pointer(&page[0])), len(page))
	}
	for op := range opSub + 1 {
		for n := range 100 {
			c := drawGood[T](src, op, src.Mode(), []int{64, 50, 30}[n%3], n)
			for _, at := range []int{0, len(pages[0]) - n} {
				dst, a, b, d := pages[0][at:at+n], pages[1][at:at+n], pages[2][at:at+n], pages[3][at:at+n]
				copy(a, c.a)
				copy(b, c.b)
				copy(d, c.d)
				everywhere(func(setup string) {
					clear(pages[0])
					c.check(t, setup, dst, a, b, d)
					clear(dst)
					if slices.ContainsFunc(pages[0], func(x T) bool { return x != 0 }) {
						t.Fatalf("%s: %s of %d elements wrote outside dst", setup, opNames[op], n)
					}
				})
			}
		}
	}
}

func TestInPlace(t *testing.T) {
	src := oracle.NewSource(5)
	for op := range opSub + 1 {
		for _, r := range oracle.Modes {
			c := draw[int64](src, op, r, []int{64, 50}[r%2], 70)
			everywhere(func(setup string) {
				for which := range 3 {
					in := [3][]int64{slices.Clone(c.a), slices.Clone(c.b), slices.Clone(c.d)}
					c.check(t, setup, in[which], in[0], in[1], in[2])
				}
			})
		}
	}
}

// One failure among good elements, at every position of a few bundles and on
// both sides of a chunk's end.
func TestFailurePosition(t *testing.T) {
	src := oracle.NewSource(6)
	for op := range opSub + 1 {
		for _, n := range []int{70, 2*chunk + 9} {
			c := call[int64]{op: op, r: kernel.Exact, m: 3, div: 2}
			for range 8 {
				x := int64(src.N(1 << 12))
				c.push(4*x*x, 3, 2)
			}
			c.push(-1<<63+1, map[bool]int64{true: 3, false: -3}[op == opSub], 2)
			positions := []int{chunk - 1, chunk, n - 1}
			if n < chunk {
				positions = nil
				for i := range n {
					positions = append(positions, i)
				}
			}
			for _, at := range positions {
				indices := slices.Repeat([]int{0, 1, 2, 3, 4, 5, 6, 7}, n)[:n]
				indices[at] = 8
				k := c.keep(indices)
				if k.want[at].Err == nil {
					t.Fatal("the planted element does not fail")
				}
				everywhere(func(setup string) { k.checkApart(t, setup) })
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	memory := slices.Repeat([]uint64{7}, 64)
	dst, other := memory[16:32], memory[48:]
	expect := func(what string, err, want error) {
		t.Helper()
		if _, indexed := errors.AsType[*IndexError](err); indexed || !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", what, err, want)
		}
		if slices.ContainsFunc(memory, func(x uint64) bool { return x != 7 }) {
			t.Fatalf("%s wrote before refusing", what)
		}
	}
	reads := [...][]int{{0}, {0, 1}, {0, 2}, {0, 1, 2}, {0}, {0, 1}, {0, 1}}
	for op := range opSub + 1 {
		c := call[uint64]{op: op, r: kernel.Floor, m: 5, div: 3}
		for _, which := range reads[op] {
			for _, bad := range []struct {
				in   []uint64
				want error
			}{{other[1:], ErrLength}, {nil, ErrLength}, {memory[1:17], ErrOverlap}, {memory[31:47], ErrOverlap}, {memory[17:33], ErrOverlap}} {
				in := [3][]uint64{other, other, other}
				in[which] = bad.in
				expect(opNames[op], c.invoke(dst, in[0], in[1], in[2]), bad.want)
			}
		}
		if c.div = 0; op <= opMulDiv {
			expect(opNames[op], c.invoke(dst, other, other, other), kernel.ErrDivideByZero)
			expect(opNames[op], c.invoke(nil, nil, nil, nil), kernel.ErrDivideByZero)
		}
		if c.r = 8; op <= opSqrt {
			expect(opNames[op], c.invoke(dst, other, other, other), kernel.ErrDomain)
		}
	}
	if err := Add(dst, memory[:16], memory[32:48]); err != nil {
		t.Errorf("slices that only touch are refused: %v", err)
	}
}

func TestStackArraysStayOnTheStack(t *testing.T) {
	type price int64
	everywhere(func(setup string) {
		allocs := testing.AllocsPerRun(5, func() {
			var dst, a [40]price
			for i := range a {
				a[i] = price(i + 1)
			}
			r := kernel.HalfEven
			for _, err := range [...]error{
				MulRatio(dst[:], a[:], 3, 7, r), MulDiv(dst[:], a[:], a[:], 7, r), DivEach(dst[:], a[:], 3, a[:], r),
				MulDivEach(dst[:], a[:], a[:], a[:], r), Sqrt(dst[:], a[:], r), Add(dst[:], a[:], a[:]), Sub(dst[:], a[:], a[:]),
			} {
				if err != nil {
					t.Fatal(err)
				}
			}
		})
		if allocs != 0 {
			t.Errorf("%s: %v allocations", setup, allocs)
		}
	})
}

// Every backend, the generic one included, is held to math/big, and so to each other.
func FuzzElementwise(f *testing.F) {
	f.Add(uint8(opMulDiv), uint8(kernel.HalfEven), uint64(5), uint64(1<<40), uint64(1e9), uint64(1))
	f.Add(uint8(opMulDivEach), uint8(kernel.Ceil), uint64(1<<63), uint64(1<<64-1), uint64(1<<64-1), uint64(0))
	f.Fuzz(func(t *testing.T, op, r uint8, a, b, d, step uint64) {
		fuzzCall(t, operation(op%7), kernel.Rounding(r%8), a, b, d, step)
		fuzzCall(t, operation(op%7), kernel.Rounding(r%8), int64(a), int64(b), int64(d), int64(step))
	})
}

func fuzzCall[T Word](t *testing.T, op operation, r kernel.Rounding, a, b, d, step T) {
	if d == 0 && op <= opMulDiv {
		d = 1
	}
	c := call[T]{op: op, r: r, m: b, div: d}
	for i := T(0); i < 37; i++ {
		c.push(a+i*step, b-i/8, d+i%2*step)
	}
	everywhere(func(setup string) { c.checkApart(t, setup) })
}
