package finance

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// ErrTooSmall reports an amount above zero that would be exchanged for nothing.
var ErrTooSmall = errors.New("amount is too small to get anything in return")

// A VirtualVault converts between assets and shares as a [Vault] does, and resists a donor
// who raises the price of a share so as to collect what others lose to rounding.
//
// It prices a share as if it held one more asset and V more shares, which nobody owns:
//
//	p = (Assets + 1)/(Shares + V)
//
// Each operation rounds against its caller, by under one share or one asset, so none
// lowers p. While p < 1, nobody loses a whole asset in a call. Whoever donates to a new vault
// until p is 1 or more gets back less than it put in, unless others make V calls or more, or
// the vault has gains of its own.
//
// An amount that would get nothing in return is an [ErrTooSmall]. Taking out more than there
// is fails with [kernel.ErrOverflow], as does a total that T does not hold, or that passes 256
// bits with its virtual part. To preview an operation, call it on a copy. Gains and losses are
// changes to Assets.
type VirtualVault[T Unsigned] struct {
	Assets, Shares T

	// VirtualShares is V, or 0 for a million. Set it before the first deposit, and keep it.
	// An asset starts at V shares, so T must hold V times the assets.
	VirtualShares uint64
}

// Proof that the donor loses. Value every share at the last price p, which is the highest.
// The vault is worth Assets + 1 = p·(Shares + V), so the gains of the donor, of the others and
// of the virtual shares sum to zero. The virtual shares began at 1 and have gained V·p − 1.
// The others gain by holding, and lose under max(p, 1) in each of their n calls. So the donor
// gains at most n·max(p, 1) − V·p + 1, and less if n > 0. For p ≥ 1 and n < V that is a loss.
// (With n = 0 and V·p = 1, nothing was donated.)

// Deposit takes in assets, and returns the shares minted for them.
func (v *VirtualVault[T]) Deposit(assets T) (shares T, err error) {
	return v.exchange(assets, byAssets, wide.Uint256.Add, kernel.Floor)
}

// Mint issues shares, and returns the assets taken in for them.
func (v *VirtualVault[T]) Mint(shares T) (assets T, err error) {
	return v.exchange(shares, byShares, wide.Uint256.Add, kernel.Ceil)
}

// Withdraw pays out assets, and returns the shares burned for them.
func (v *VirtualVault[T]) Withdraw(assets T) (shares T, err error) {
	return v.exchange(assets, byAssets, takeOut, kernel.Ceil)
}

// Redeem burns shares, and returns the assets paid out for them.
func (v *VirtualVault[T]) Redeem(shares T) (assets T, err error) {
	return v.exchange(shares, byShares, takeOut, kernel.Floor)
}

// A Debt divides what is owed among borrowers. Assets is the total owed, and interest is
// added to it. Shares are priced as in a [VirtualVault], with the same errors. But these
// shares are owed and not owned, so each operation rounds the other way: nobody can borrow
// and then clear the debt for less. A borrower's debt is its shares, and is closed by
// [Debt.RepayShares].
//
// The virtual shares' part of the interest is owed by nobody. It is V·p − 1 assets: one, if
// the price has doubled. And rounding lowers p, by up to 1/(Assets + 1) of it in a call, so
// while only a few assets are owed a borrower can multiply the shares until T overflows and
// nobody can borrow. A standing debt of many thousands of assets makes that impractical.
type Debt[T Unsigned] struct {
	Assets, Shares T
	VirtualShares  uint64 // as in a [VirtualVault]
}

// Borrow lends assets, and returns the shares owed for them.
func (d *Debt[T]) Borrow(assets T) (shares T, err error) {
	return d.totals().exchange(assets, byAssets, wide.Uint256.Add, kernel.Ceil)
}

// BorrowShares issues shares, and returns the assets lent for them.
func (d *Debt[T]) BorrowShares(shares T) (assets T, err error) {
	return d.totals().exchange(shares, byShares, wide.Uint256.Add, kernel.Floor)
}

// Repay takes back assets, and returns the shares cleared by them. It is for part of a debt:
// close one with [Debt.RepayShares]. What a borrower owes is rounded up, so Repay of that
// amount can clear more shares than the borrower has, or fail with [kernel.ErrOverflow].
func (d *Debt[T]) Repay(assets T) (shares T, err error) {
	return d.totals().exchange(assets, byAssets, takeOut, kernel.Floor)
}

// RepayShares clears shares, and returns the assets due for them. On a copy, it tells what
// a borrower owes. Rounding up can make that one more than Assets, which then becomes 0.
func (d *Debt[T]) RepayShares(shares T) (assets T, err error) {
	return d.totals().exchange(shares, byShares, takeOut, kernel.Ceil)
}

func (d *Debt[T]) totals() *VirtualVault[T] { return (*VirtualVault[T])(d) }

const defaultVirtualShares = 1_000_000

// A side is one of the two totals, as an index.
type side int

const (
	byAssets side = iota
	byShares
)

var errOverdrawn = fmt.Errorf("%w: more is taken out than there is", kernel.ErrOverflow)

func takeOut(total, amount wide.Uint256) (wide.Uint256, error) {
	left, err := total.Sub(amount)
	if err != nil {
		return left, errOverdrawn
	}
	return left, nil
}

// exchange changes one total by an amount, and the other by what that is worth, rounded by
// r, which it returns.
func (v *VirtualVault[T]) exchange(amount T, this side, change func(total, by wide.Uint256) (wide.Uint256, error), r kernel.Rounding) (T, error) {
	var f formula[wide.Uint256]
	other := 1 - this
	actual := [2]wide.Uint256{byAssets: widen(v.Assets), byShares: widen(v.Shares)}
	virtual := [2]wide.Uint256{byAssets: {W0: 1}, byShares: {W0: cmp.Or(v.VirtualShares, defaultVirtualShares)}}
	total := func(s side) wide.Uint256 { return f.do(actual[s].Add(virtual[s])) }

	given := widen(amount)
	worth := f.do(given.MulDiv(total(other), total(this), r))
	actual[this] = f.do(change(actual[this], given))
	after, err := change(actual[other], worth)
	if other == byAssets && errors.Is(err, errOverdrawn) {
		// Actual shares are worth under Assets + 1, so only RepayShares gets here, and by one asset.
		err = nil
	}
	actual[other] = f.do(after, err)
	// Refuse totals that the next call could not price.
	total(byAssets)
	total(byShares)

	g := formula[T](f)
	assets := g.do(wide.Convert[T](actual[byAssets]))
	shares := g.do(wide.Convert[T](actual[byShares]))
	result := g.do(wide.Convert[T](worth))
	if worth.IsZero() && !given.IsZero() {
		g.fail(ErrTooSmall)
	}
	if g.err == nil {
		v.Assets, v.Shares = assets, shares
	}
	return g.result(result)
}
