package finance

import (
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// An Index shares out payments among holders without visiting them, as for a bond's
// coupons or a pool's fees. Each [Holding] is settled when it next changes or claims.
//
// Every step rounds down and the whole of each funding is reserved. So after any sequence
// of calls, Funded − Paid is at least what all holders are owed. The rest is lost to them
// for good, and it can be everything:
//
//   - Each funding loses up to Units/10⁹. An amount below that is lost whole.
//   - Each settlement loses the holder's fraction of 1, and anyone can cause one by
//     transferring zero units to it.
//
// Use an Index to match a chain that computes this way, and otherwise [Rewards].
type Index struct {
	PerUnit wide.Uint256 // all that one unit has earned, at scale 9
	Units   uint64       // held in all; at 18 decimals, 18 tokens at most
	Funded  wide.Uint128
	Paid    wide.Uint128
}

// A Holding is one holder's account with one [Index], which alone should change it.
type Holding struct {
	Units      uint64
	Checkpoint wide.Uint256 // the index's PerUnit at the last settlement
	Settled    wide.Uint128 // owed from before that
}

var nano256 = wide.Uint256From64(nano)

// Fund shares out an amount among the units now held. With none, it fails with
// [kernel.ErrDivideByZero].
func (x *Index) Fund(amount uint64) error {
	var f formula[wide.Uint256]
	perUnit := f.do(x.PerUnit.Add(f.do(wide.Uint256From64(amount).MulDiv(nano256, wide.Uint256From64(x.Units), kernel.Floor))))
	if f.err != nil {
		return f.err
	}
	funded, err := x.Funded.Add(wide.Uint128From64(amount))
	if err == nil {
		x.PerUnit, x.Funded = perUnit, funded
	}
	return err
}

// Owed returns what h could claim now.
func (x *Index) Owed(h Holding) (wide.Uint128, error) {
	var f formula[wide.Uint256]
	earned := f.do(f.do(x.PerUnit.Sub(h.Checkpoint)).MulDiv(wide.Uint256From64(h.Units), nano256, kernel.Floor))
	g := formula[wide.Uint128](f)
	return g.result(g.do(h.Settled.Add(g.do(wide.Convert[wide.Uint128](earned)))))
}

// Claim pays h all that it is owed, and returns that amount.
func (x *Index) Claim(h *Holding) (wide.Uint128, error) {
	var f formula[wide.Uint128]
	owed := f.do(x.Owed(*h))
	paid := f.do(x.Paid.Add(owed))
	if f.do(x.Funded.Sub(paid)); f.err == nil { // only another index's holding could overdraw
		x.Paid, *h = paid, Holding{Units: h.Units, Checkpoint: x.PerUnit}
	}
	return f.result(owed)
}

// Issue gives h new units, which share in later fundings only.
func (x *Index) Issue(h *Holding, units uint64) error { return x.resize(h, units, kernel.Add) }

// Retire takes units from h, which keeps what they have earned. More than it holds is
// a [kernel.ErrOverflow].
func (x *Index) Retire(h *Holding, units uint64) error { return x.resize(h, units, kernel.Sub) }

// Transfer is Retire and then Issue, or neither.
func (x *Index) Transfer(from, to *Holding, units uint64) error {
	index, holding := *x, *from
	err := x.Retire(from, units)
	if err == nil {
		err = x.Issue(to, units)
	}
	if err != nil {
		*x, *from = index, holding
	}
	return err
}

func (x *Index) resize(h *Holding, by uint64, change func(a, b uint64) (uint64, error)) error {
	owed, err := x.Owed(*h)
	f := formula[uint64]{err}
	held, all := f.do(change(h.Units, by)), f.do(change(x.Units, by))
	if f.err == nil {
		x.Units, *h = all, Holding{held, x.PerUnit, owed}
	}
	return f.err
}
