package finance

import (
	"fmt"

	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Rewards shares out payments among holders without visiting them, as an [Index] does, but
// keeps every fraction. Each [Stake] is settled when it next changes or claims.
//
// A holder's exact share is the sum, over all fundings, of amount·(its units)/(all units).
// All that it has claimed is never above that share, and after a claim is at most one below
// the share's floor. That holds for any number of units that T holds, however small the
// fundings and however often the stake is settled, for the first 10⁷⁴ fundings.
//
// PerUnit, Checkpoint and Settled have 152 decimals. Each is a whole part, then the first 76
// decimals as an integer, then the next 76.
type Rewards[T Unsigned] struct {
	PerUnit      [3]wide.Uint256 // all that one unit has earned
	Units        T               // held in all
	Funded, Paid wide.Uint256    // since the start; T holds their difference
}

// A Stake is one holder's account with one [Rewards], which alone should change it.
type Stake[T Unsigned] struct {
	Units      T
	Checkpoint [3]wide.Uint256 // PerUnit at the last settlement
	Settled    [3]wide.Uint256 // earned before that, and not yet paid
}

// Proof of the guarantee. Only Fund rounds: it adds amount/Units to PerUnit, low by under
// 10⁻¹⁵². Settling multiplies and adds exactly, and Claim takes the whole part of Settled and
// leaves the fraction. So after a claim, a holder has been paid ⌊share − loss⌋, where each
// funding adds under units·10⁻¹⁵² to a loss that starts at 0. With units < 2²⁵⁶ < 10⁷⁸ and
// at most 10⁷⁴ fundings, 0 ≤ loss < 1.
//
// The shares sum to Funded, so no holder is owed more than Funded − Paid, and T holds that.

var (
	errTooManyUnits = fmt.Errorf("%w: more units than are held", kernel.ErrOverflow)
	errUnclaimed    = fmt.Errorf("%w: too much is funded and not yet claimed", kernel.ErrOverflow)
	errForeignStake = fmt.Errorf("%w: the stake is not one of these rewards", kernel.ErrOverflow)
)

// Fund shares out an amount among the units now held. With none, it fails with
// [kernel.ErrDivideByZero]. So that every claim fits T, it fails with [kernel.ErrOverflow]
// if Funded − Paid would not.
func (x *Rewards[T]) Fund(amount T) error {
	var f fineSteps
	perUnit := f.add(x.PerUnit, f.quotient(widen(amount), widen(x.Units)))
	funded := f.do(x.Funded.Add(widen(amount)))
	unclaimed := f.do(funded.Sub(x.Paid))
	if f.err != nil {
		return f.err
	}
	if _, err := wide.Convert[T](unclaimed); err != nil {
		return errUnclaimed
	}
	x.PerUnit, x.Funded = perUnit, funded
	return nil
}

// Owed returns what s could claim now.
func (x *Rewards[T]) Owed(s Stake[T]) (T, error) {
	preview := *x
	return preview.Claim(&s)
}

// Claim pays s the whole part of what it has earned, and returns that amount. The
// fraction stays with s, and counts toward its next claim.
func (x *Rewards[T]) Claim(s *Stake[T]) (T, error) {
	var none T
	next, err := x.settle(s)
	if err != nil {
		return none, err
	}
	owed := next.Settled[wholePart]
	paid, err := x.Paid.Add(owed)
	if err != nil || paid.Cmp(x.Funded) > 0 {
		return none, errForeignStake
	}
	amount, err := wide.Convert[T](owed)
	if err != nil {
		return none, err
	}
	next.Settled[wholePart] = wide.Uint256{}
	x.Paid, *s = paid, next
	return amount, nil
}

// Issue gives s new units, which share in later fundings only. More units in all than T
// holds are a [kernel.ErrOverflow].
func (x *Rewards[T]) Issue(s *Stake[T], units T) error {
	return x.resize(s, units, wide.Uint256.Add)
}

// Retire takes units from s, which keeps what they have earned. More than it holds is a
// [kernel.ErrOverflow].
func (x *Rewards[T]) Retire(s *Stake[T], units T) error {
	if widen(units).Cmp(widen(s.Units)) > 0 {
		return errTooManyUnits
	}
	return x.resize(s, units, wide.Uint256.Sub)
}

// Transfer is Retire and then Issue, or neither.
func (x *Rewards[T]) Transfer(from, to *Stake[T], units T) error {
	all, sender := x.Units, *from
	if err := x.Retire(from, units); err != nil {
		return err
	}
	if err := x.Issue(to, units); err != nil {
		x.Units, *from = all, sender
		return err
	}
	return nil
}

// resize settles s, and changes its units and the total by the same number.
func (x *Rewards[T]) resize(s *Stake[T], by T, change func(a, b wide.Uint256) (wide.Uint256, error)) error {
	next, err := x.settle(s)
	f := formula[T]{err: err}
	next.Units = f.do(narrow[T](change(widen(s.Units), widen(by))))
	all := f.do(narrow[T](change(widen(x.Units), widen(by))))
	if f.err == nil {
		x.Units, *s = all, next
	}
	return f.err
}

// settle returns s with all that it has earned moved into Settled.
func (x *Rewards[T]) settle(s *Stake[T]) (Stake[T], error) {
	var f fineSteps
	growth, ok := f.sub(x.PerUnit, s.Checkpoint)
	if f.err == nil && !ok {
		return Stake[T]{}, errForeignStake
	}
	settled := f.add(s.Settled, f.mul(growth, widen(s.Units)))
	return Stake[T]{Units: s.Units, Checkpoint: x.PerUnit, Settled: settled}, f.err
}
