package finance

import (
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Unsigned is an amount that cannot be negative.
type Unsigned interface {
	uint64 | wide.Uint128 | wide.Uint256
}

// A Vault converts between assets and shares. Each operation rounds against its caller,
// so no round trip profits, and a small deposit may mint nothing. To preview one, call
// it on a copy. Gains and losses are changes to Assets.
//
// A vault with no shares issues them one for one. Any assets that it already holds are
// first given shares that nobody owns, so the first depositor does not win them. A vault
// with shares and no assets refuses to issue more, with [kernel.ErrDivideByZero].
// Taking out more than there is fails with [kernel.ErrOverflow].
//
// Whoever holds the only share can raise its price by a donation, so that later deposits
// mint nothing and are its to take. Use a Vault to match a chain that computes this way,
// and otherwise [VirtualVault].
type Vault[T Unsigned] struct{ Assets, Shares T }

// Deposit takes in assets, and returns the shares minted for them.
func (v *Vault[T]) Deposit(assets T) (shares T, err error) {
	return v.enter(assets, &v.Assets, &v.Shares, kernel.Floor)
}

// Mint issues shares, and returns the assets taken in for them.
func (v *Vault[T]) Mint(shares T) (assets T, err error) {
	return v.enter(shares, &v.Shares, &v.Assets, kernel.Ceil)
}

// Withdraw pays out assets, and returns the shares burned for them.
func (v *Vault[T]) Withdraw(assets T) (shares T, err error) {
	return v.leave(assets, &v.Assets, &v.Shares, kernel.Ceil)
}

// Redeem burns shares, and returns the assets paid out for them.
func (v *Vault[T]) Redeem(shares T) (assets T, err error) {
	return v.leave(shares, &v.Shares, &v.Assets, kernel.Floor)
}

// enter and leave change one of the vault's totals by an amount, and the other in
// proportion, which they return.

func (v *Vault[T]) enter(amount T, this, other *T, r kernel.Rounding) (none T, _ error) {
	var f formula[fixed.Decimal[T]]
	x, matched, from, to := whole(amount), whole(amount), whole(v.Assets), whole(v.Assets)
	if v.Shares != none {
		if v.Assets == none {
			return none, kernel.ErrDivideByZero
		}
		from, to = whole(*this), whole(*other)
		matched = f.do(x.MulDiv(to, from, r))
	}
	if from, to = f.do(from.Add(x)), f.do(to.Add(matched)); f.err != nil {
		return none, f.err
	}
	*this, *other = from.Units(), to.Units()
	return matched.Units(), nil
}

func (v *Vault[T]) leave(amount T, this, other *T, r kernel.Rounding) (none T, _ error) {
	switch {
	case amount == none:
		return none, nil
	case v.Shares == none || whole(amount).Cmp(whole(*this)) > 0:
		return none, kernel.ErrOverflow
	}
	matched, rest, err := SplitFee(*other, amount, *this, r)
	if err != nil {
		return none, err
	}
	left, _ := whole(*this).Sub(whole(amount)) // compared above
	*this, *other = left.Units(), rest
	return matched, nil
}
