package formula

import (
	"math/big"
	"slices"
	"sync"
)

// A factor is a rational constant that is not zero: ratio × 10^(chunkDigits·chunks).
//
// A long product of decimals has a power of ten of up to 100 KB, which every term that is
// added to it would multiply and hold again. So such a power is only counted. The rest of a
// factor is no longer than the numbers in its text. In any ordinary formula, chunks is 0.
type factor struct {
	ratio  *big.Rat
	chunks int
}

const chunkDigits = 512

var chunk = sync.OnceValue(func() *big.Rat { return pow10(chunkDigits) })

func whole(k int64) factor { return factor{ratio: big.NewRat(k, 1)} }

// tens returns 10ⁿ, for a scale n of either sign.
func tens(n int) factor { return factor{ratio: pow10(n)} }

func pow10(n int) *big.Rat {
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(n, -n))), nil)
	x := new(big.Rat).SetInt(power)
	if n < 0 {
		x.Inv(x)
	}
	return x
}

func (x factor) sign() int       { return x.ratio.Sign() }
func (x factor) negated() factor { return factor{ratio: new(big.Rat).Neg(x.ratio), chunks: x.chunks} }
func (x factor) abs() factor     { return factor{ratio: new(big.Rat).Abs(x.ratio), chunks: x.chunks} }
func (x factor) inverse() factor { return factor{ratio: new(big.Rat).Inv(x.ratio), chunks: -x.chunks} }

func (x factor) times(y factor) factor {
	z := factor{ratio: new(big.Rat).Mul(x.ratio, y.ratio), chunks: x.chunks + y.chunks}
	for hasChunk(z.ratio.Num()) {
		z.ratio.Quo(z.ratio, chunk())
		z.chunks++
	}
	for hasChunk(z.ratio.Denom()) {
		z.ratio.Mul(z.ratio, chunk())
		z.chunks--
	}
	return z
}

func hasChunk(k *big.Int) bool {
	return k.TrailingZeroBits() >= chunkDigits && new(big.Int).Rem(k, chunk().Num()).Sign() == 0
}

// parts returns x as one integer over another, which is positive.
func (x factor) parts() (numerator, denominator factor) {
	numerator = factor{ratio: new(big.Rat).SetInt(x.ratio.Num()), chunks: max(x.chunks, 0)}
	denominator = factor{ratio: new(big.Rat).SetInt(x.ratio.Denom()), chunks: max(-x.chunks, 0)}
	return numerator, denominator
}

// with returns the list with the steps of an integer k in it, which are none if k is 1.
func (p *planner) with(list []int, k factor) []int {
	list = slices.Clip(list)
	if k.ratio.Num().Cmp(one) != 0 {
		list = append(list, p.number(k.ratio.Num()))
	}
	if k.chunks > 0 {
		list = append(list, p.power(k.chunks))
	}
	return list
}

// power returns the step for so many chunks, by repeated squaring.
func (p *planner) power(chunks int) int {
	if chunks == 1 {
		return p.number(chunk().Num())
	}
	half := p.power(chunks / 2)
	return p.product(p.with([]int{half, half}, factor{ratio: big.NewRat(1, 1), chunks: chunks % 2}))
}
