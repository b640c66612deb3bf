package widemath

import (
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
)

// rareCases are mul-divs that the aims meet too seldom for a short run to count on. To find
// another, search longer with a survivor, as in ci/mutants -v -likely -rounds 200 NAME.
var rareCases = map[int][]struct{ a, b, d string }{
	64: {
		// A step down from −2⁵¹ leaves the binade.
		{a: "0x7fffffffde611", b: "0xa783e75f2e", d: "0xa783e75f02"},
		// A tie that a reciprocal in one double misses.
		{a: "0x77f63d16e8e8d", b: "0x7d24f", d: "0x3b3e29da"},
		// A tie whose remainder has no room for a quarter.
		{a: "0x3fffffd", b: "0x3fffffb", d: "0x1fffffc000001e"},
		// Three roundings add up to more than ½.
		{a: "0xfc50292687c7b394", b: "0x1", d: "0x15a6"},
		// A remainder with no low bits.
		{a: "0xe2411e83fabc64e0", b: "0x1", d: "0x4557ec8ad6018"},
		// A remainder of 2⁵¹ is too large for a signed limb.
		{a: "0xa157fffffffff5ea", b: "0x1", d: "0xfffffffffffff"},
		// The least fraction of a small divisor.
		{a: "0xfca168eb98e64a61", b: "0xf23dc4971", d: "0xf67b0e378"},
		// A fraction below 2⁻³⁶.
		{a: "0xfddba4037c1a2d02", b: "0xfca3bed8e", d: "0x10dc1ceb99"},
		// A coarse quotient is too high by over 2¹³.
		{a: "0xebcaadc8143ec41a", b: "0x10d7015200776fa8", d: "0xf8597b63e4d1eba"},
		// A coarse remainder passes 2⁵¹.
		{a: "0x839e2cde25e163f3", b: "0x7ad8abd555", d: "0x3fcedb8dfa"},
		// A remainder of 2⁶³ is too large for a signed word.
		{a: "0x1", b: "0x8000000000000000", d: "0xfffffffffffffcff"},
		// A small remainder plus d passes 2⁶⁴.
		{a: "0xfffffffffffffbdd", b: "0xffffffffffffffc2", d: "0xffffffffffffffc5"},
		// A reciprocal's last correction leaves an unsigned tie.
		{a: "0x9b16f809fdb17f55", b: "0x1047997b6d9e88a8", d: "0x208f32f6db3d1150"},
		// A reciprocal's last correction leaves a signed tie.
		{a: "0x71290719e44c5055", b: "0x106c71c4b0a45436", d: "0x20d8e3896148a86c"},
	},
	128: {
		// The second digit is wrong unless the first one's last correction reduces its remainder.
		{a: "0xf7c67b7261425afaa7be91438c9c4135", b: "0x8147839adf8d97b6", d: "0x818ac57c3b172bff"},
		// The second digit's last correction leaves nothing.
		{a: "0xd2d5844307f062ce", b: "0x218f662f4d1fe09f", d: "0x218f662f4d1fe09f"},
		// A quotient near 2¹⁰² is over 2⁵¹ from the upper part of its estimate.
		{a: "0x75fd02fa1eff0d98c1497343d", b: "0x114ec84a2e5e8053", d: "0x216219eebb396d2"},
		// Only a carry takes the product past 2¹⁹².
		{a: "0xffffffffffffffffffffffffffffffff", b: "0x10000000000000001", d: "0x3"},
		// A remainder has a low word of zero.
		{a: "0x410000000000000001", b: "0x1", d: "0x400000000000000001"},
		// A remainder of 2⁶² is estimated no higher.
		{a: "0x7ffffffffffefee7", b: "0x1c97036b46169d5a1", d: "0x7ffffffffffffffe"},
		// A remainder's estimate errs by over 2⁵⁴.
		{a: "0x75fb761e037e4e60d4c756a1a5", b: "0x148831114aba916", d: "0x2ae7e1aa26fc77109"},
		// A remainder's estimate errs by over 2⁶¹.
		{a: "0x76b59d4924f5a4dcdd5d7c5eef", b: "0x87b232b02797c1d9", d: "0x9aa560af80aa56c77"},
		// A quotient overflows its columns.
		{a: "0xbf6a7312a60a3a2f1d52e4a791", b: "0x9", d: "0x5"},
		// An inverse's product is short by over ¼.
		{a: "0x9f2f216b4fdc9ed331dce6c3a5", b: "0x7eecbf8f155f155b25557b1ee1", d: "0x7cdf6a1dad9dcce59597630d6a"},
		// A first estimate is too high unless the divisor rounds up.
		{a: "0x10000000000000000004c", b: "0x2000000000", d: "0x20000000000000025"},
		// A first estimate is too high unless the inverse rounds down.
		{a: "0x7c334623014c81c1e3fc053", b: "0x10000000000000000", d: "0x7c33462301967"},
	},
}

// withEachSign returns the operands with every choice of signs that t holds. Negating b is left
// out, as it gives the products that negating a does.
func withEachSign(t oracle.Type, a, b, d *big.Int) (all [][3]*big.Int) {
	for _, a := range []*big.Int{a, oracle.Neg(a)} {
		for _, d := range []*big.Int{d, oracle.Neg(d)} {
			if t.Holds(a) && t.Holds(b) && t.Holds(d) {
				all = append(all, [3]*big.Int{a, b, d})
			}
		}
	}
	return all
}

// Each rare case in every mode and sign, and once in a long slice.
func TestRareEdges(t *testing.T) {
	eachOperation(t, func(t *testing.T, op *operation, src oracle.Source) {
		if op.family != mulDivs {
			return
		}
		parse := func(text string) *big.Int {
			x, ok := new(big.Int).SetString(text, 0)
			if !ok {
				t.Fatalf("%q is no number", text)
			}
			return x
		}
		for _, rare := range rareCases[op.in.Bits] {
			var calls []call
			for _, x := range withEachSign(op.in, parse(rare.a), parse(rare.b), parse(rare.d)) {
				for _, r := range oracle.Modes {
					c := call{op: op, r: r, m: x[1], div: x[2]}
					c.push(x[0], x[1], x[2])
					inEveryLane(t, src, c)
					calls = append(calls, c)
				}
			}
			if len(calls) > 0 && !testing.Short() {
				inALongSlice(t, src, oneOf(src, calls...))
			}
		}
	})
}
