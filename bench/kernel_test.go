package bench

import (
	"math/big"
	"math/bits"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

var (
	u64 = codec[uint64]{oracle.ToWord[uint64], oracle.Word[uint64]}
	i64 = codec[int64]{oracle.ToWord[int64], oracle.Word[int64]}

	// zero is 0, which the compiler does not know. And-ing the last result with it
	// into the next operand makes a dependent chain of the same inputs.
	zero uint64
)

// sized draws a·b/d from operands of exactly these bits, or a constant b and d.
func sized(t oracle.Type, r kernel.Rounding, a, b, d int) func(oracle.Source) problem {
	return func(src oracle.Source) (p problem) {
		for p.want == nil {
			p = problem{a: src.Bits(a), b: src.Bits(b), d: src.Bits(d)}
			if t.Signed && src.N(2) == 0 {
				p.a.Neg(p.a)
			}
			if want := t.MulDiv(p.a, p.b, p.d, r); want.Err == nil {
				p.want = want.Value
			}
		}
		return p
	}
}

func rootOf(bits int) func(oracle.Source) problem {
	return func(src oracle.Source) problem {
		a := src.Bits(bits)
		return problem{a: a, want: new(big.Int).Sqrt(a)}
	}
}

func BenchmarkKernel(b *testing.B) {
	floor, nearest := sized(oracle.U64, kernel.Floor, 60, 60, 62), sized(oracle.I64, kernel.HalfEven, 60, 60, 62)
	contest(b, "op=MulDiv/mode=u64-floor/measure=throughput", floor,
		u64.enter("loop", func(out []uint64, in []args[uint64]) {
			for i, x := range in {
				hi, lo := bits.Mul64(x.a, x.b)
				out[i], _ = bits.Div64(hi, lo, x.d)
			}
		}),
		u64.enter(ours, func(out []uint64, in []args[uint64]) {
			for i, x := range in {
				out[i], _ = kernel.MulDiv(x.a, x.b, x.d, kernel.Floor)
			}
		}),
		bigMulDiv)
	contest(b, "op=MulDiv/mode=u64-floor/measure=latency", floor,
		u64.enter("loop", func(out []uint64, in []args[uint64]) {
			q, mask := uint64(0), zero
			for i, x := range in {
				hi, lo := bits.Mul64(x.a|q&mask, x.b)
				q, _ = bits.Div64(hi, lo, x.d)
				out[i] = q
			}
		}),
		u64.enter(ours, func(out []uint64, in []args[uint64]) {
			q, mask := uint64(0), zero
			for i, x := range in {
				q, _ = kernel.MulDiv(x.a|q&mask, x.b, x.d, kernel.Floor)
				out[i] = q
			}
		}))
	contest(b, "op=MulDiv/mode=i64-half-even/measure=throughput", nearest,
		i64.enter("loop", func(out []int64, in []args[int64]) {
			for i, x := range in {
				hi, lo := bits.Mul64(magnitude(x.a), magnitude(x.b))
				out[i] = evenDiv(hi, lo, magnitude(x.d), (x.a^x.b^x.d)>>63)
			}
		}),
		i64.enter(ours, func(out []int64, in []args[int64]) {
			for i, x := range in {
				out[i], _ = kernel.MulDivInt(x.a, x.b, x.d, kernel.HalfEven)
			}
		}))
	contest(b, "op=MulDiv/mode=i64-half-even/measure=latency", nearest,
		i64.enter("loop", func(out []int64, in []args[int64]) {
			q, mask := int64(0), int64(zero)
			for i, x := range in {
				a := x.a | q&mask
				hi, lo := bits.Mul64(magnitude(a), magnitude(x.b))
				q = evenDiv(hi, lo, magnitude(x.d), (a^x.b^x.d)>>63)
				out[i] = q
			}
		}),
		i64.enter(ours, func(out []int64, in []args[int64]) {
			q, mask := int64(0), int64(zero)
			for i, x := range in {
				q, _ = kernel.MulDivInt(x.a|q&mask, x.b, x.d, kernel.HalfEven)
				out[i] = q
			}
		}))

	oneRatio := func(src oracle.Source) problem {
		p := problem{a: src.Bits(62), b: oracle.Int(1_000_123_457), d: oracle.Pow10(9)}
		p.want = oracle.U64.MulDiv(p.a, p.b, p.d, kernel.Floor).Value
		return p
	}
	for measure, chained := range measures {
		contest(b, "op=Ratio/mode=u64-floor/measure="+measure, oneRatio,
			u64.enter("loop", func(out []uint64, in []args[uint64]) {
				var q uint64
				for i, x := range in {
					hi, lo := bits.Mul64(chain(x.a, q, chained), x.b)
					q, _ = bits.Div64(hi, lo, x.d)
					out[i] = q
				}
			}),
			u64.enter(ours, func(out []uint64, in []args[uint64]) {
				q, ratio := uint64(0), must(kernel.NewRatio(in[0].b, in[0].d))
				for i, x := range in {
					q, _ = ratio.Mul(chain(x.a, q, chained), kernel.Floor)
					out[i] = q
				}
			}))
		contest(b, "op=Sqrt/mode=u64-floor/measure="+measure, rootOf(63),
			u64.enter("loop", func(out []uint64, in []args[uint64]) {
				var s uint64
				for i, x := range in {
					s = floorSqrt(chain(x.a, s, chained))
					out[i] = s
				}
			}),
			u64.enter(ours, func(out []uint64, in []args[uint64]) {
				var s uint64
				for i, x := range in {
					s = kernel.Isqrt(chain(x.a, s, chained))
					out[i] = s
				}
			}))
	}
}

// measures yields each way to measure, and whether it chains its values.
func measures(yield func(name string, chained bool) bool) {
	_ = yield("throughput", false) && yield("latency", true)
}

// chain returns x, which waits for last if the measure is chained.
func chain(x, last uint64, chained bool) uint64 {
	if chained {
		x |= last & zero
	}
	return x
}
