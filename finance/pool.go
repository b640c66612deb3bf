package finance

import (
	"errors"
	"fmt"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Moments are a pool's count of tokens, and the exact Σx and Σx² of its reserves.
type Moments struct {
	N               int
	Sum, SumSquares wide.Int256
}

// NewMoments returns the moments of ⌊reserve/unit⌋. With a unit of 1 they are exact, at
// any size of pool. 1000 gives the scaled form that is kept on chain.
func NewMoments(reserves []uint64, unit uint64) (Moments, error) {
	if unit == 0 {
		return Moments{}, kernel.ErrDivideByZero
	}
	m := Moments{N: len(reserves)}
	var buf [32]uint64
	for len(reserves) > 0 { // with a divisor and equal lengths, nothing here can fail
		x := buf[:min(len(reserves), len(buf))]
		widemath.MulRatio(x, reserves[:len(x)], 1, unit, kernel.Floor)
		squares, _ := widemath.Dot(x, x)
		m.Sum, m.SumSquares, reserves = m.Sum.WrappingAdd(widemath.Sum(x)), m.SumSquares.WrappingAdd(squares), reserves[len(x):]
	}
	return m, nil
}

// A Torus is the invariant of a stable pool. With P = 10⁹ and each quotient floored,
//
//	a = |Σx·InvSqrtN/P − K − R·SqrtN/P|
//	w = ⌊√(Σx² − (Σx)²/n)⌋ − S
//	residual = R²/P − a²/P − w²/P
//
// That is how it is computed on chain. The roots have nine decimals, so the residual's
// error grows with R², and from R near 10¹⁰ it can reject a state that is on the torus.
// [Torus.CheckPrecise] rounds nothing.
type Torus struct {
	R, K, S         wide.Uint128
	SqrtN, InvSqrtN uint64 // √n and 1/√n, at scale 9
	Tolerance       uint64 // of the residual
}

// ErrInvariant reports a state that is not on a pool's torus.
var ErrInvariant = errors.New("pool invariant does not hold")

var (
	errNoTokens    = domain("a pool of no tokens")
	errBelowBounds = fmt.Errorf("%w: Σx/√n is below K", ErrInvariant)
	errInsideRing  = fmt.Errorf("%w: w is negative", ErrInvariant)
	errResidual    = fmt.Errorf("%w: the residual exceeds the tolerance", ErrInvariant)
)

// NewTorus returns the torus of n tokens, with floored roots and a tolerance of 1000.
func NewTorus(n int, r, k, s wide.Uint128) (Torus, error) {
	if n < 1 {
		return Torus{}, errNoTokens
	}
	hi, lo := kernel.MulWide(uint64(n), nano*nano)
	root, err := kernel.SqrtWide(hi, lo, kernel.Floor)
	return Torus{r, k, s, root, kernel.Isqrt(nano * nano / uint64(n)), 1000}, err
}

// Residual returns how far a state is from the torus. One where Σx·InvSqrtN/P < K or
// w < 0 has none, and fails with [ErrInvariant].
func (t Torus) Residual(m Moments) (wide.Int256, error) {
	if m.N < 1 {
		return wide.Int256{}, errNoTokens
	}
	var f formula[wide.Int256]
	md := func(a, b, d wide.Int256) wide.Int256 { return f.do(a.MulDiv(b, d, kernel.Floor)) }
	signed := func(x wide.Uint128) wide.Int256 { return wide.Int256{W0: x.Lo, W1: x.Hi} }
	p, r := wide.Int256From64(nano), signed(t.R)

	along := f.do(md(m.Sum, wide.Int256{W0: t.InvSqrtN}, p).Sub(signed(t.K)))
	spread := f.do(m.SumSquares.Sub(md(m.Sum, m.Sum, wide.Int256From64(int64(m.N)))))
	w := f.do(f.do(spread.Sqrt(kernel.Floor)).Sub(signed(t.S)))
	if along.Sign() < 0 {
		f.fail(errBelowBounds)
	} else if w.Sign() < 0 {
		f.fail(errInsideRing)
	}
	a := f.do(along.Sub(md(r, wide.Int256{W0: t.SqrtN}, p)))
	return f.result(f.do(f.do(md(r, r, p).Sub(md(a, a, p))).Sub(md(w, w, p))))
}

// Check returns [ErrInvariant] unless the state's [Torus.Residual] is within the tolerance.
func (t Torus) Check(m Moments) error {
	residual, err := t.Residual(m)
	if residual.Magnitude().Cmp(wide.Uint256From64(t.Tolerance)) > 0 {
		return errResidual
	}
	return err
}
