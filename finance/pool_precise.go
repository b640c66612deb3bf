package finance

import "math/big"

var errMoments = domain("moments with n·Σx² below (Σx)², which no reserves have")

// CheckPrecise is [Torus.Check] on real numbers. No root or quotient is rounded, so the
// answer is exact even at the edge of the tolerance:
//
//	a = Σx/√n − K − R·√n
//	w = √(Σx² − (Σx)²/n) − S
//	residual = (R² − a² − w²)/10⁹
//
// It takes n from m, and does not read SqrtN or InvSqrtN. It allocates.
func (t Torus) CheckPrecise(m Moments) error {
	if m.N < 1 {
		return errNoTokens
	}
	n, sum := big.NewInt(int64(m.N)), m.Sum.Big()
	r, k, s := t.R.Big(), t.K.Big(), t.S.Big()
	spread := difference(product(n, m.SumSquares.Big()), product(sum, sum))
	switch {
	case spread.Sign() < 0:
		return errMoments
	case sum.Sign() < 0 || product(sum, sum).Cmp(product(n, k, k)) < 0:
		return errBelowBounds
	case spread.Cmp(product(n, s, s)) < 0:
		return errInsideRing
	}

	// With offset = Σx − n·R, a = offset/√n − K and w = √(spread/n) − S. Squaring those,
	//
	//	n·10⁹·residual = c + 2K·offset·√n + 2S·√(n·spread)
	//	c = n·R² − offset² − n·K² − spread − n·S²
	two, offset := big.NewInt(2), difference(sum, product(n, r))
	c := difference(product(n, r, r), product(offset, offset), product(n, k, k), spread, product(n, s, s))
	first := surd{times: product(two, k, offset), rootOf: n}
	second := surd{times: product(two, s), rootOf: product(n, spread)}
	limit := product(n, big.NewInt(nano), new(big.Int).SetUint64(t.Tolerance))
	above := signWithTwoSurds(difference(c, limit), first, second) > 0
	below := signWithTwoSurds(new(big.Int).Add(c, limit), first, second) < 0
	if above || below {
		return errResidual
	}
	return nil
}

// A surd is times·√rootOf, with rootOf ≥ 0.
type surd struct{ times, rootOf *big.Int }

func (u surd) sign() int        { return u.times.Sign() * u.rootOf.Sign() }
func (u surd) square() *big.Int { return product(u.times, u.times, u.rootOf) }

// signOfSum returns the sign of A + B, from the signs of A, of B and of A² − B².
func signOfSum(a, b, squares int) int {
	switch {
	case squares > 0:
		return a
	case squares < 0:
		return b
	}
	return (a + b) / 2 // equal in size, they agree or they cancel
}

// signWithSurd returns the sign of c + u.
func signWithSurd(c *big.Int, u surd) int {
	return signOfSum(c.Sign(), u.sign(), product(c, c).Cmp(u.square()))
}

// signWithTwoSurds returns the sign of (c + u) + v. The difference of those two squares
// is (c² + u² − v²) + 2c·u, which has only one surd.
func signWithTwoSurds(c *big.Int, u, v surd) int {
	rational := difference(new(big.Int).Add(product(c, c), u.square()), v.square())
	cross := surd{times: product(big.NewInt(2), c, u.times), rootOf: u.rootOf}
	return signOfSum(signWithSurd(c, u), v.sign(), signWithSurd(rational, cross))
}

func product(first *big.Int, others ...*big.Int) *big.Int {
	z := new(big.Int).Set(first)
	for _, x := range others {
		z.Mul(z, x)
	}
	return z
}

// difference returns first less all the others.
func difference(first *big.Int, others ...*big.Int) *big.Int {
	z := new(big.Int).Set(first)
	for _, x := range others {
		z.Sub(z, x)
	}
	return z
}
