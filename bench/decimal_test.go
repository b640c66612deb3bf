package bench

import (
	"fmt"
	"math/big"
	"testing"

	cosmos "cosmossdk.io/math"
	govalues "github.com/govalues/decimal"
	"github.com/quagmt/udecimal"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	shopspring "github.com/shopspring/decimal"
)

const even = kernel.HalfEven

// textCodec converts between units at a scale and a library's decimals, through text.
func textCodec[T fmt.Stringer](scale int, parse func(string) (T, error)) codec[T] {
	return codec[T]{
		func(units *big.Int) T { return must(parse(texts(scale).from(units))) },
		func(x T) *big.Int { return texts(scale).to(x.String()) },
	}
}

func texts(scale int) codec[string] {
	return codec[string]{
		func(units *big.Int) string { return oracle.Decimal{Units: units, Scale: scale}.String() },
		func(text string) *big.Int { return oracle.I256.Parse(text, scale, even).Value },
	}
}

// between draws a decimal with every digit random, from low up to high.
func between(src oracle.Source, low, high float64, scale int) oracle.Decimal {
	from, span := oracle.Int(int64(low*1e6)), oracle.Int(int64((high-low)*1e6))
	finer := oracle.Pow10(scale - 6)
	return oracle.Decimal{Units: oracle.Add(oracle.Mul(from, finer), new(big.Int).Mod(src.Bits(200), oracle.Mul(span, finer))), Scale: scale}
}

// trades draws operands like 51234.123456 and 512.654321.
func trades(scale int, want func(x, y oracle.Decimal) oracle.Result) func(oracle.Source) problem {
	return func(src oracle.Source) problem {
		x, y := between(src, 10_000, 100_000, scale), between(src, 100, 1000, scale)
		return problem{a: x.Units, b: y.Units, want: want(x, y).Value, loose: scale == 18}
	}
}

func ourMul[T fixed.Integer](impl string, s fixed.Scale) entrant {
	return textCodec(int(s), fixed.ParseExact[T]).enter(impl, func(out []fixed.Decimal[T], in []args[fixed.Decimal[T]]) {
		for i := range in {
			out[i], _ = in[i].a.Mul(in[i].b, s, even)
		}
	})
}

func ourDiv[T fixed.Integer](impl string, s fixed.Scale) entrant {
	return textCodec(int(s), fixed.ParseExact[T]).enter(impl, func(out []fixed.Decimal[T], in []args[fixed.Decimal[T]]) {
		for i := range in {
			out[i], _ = in[i].a.Div(in[i].b, s, even)
		}
	})
}

func ourSqrt[T fixed.Integer](impl string, s fixed.Scale) entrant {
	return textCodec(int(s), fixed.ParseExact[T]).enter(impl, func(out []fixed.Decimal[T], in []args[fixed.Decimal[T]]) {
		for i := range in {
			out[i], _ = in[i].a.Sqrt(s, even)
		}
	})
}

// Each library multiplies or divides, and rounds half-even to the operands' scale.
func BenchmarkDecimal(b *testing.B) {
	for _, scale := range []int{6, 18} {
		s, name := fixed.Scale(scale), func(op string) string { return fmt.Sprintf("op=%s/scale=%d", op, scale) }
		u, g, shop := textCodec(scale, udecimal.Parse), textCodec(scale, govalues.Parse), textCodec(scale, shopspring.NewFromString)
		mul := []entrant{
			u.enter("udecimal", func(out []udecimal.Decimal, in []args[udecimal.Decimal]) {
				for i := range in {
					out[i] = in[i].a.Mul(in[i].b).RoundBank(uint8(s))
				}
			}),
			shop.enter("shopspring", func(out []shopspring.Decimal, in []args[shopspring.Decimal]) {
				for i := range in {
					out[i] = in[i].a.Mul(in[i].b).RoundBank(int32(s))
				}
			}),
		}
		div := []entrant{
			u.enter("udecimal", func(out []udecimal.Decimal, in []args[udecimal.Decimal]) {
				for i := range in {
					q, _ := in[i].a.Div(in[i].b)
					out[i] = q.RoundBank(uint8(s))
				}
			}),
			shop.enter("shopspring", func(out []shopspring.Decimal, in []args[shopspring.Decimal]) {
				for i := range in {
					out[i] = in[i].a.DivRound(in[i].b, int32(s))
				}
			}),
		}
		sqrt := []entrant{u.enter("udecimal", func(out []udecimal.Decimal, in []args[udecimal.Decimal]) {
			for i := range in {
				root, _ := in[i].a.Sqrt()
				out[i] = root.RoundBank(uint8(s))
			}
		})}
		if scale == 6 { // govalues holds 19 digits, and cosmos has 18 decimals
			mul = append(mul, g.enter("govalues", func(out []govalues.Decimal, in []args[govalues.Decimal]) {
				for i := range in {
					p, _ := in[i].a.Mul(in[i].b)
					out[i] = p.Round(scale)
				}
			}), ourMul[int64](ours, s), ourMul[i128](ours+"-i128", s))
			div = append(div, g.enter("govalues", func(out []govalues.Decimal, in []args[govalues.Decimal]) {
				for i := range in {
					q, _ := in[i].a.Quo(in[i].b)
					out[i] = q.Round(scale)
				}
			}), ourDiv[int64](ours, s), ourDiv[i128](ours+"-i128", s))
			sqrt = append(sqrt, ourSqrt[int64](ours, s), ourSqrt[i128](ours+"-i128", s))
		} else {
			// The 256-bit loops are written out. The compiler copies their operands more
			// often than in a generic loop, and that is what most callers get.
			type wad = fixed.Decimal[u256]
			c, w := textCodec(scale, cosmos.LegacyNewDecFromStr), textCodec(scale, fixed.ParseExact[u256])
			mul = append(mul, c.enter("cosmos", func(out []cosmos.LegacyDec, in []args[cosmos.LegacyDec]) {
				for i := range in {
					out[i] = in[i].a.Mul(in[i].b)
				}
			}), ourMul[i128](ours+"-i128", s), w.enter(ours+"-u256", func(out []wad, in []args[wad]) {
				for i := range in {
					out[i], _ = in[i].a.Mul(in[i].b, s, even)
				}
			}))
			div = append(div, c.enter("cosmos", func(out []cosmos.LegacyDec, in []args[cosmos.LegacyDec]) {
				for i := range in {
					out[i] = in[i].a.Quo(in[i].b)
				}
			}), ourDiv[i128](ours+"-i128", s), w.enter(ours+"-u256", func(out []wad, in []args[wad]) {
				for i := range in {
					out[i], _ = in[i].a.Div(in[i].b, s, even)
				}
			}))
			sqrt = append(sqrt, c.enter("cosmos", func(out []cosmos.LegacyDec, in []args[cosmos.LegacyDec]) {
				for i := range in {
					out[i], _ = in[i].a.ApproxSqrt()
				}
			}), ourSqrt[i128](ours+"-i128", s), w.enter(ours+"-u256", func(out []wad, in []args[wad]) {
				for i := range in {
					out[i], _ = in[i].a.Sqrt(s, even)
				}
			}))
		}
		mul, div = append(mul, typedMul[scale]...), append(div, typedDiv[scale]...)
		typ := oracle.I256
		contest(b, name("Mul"), trades(scale, func(x, y oracle.Decimal) oracle.Result { return typ.DecimalMul(x, y, scale, even) }), mul...)
		contest(b, name("Div"), trades(scale, func(x, y oracle.Decimal) oracle.Result { return typ.DecimalDiv(x, y, scale, even) }), div...)
		contest(b, name("Sqrt"), trades(scale, func(x, _ oracle.Decimal) oracle.Result { return typ.DecimalSqrt(x, scale, even) }), sqrt...)
	}
	benchAdd(b)
	benchCompare(b)
	benchFloat(b)
	benchText(b)
	benchTranscendental(b)
}

func benchText(b *testing.B) {
	same := func(x, _ oracle.Decimal) oracle.Result { return oracle.Result{Value: x.Units} }
	text, u, g := texts(6), textCodec(6, udecimal.Parse), textCodec(6, govalues.Parse)
	shop, our := textCodec(6, shopspring.NewFromString), textCodec(6, fixed.ParseExact[int64])
	contest(b, "op=Parse/scale=6", trades(6, same),
		enter("udecimal", text.from, u.to, func(out []udecimal.Decimal, in []args[string]) {
			for i := range in {
				out[i], _ = udecimal.Parse(in[i].a)
			}
		}),
		enter("shopspring", text.from, shop.to, func(out []shopspring.Decimal, in []args[string]) {
			for i := range in {
				out[i], _ = shopspring.NewFromString(in[i].a)
			}
		}),
		enter("govalues", text.from, g.to, func(out []govalues.Decimal, in []args[string]) {
			for i := range in {
				out[i], _ = govalues.Parse(in[i].a)
			}
		}),
		enter(ours, text.from, our.to, func(out []fixed.Decimal[int64], in []args[string]) {
			for i := range in {
				out[i], _ = fixed.Parse[int64](in[i].a, 6, even)
			}
		}))
	contest(b, "op=String/scale=6", trades(6, same),
		enter("govalues", g.from, text.to, func(out []string, in []args[govalues.Decimal]) {
			for i := range in {
				out[i] = in[i].a.String()
			}
		}),
		enter("udecimal", u.from, text.to, func(out []string, in []args[udecimal.Decimal]) {
			for i := range in {
				out[i] = in[i].a.String()
			}
		}),
		enter("shopspring", shop.from, text.to, func(out []string, in []args[shopspring.Decimal]) {
			for i := range in {
				out[i] = in[i].a.String()
			}
		}),
		enter(ours, our.from, text.to, func(out []string, in []args[fixed.Decimal[int64]]) {
			for i := range in {
				out[i] = in[i].a.String()
			}
		}))
	written := func(b []byte) *big.Int { return text.to(string(b)) }
	contest(b, "op=AppendText/scale=6", trades(6, same), // each buffer is used again
		enter("udecimal", u.from, written, func(out [][]byte, in []args[udecimal.Decimal]) {
			for i := range in {
				out[i], _ = in[i].a.AppendText(out[i][:0])
			}
		}),
		enter(ours, our.from, written, func(out [][]byte, in []args[fixed.Decimal[int64]]) {
			for i := range in {
				out[i], _ = in[i].a.AppendText(out[i][:0])
			}
		}))

	text, u = texts(18), textCodec(18, udecimal.Parse)
	w := textCodec(18, fixed.ParseExact[i128])
	contest(b, "op=Parse/scale=18", trades(18, same),
		enter("udecimal", text.from, u.to, func(out []udecimal.Decimal, in []args[string]) {
			for i := range in {
				out[i], _ = udecimal.Parse(in[i].a)
			}
		}),
		enter(ours+"-i128", text.from, w.to, func(out []fixed.Decimal[i128], in []args[string]) {
			for i := range in {
				out[i], _ = fixed.Parse[i128](in[i].a, 18, even)
			}
		}))
	contest(b, "op=String/scale=18", trades(18, same),
		enter("udecimal", u.from, text.to, func(out []string, in []args[udecimal.Decimal]) {
			for i := range in {
				out[i] = in[i].a.String()
			}
		}),
		enter(ours+"-i128", w.from, text.to, func(out []string, in []args[fixed.Decimal[i128]]) {
			for i := range in {
				out[i] = in[i].a.String()
			}
		}))
}

// Results lie between 1 and 10, so that both libraries give 19 digits.
func benchTranscendental(b *testing.B) {
	type ourDecimal = fixed.Decimal[i128]
	run := func(op string, low, high float64, want func(oracle.Decimal, int, kernel.Rounding) oracle.Result,
		theirs func(govalues.Decimal) (govalues.Decimal, error), our func(ourDecimal, fixed.Scale, kernel.Rounding) (ourDecimal, error),
	) {
		contest(b, "op="+op+"/scale=18",
			func(src oracle.Source) problem {
				x := between(src, low, high, 18)
				return problem{a: x.Units, want: want(x, 18, even).Value, loose: true}
			},
			textCodec(18, govalues.Parse).enter("govalues", func(out []govalues.Decimal, in []args[govalues.Decimal]) {
				for i := range in {
					out[i], _ = theirs(in[i].a)
				}
			}),
			textCodec(18, fixed.ParseExact[i128]).enter(ours+"-i128", func(out []ourDecimal, in []args[ourDecimal]) {
				for i := range in {
					out[i], _ = our(in[i].a, fixed.WAD, even)
				}
			}))
	}
	for _, n := range []int{2, 12, 365} {
		run(fmt.Sprint("Pow", n), 1, 1+2/float64(n),
			func(x oracle.Decimal, s int, r kernel.Rounding) oracle.Result {
				return oracle.I128.DecimalPow(x, n, s, r)
			},
			func(x govalues.Decimal) (govalues.Decimal, error) { return x.PowInt(n) },
			func(x ourDecimal, s fixed.Scale, r kernel.Rounding) (ourDecimal, error) { return x.Pow(int64(n), s, r) })
	}
	run("Exp", 0, 2.3, oracle.I128.Exp, govalues.Decimal.Exp, ourDecimal.Exp)
	run("Ln", 3, 10, oracle.I128.Ln, govalues.Decimal.Log, ourDecimal.Ln)
}
