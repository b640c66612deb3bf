package bench

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/holiman/uint256"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
	"lukechampine.com/uint128"
)

func wideCodec[T wide.Integer]() codec[T] {
	return codec[T]{
		func(x *big.Int) T { return must(wide.FromBig[T](x)) },
		func(x T) *big.Int { z, _ := new(big.Int).SetString(fmt.Sprint(x), 10); return z },
	}
}

type (
	u128 = wide.Uint128
	i128 = wide.Int128
	u256 = wide.Uint256
	i256 = wide.Int256
)

var (
	holiman = codec[uint256.Int]{
		func(x *big.Int) uint256.Int { return *uint256.MustFromBig(x) },
		func(x uint256.Int) *big.Int { return x.ToBig() },
	}
	luke = codec[uint128.Uint128]{
		func(x *big.Int) uint128.Uint128 { return uint128.FromBig(new(big.Int).Set(x)) },
		uint128.Uint128.Big,
	}
	// math/big reuses its results' memory, so that it allocates no more than it must.
	mathBig = codec[big.Int]{
		func(x *big.Int) big.Int { return *x },
		func(x big.Int) *big.Int { return &x },
	}
	bigProduct, bigRem big.Int

	bigMulDiv = mathBig.enter("big", func(out []big.Int, in []args[big.Int]) {
		for i := range in {
			out[i].QuoRem(bigProduct.Mul(&in[i].a, &in[i].b), &in[i].d, &bigRem)
		}
	})
	bigSqrt = mathBig.enter("big", func(out []big.Int, in []args[big.Int]) {
		for i := range in {
			out[i].Sqrt(&in[i].a)
		}
	})
)

func holimanMulDiv(chained bool) entrant {
	return holiman.enter("holiman", func(out []uint256.Int, in []args[uint256.Int]) {
		last := &out[0]
		for i := range in {
			x := &in[i]
			if chained {
				x.a[0] |= last[0] & zero
			}
			last, _ = out[i].MulDivOverflow(&x.a, &x.b, &x.d)
		}
	})
}

func holimanSqrt(chained bool) entrant {
	return holiman.enter("holiman", func(out []uint256.Int, in []args[uint256.Int]) {
		last := &out[0]
		for i := range in {
			x := &in[i].a
			if chained {
				x[0] |= last[0] & zero
			}
			last = out[i].Sqrt(x)
		}
	})
}

func BenchmarkWide(b *testing.B) {
	for measure, chained := range measures {
		name := func(op, mode, in string) string {
			return fmt.Sprintf("op=%s/in=%s/mode=%s/measure=%s", op, in, mode, measure)
		}
		// math/big has no cheap way to be chained.
		with := func(big entrant, others ...entrant) []entrant {
			if chained {
				return others
			}
			return append(others, big)
		}
		for _, n := range [][3]int{{128, 120, 127}, {70, 60, 60}} {
			contest(b, name("MulDiv", "u128-floor", sizes(n)), sized(oracle.U128, kernel.Floor, n[0], n[1], n[2]), with(bigMulDiv, holimanMulDiv(chained),
				wideCodec[u128]().enter(ours, func(out []u128, in []args[u128]) {
					var q u128
					for i := range in {
						x := &in[i]
						q, _ = u128{Lo: chain(x.a.Lo, q.Lo, chained), Hi: x.a.Hi}.MulDiv(x.b, x.d, kernel.Floor)
						out[i] = q
					}
				}))...)
		}
		for _, n := range [][3]int{{256, 250, 255}, {100, 90, 60}, {100, 90, 90}, {160, 128, 160}} {
			impl := map[bool]string{true: eachOfOurs, false: ours}[n[0] > 128]
			contest(b, name("MulDiv", "u256-floor", sizes(n)), sized(oracle.U256, kernel.Floor, n[0], n[1], n[2]), with(bigMulDiv, holimanMulDiv(chained),
				wideCodec[u256]().enter(impl, func(out []u256, in []args[u256]) {
					var q u256
					for i := range in {
						a := in[i].a
						a.W0 = chain(a.W0, q.W0, chained)
						q, _ = a.MulDiv(in[i].b, in[i].d, kernel.Floor)
						out[i] = q
					}
				}))...)
		}
		contest(b, name("Sqrt", "u128-floor", "128"), rootOf(128), with(bigSqrt, holimanSqrt(chained),
			wideCodec[u128]().enter(ours, func(out []u128, in []args[u128]) {
				var s u128
				for i := range in {
					s, _ = u128{Lo: chain(in[i].a.Lo, s.Lo, chained), Hi: in[i].a.Hi}.Sqrt(kernel.Floor)
					out[i] = s
				}
			}))...)
		contest(b, name("Sqrt", "u256-floor", "256"), rootOf(256), with(bigSqrt, holimanSqrt(chained),
			wideCodec[u256]().enter(ours, func(out []u256, in []args[u256]) {
				var s u256
				for i := range in {
					a := in[i].a
					a.W3 = chain(a.W3, s.W0, chained)
					s, _ = a.Sqrt(kernel.Floor)
					out[i] = s
				}
			}))...)
	}

	// No peer has a signed, rounded mul-div at these widths.
	contest(b, "op=MulDiv/in=127x120:127/mode=i128-half-even/measure=throughput", sized(oracle.I128, kernel.HalfEven, 127, 120, 127),
		wideCodec[i128]().enter(ours, func(out []i128, in []args[i128]) {
			for i := range in {
				out[i], _ = in[i].a.MulDiv(in[i].b, in[i].d, kernel.HalfEven)
			}
		}))
	contest(b, "op=MulDiv/in=255x250:255/mode=i256-half-even/measure=throughput", sized(oracle.I256, kernel.HalfEven, 255, 250, 255),
		wideCodec[i256]().enter(eachOfOurs, func(out []i256, in []args[i256]) {
			for i := range in {
				out[i], _ = in[i].a.MulDiv(in[i].b, in[i].d, kernel.HalfEven)
			}
		}))

	contest(b, "op=Mul/in=70x50/mode=u128-exact/measure=throughput", sized(oracle.U128, kernel.Exact, 70, 50, 1),
		luke.enter("lukechampine", func(out []uint128.Uint128, in []args[uint128.Uint128]) {
			for i := range in {
				out[i] = in[i].a.Mul(in[i].b)
			}
		}),
		wideCodec[u128]().enter(ours, func(out []u128, in []args[u128]) {
			for i := range in {
				out[i], _ = in[i].a.Mul(in[i].b)
			}
		}))
	contest(b, "op=Mul/in=150x100/mode=u256-exact/measure=throughput", sized(oracle.U256, kernel.Exact, 150, 100, 1),
		holiman.enter("holiman", func(out []uint256.Int, in []args[uint256.Int]) {
			for i := range in {
				out[i].MulOverflow(&in[i].a, &in[i].b)
			}
		}),
		wideCodec[u256]().enter(eachOfOurs, func(out []u256, in []args[u256]) {
			for i := range in {
				out[i], _ = in[i].a.Mul(in[i].b)
			}
		}))
	contest(b, "op=QuoRem/in=128:90/mode=u128-floor/measure=throughput", sized(oracle.U128, kernel.Floor, 128, 1, 90),
		luke.enter("lukechampine", func(out []uint128.Uint128, in []args[uint128.Uint128]) {
			for i := range in {
				out[i], _ = in[i].a.QuoRem(in[i].d)
			}
		}),
		wideCodec[u128]().enter(ours, func(out []u128, in []args[u128]) {
			for i := range in {
				out[i], _, _ = in[i].a.QuoRem(in[i].d)
			}
		}))
	contest(b, "op=QuoRem/in=256:160/mode=u256-floor/measure=throughput", sized(oracle.U256, kernel.Floor, 256, 1, 160),
		holiman.enter("holiman", func(out []uint256.Int, in []args[uint256.Int]) {
			var rem uint256.Int
			for i := range in {
				out[i].DivMod(&in[i].a, &in[i].d, &rem)
			}
		}),
		wideCodec[u256]().enter(eachOfOurs, func(out []u256, in []args[u256]) {
			for i := range in {
				out[i], _, _ = in[i].a.QuoRem(in[i].d)
			}
		}))

	benchModular(b)

	fitsBoth := func(src oracle.Source) problem {
		x := src.Value(oracle.I128)
		return problem{a: x, want: x}
	}
	contest(b, "op=Convert/in=127/mode=i256-to-i128/measure=throughput", fitsBoth,
		enter(ours, wideCodec[i256]().from, wideCodec[i128]().to, func(out []i128, in []args[i256]) {
			for i := range in {
				out[i], _ = wide.Convert[i128](in[i].a)
			}
		}))
	contest(b, "op=Convert/in=127/mode=i128-to-i256/measure=throughput", fitsBoth,
		enter(ours, wideCodec[i128]().from, wideCodec[i256]().to, func(out []i256, in []args[i128]) {
			for i := range in {
				out[i], _ = wide.Convert[i256](in[i].a)
			}
		}))
}

func sizes(n [3]int) string { return fmt.Sprintf("%dx%d:%d", n[0], n[1], n[2]) }

// modular draws a and b of so many bits and a modulus d, and takes the remainder of f(a, b).
func modular(f func(a, b *big.Int) *big.Int, bits, modulusBits int) func(oracle.Source) problem {
	return func(src oracle.Source) problem {
		p := problem{a: src.Bits(bits), b: src.Bits(bits), d: src.Bits(modulusBits)}
		if bits == modulusBits { // as in a field, where operands are reduced already
			p.a, p.b = oracle.Rem(p.a, p.d).Value, oracle.Rem(p.b, p.d).Value
		}
		p.want = oracle.Rem(f(p.a, p.b), p.d).Value
		return p
	}
}

// benchModular takes full words, and sizes like those of token amounts.
func benchModular(b *testing.B) {
	name := func(op string, n [2]int) string {
		return fmt.Sprintf("op=%s/in=%d:%d/mode=u256-floor/measure=throughput", op, n[0], n[1])
	}
	first := func(a, _ *big.Int) *big.Int { return a }
	for _, n := range [][2]int{{256, 160}, {90, 60}} {
		contest(b, name("Rem", n), modular(first, n[0], n[1]),
			holiman.enter("holiman", func(out []uint256.Int, in []args[uint256.Int]) {
				for i := range in {
					out[i].Mod(&in[i].a, &in[i].d)
				}
			}),
			wideCodec[u256]().enter(ours, func(out []u256, in []args[u256]) {
				for i := range in {
					out[i], _ = in[i].a.Rem(in[i].d)
				}
			}))
	}
	for _, n := range [][2]int{{256, 256}, {256, 160}, {90, 60}} {
		contest(b, name("MulMod", n), modular(oracle.Mul, n[0], n[1]),
			holiman.enter("holiman", func(out []uint256.Int, in []args[uint256.Int]) {
				for i := range in {
					out[i].MulMod(&in[i].a, &in[i].b, &in[i].d)
				}
			}),
			wideCodec[u256]().enter(ours, func(out []u256, in []args[u256]) {
				for i := range in {
					out[i], _ = in[i].a.MulMod(in[i].b, in[i].d)
				}
			}))
		contest(b, name("AddMod", n), modular(oracle.Add, n[0], n[1]),
			holiman.enter("holiman", func(out []uint256.Int, in []args[uint256.Int]) {
				for i := range in {
					out[i].AddMod(&in[i].a, &in[i].b, &in[i].d)
				}
			}),
			wideCodec[u256]().enter(ours, func(out []u256, in []args[u256]) {
				for i := range in {
					out[i], _ = in[i].a.AddMod(in[i].b, in[i].d)
				}
			}))
	}
	lesser := func(src oracle.Source) problem {
		x, y := src.Bits(90), src.Bits(90)
		return problem{a: x, b: y, want: slices.MinFunc([]*big.Int{x, y}, (*big.Int).Cmp)}
	}
	contest(b, "op=Min/in=90/mode=u256-exact/measure=throughput", lesser,
		holiman.enter("holiman", func(out []uint256.Int, in []args[uint256.Int]) {
			for i := range in {
				if x := &in[i]; x.b.Lt(&x.a) { // it has no Min
					out[i].Set(&x.b)
				} else {
					out[i].Set(&x.a)
				}
			}
		}),
		wideCodec[u256]().enter(ours, func(out []u256, in []args[u256]) {
			for i := range in {
				out[i] = in[i].a.Min(in[i].b)
			}
		}))
}
