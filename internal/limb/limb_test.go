package limb

import (
	"flag"
	"fmt"
	"math"
	"math/big"
	"testing"
	"unsafe"

	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/check/floatmode"
	"github.com/widemath/widemath/internal/check/guarded"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

var roundsFlag = flag.Int("rounds", 240, "how many blocks to draw")

// A trial is a block of drawn rows.
type trial struct {
	*testing.T
	*Work
	oracle.Source
	about string
}

// eachTrial runs a test on every backend, in each rounding mode of the floating-point unit.
func eachTrial(t *testing.T, test func(b trial)) {
	rounds := *roundsFlag
	if testing.Short() {
		rounds /= 10
	}
	var arena block.Arena
	for backend := range isa.Each {
		for mode := range floatmode.Each {
			for seed := int(mode); seed < rounds; seed += 4 {
				w := new(Work)
				arena.Reset()
				w.Start(backend, &arena, 32*(1+seed%3/2))
				test(trial{T: t, Work: w, Source: oracle.NewSource(uint64(seed)), about: fmt.Sprint(backend, ", floats rounded ", mode, ", seed ", seed)})
			}
		}
	}
}

// length draws a size of up to so many bits. Most are where the count of limbs changes.
func (b trial) length(most int) int {
	if b.N(4) == 0 {
		return b.N(most + 1)
	}
	limbs := 1 + b.N(4)
	if b.N(4) == 0 {
		limbs = 1 + b.N(mostLimbs)
	}
	return min(radixBits*limbs+1-b.N(6), most)
}

// value draws a magnitude below 2^bits with either sign. Half its limbs are awkward ones.
func (b trial) value(bits int) *big.Int {
	x := new(big.Int)
	awkward := []int64{0, 1, -1, radix / 2, -radix / 2, radix/2 - 1, 1 - radix/2}
	same := awkward[b.N(len(awkward))]
	for range limbsFor(bits) {
		limb := []int64{int64(b.Uint64()) >> 16, awkward[b.N(len(awkward))], same, same}[b.N(4)]
		x.Lsh(x, radixBits).Add(x, oracle.Int(limb))
	}
	switch x.Mod(x, oracle.Pow2(bits)); b.N(8) {
	case 0:
		x.Sub(oracle.Pow2(bits), oracle.Int(1))
	case 1:
		x.Rsh(x, uint(b.N(bits+1)))
	}
	if b.N(2) == 0 {
		x.Neg(x)
	}
	return x
}

// column draws a value for each row, and now and then one for all.
func (b trial) column(bits int) []*big.Int {
	values, constant := make([]*big.Int, b.n), b.N(5) == 0
	for i := range values {
		values[i] = values[0]
		if i == 0 || !constant {
			values[i] = b.value(bits)
		}
	}
	return values
}

func (b trial) constant(x *big.Int, bits int) Number {
	var words []uint64
	for rest := new(big.Int).Abs(x); rest.Sign() > 0; rest.Rsh(rest, 64) {
		words = append(words, oracle.ToWord[uint64](rest))
	}
	return b.Constant(words, x.Sign() < 0, bits)
}

// number returns values as limbs, and checks them.
func (b trial) number(values []*big.Int, bits int) *Number {
	z := b.constant(values[0], bits)
	if values[0] != values[1] {
		z = b.fresh(bits)
		for i, x := range values {
			row := b.constant(x, bits)
			for k, limb := range row.scalars() {
				b.plane(&z, k)[i] = b.encode(limb)
			}
			b.Floats(&z)[i] = *row.approx
		}
	}
	b.check("a constant", &z, func(i int) *big.Int { return values[i] })
	return &z
}

// check compares each row with its value, and holds it to all that a Number promises.
func (b trial) check(what string, x *Number, want func(row int) *big.Int) {
	b.Helper()
	planes := make([][]int64, x.count())
	for k := range planes {
		planes[k] = b.plane(x, k)
	}
	for i, approx := range b.Floats(x) {
		got, balanced := new(big.Int), true
		for k := range planes {
			limb := b.decode(planes[len(planes)-1-k][i])
			got.Lsh(got, radixBits).Add(got, oracle.Int(limb))
			balanced = balanced && max(limb, -limb) <= radix/2
		}
		if got.Cmp(want(i)) != 0 || !balanced || got.BitLen() > x.Bits {
			b.Fatalf("%s: %s, row %d: got %v in %d bits (balanced: %v), want %v", b.about, what, i, got, x.Bits, balanced, want(i))
		}
		scaled := new(big.Float).SetMantExp(big.NewFloat(approx), x.shift())
		whole, _ := scaled.Int(nil)
		off := oracle.Mul(oracle.Sub(whole, got), oracle.Pow2(52+10))
		if !scaled.IsInt() || off.CmpAbs(oracle.Mul(got, oracle.Int(2<<10+1))) > 0 {
			b.Fatalf("%s: %s, row %d: %v is over two steps from %v", b.about, what, i, scaled, got)
		}
	}
}

func TestSumsAndProducts(t *testing.T) {
	eachTrial(t, func(b trial) {
		xBits, yBits := b.length(MostBits), b.length(MostBits)
		if b.N(20) == 0 { // the most terms that a column can have
			xBits, yBits = MostBits/2, MostBits/2
		}
		xs, ys, first := b.column(xBits), b.column(yBits), new(block.Mask)
		x, y := b.number(xs, xBits), b.number(ys, yBits)
		first[0] = b.Uint64() >> (64 - b.n)

		z, ok := b.Mul(x, y)
		if ok != (xBits+yBits <= MostBits) {
			t.Fatalf("%s: Mul of %d and %d bits reports %v", b.about, xBits, yBits, ok)
		} else if ok {
			b.check("Mul", &z, func(i int) *big.Int { return oracle.Mul(xs[i], ys[i]) })
			b.Measure(&z)
			b.check("Measure", &z, func(i int) *big.Int { return oracle.Mul(xs[i], ys[i]) })
		}
		for _, sign := range []int64{1, -1} {
			if z, ok = b.Add(x, y, sign); ok != (max(xBits, yBits) < MostBits) {
				t.Fatalf("%s: Add of %d and %d bits reports %v", b.about, xBits, yBits, ok)
			} else if ok {
				b.check("Add", &z, func(i int) *big.Int { return oracle.Add(xs[i], oracle.Mul(ys[i], oracle.Int(sign))) })
			}
		}
		z = b.Select(x, y, first)
		b.check("Select", &z, func(i int) *big.Int { return map[bool]*big.Int{true: xs[i], false: ys[i]}[first.Has(i)] })
	})
}

// Most rows lie on a boundary of some mode, or next to one.
func TestQuotients(t *testing.T) {
	eachTrial(t, func(b trial) {
		qBits := b.length(bounds.QuotientBits - 2)
		dBits := max(b.length(MostBits-qBits-3), 1)
		ns, ds := b.column(qBits+1), b.column(dBits)
		for i := range ns {
			if ds[i].Sign() == 0 {
				ds[i].SetInt64(-1)
			}
			n := oracle.Mul(ns[i], ds[i])
			ns[i] = []*big.Int{n.Rsh(n, 1), b.Near(n), oracle.Add(n, b.value(ds[i].BitLen()))}[b.N(3)]
		}
		n, d := b.number(ns, qBits+dBits+2), b.number(ds, dBits)
		room := oracle.Type{Bits: MostBits, Signed: true}
		for _, r := range oracle.Modes {
			var inexact *block.Mask
			if rules[r].boundary == 0 {
				inexact = new(block.Mask)
			}
			q, ok := b.Quotient(n, d, r, inexact)
			if !ok && n.shift() == 0 {
				t.Fatalf("%s: a quotient of %d bits was declined", b.about, qBits)
			} else if !ok {
				return
			}
			for i := 0; i < b.n && inexact != nil; i++ {
				if inexact.Has(i) != (room.Quo(ns[i], ds[i], kernel.Exact).Err != nil) {
					t.Fatalf("%s: %v / %v is marked wrongly", b.about, ns[i], ds[i])
				}
			}
			if r != kernel.Exact || inexact.Empty() {
				b.check(fmt.Sprint("Quotient by ", r), &q, func(i int) *big.Int { return room.Quo(ns[i], ds[i], r).Value })
			}
		}
	})
}

func TestQuotientsAtTheLimits(t *testing.T) {
	eachTrial(t, func(b trial) {
		sizes := []int{1, 900, FloatBits, FloatBits + 1, 1100, MostBits - radixBits, MostBits - 1, MostBits}
		nBits, dBits := sizes[b.N(len(sizes))], sizes[b.N(len(sizes))]
		ns, ds := b.column(nBits), b.column(dBits)
		for _, d := range ds {
			if d.Sign() == 0 {
				d.SetInt64(1)
			}
		}
		if q, ok := b.Quotient(b.number(ns, nBits), b.number(ds, dBits), kernel.Away, nil); ok {
			room := oracle.Type{Bits: MostBits + 2, Signed: true}
			b.check("Quotient", &q, func(i int) *big.Int { return room.Quo(ns[i], ds[i], kernel.Away).Value })
		}
	})
}

// The words lie against an unmapped page.
func TestSplitAndJoin(t *testing.T) {
	page := guarded.Page(t)
	eachTrial(t, func(b trial) {
		for _, from := range oracle.Types {
			words, bits := from.Bits/64, b.length(from.Bits)
			values := b.column(bits)
			src := page[len(page)-words*b.n:]
			for i := range values {
				values[i] = from.Clamp(values[i])
				for k := range words {
					src[words*i+k] = oracle.ToWord[uint64](new(big.Int).Rsh(values[i], uint(64*k)))
				}
			}
			x := b.Split(&block.As[int64](src, 1)[0], words, from.Signed, bits)
			b.check(fmt.Sprint("Split of ", from), &x, func(i int) *big.Int { return values[i] })

			narrow, pairs := block.As[int64](page[len(page)-b.n:], b.n), make([]wide.Int128, b.n)
			for i := 0; i < b.n && bits < 128; i++ {
				if i == 0 {
					b.Join64(narrow, &x)
					b.Join128(pairs, &x)
				}
				if pairs[i].Big().Cmp(values[i]) != 0 || bits < 64 && narrow[i] != values[i].Int64() {
					t.Fatalf("%s: %v joins to %v and %v", b.about, values[i], narrow[i], pairs[i])
				}
			}
		}
	})
}

func TestJoin256(t *testing.T) {
	eachTrial(t, func(b trial) {
		bits := []int{255, 256, 257, 261, 290, 1000}[b.N(6)]
		values := b.column(bits)
		for i := 2; i < b.n && values[0] != values[1]; i += 2 {
			values[i] = b.Near(oracle.Mul(oracle.Pow2(min([]int{255, 256, 288}[b.N(3)], bits-1)), oracle.Int(int64(b.N(3)-1))))
		}
		got, beyond := make([]wide.Int256, b.n), map[int]bool{}
		b.Join256(got, b.number(values, bits), func(row int, fitsUnsigned bool) { beyond[row] = fitsUnsigned })
		for i, x := range values {
			fitsUnsigned, isBeyond := beyond[i]
			if isBeyond == oracle.I256.Holds(x) || isBeyond && fitsUnsigned != oracle.U256.Holds(x) || got[i].Big().Cmp(oracle.I256.Wrap(x)) != 0 {
				t.Fatalf("%s: %v joins to %v, %v, %v", b.about, x, got[i], isBeyond, fitsUnsigned)
			}
		}
	})
}

// tools/asmgen has these offsets.
func TestLayoutOfAnInstruction(t *testing.T) {
	var in instruction
	got := [...]uintptr{unsafe.Offsetof(in.kind), unsafe.Offsetof(in.x), unsafe.Offsetof(in.y), unsafe.Offsetof(in.multiplier), unsafe.Sizeof(in)}
	if math.MaxInt == math.MaxInt64 && got != [...]uintptr{0, 8, 16, 24, 32} {
		t.Errorf("the offsets and the size are %v", got)
	}
}
