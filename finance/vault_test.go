package finance

import (
	"math"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func TestVault(t *testing.T) {
	fresh := func(assets, shares uint64) *Vault[uint64] { return &Vault[uint64]{assets, shares} }
	of(fresh(3, 1).Deposit(2)).is(t, "0") // half-up would mint a share worth more than 2
	of(fresh(10, 3).Deposit(7)).is(t, "2")
	of(fresh(10, 3).Mint(2)).is(t, "7")
	of(fresh(10, 3).Withdraw(7)).is(t, "3")
	of(fresh(10, 3).Redeem(2)).is(t, "6")
	of(fresh(0, 0).Deposit(5)).is(t, "5")
	of(fresh(0, 0).Mint(5)).is(t, "5")
	of(fresh(0, 0).Redeem(0)).is(t, "0")
	of(fresh(0, 4).Redeem(1)).is(t, "0")
	of(fresh(0, 4).Mint(1)).fails(t, kernel.ErrDivideByZero)
	of(fresh(0, 4).Deposit(1)).fails(t, kernel.ErrDivideByZero)
	of(fresh(9, 0).Withdraw(1)).fails(t, kernel.ErrOverflow)
	of(fresh(10, 3).Redeem(4)).fails(t, kernel.ErrOverflow)
	of(fresh(1, math.MaxUint64).Deposit(1)).fails(t, kernel.ErrOverflow)
	stored(t, Vault[uint64]{10, 3}, `{"Assets":10,"Shares":3}`)
	stored(t, Vault[wide.Uint256]{wide.Uint256{W1: 1}, wide.Uint256{W0: 3}}, `{"Assets":"18446744073709551616","Shares":"3"}`)
}

func TestNoRoundTripProfits(t *testing.T) {
	testRoundTrips[uint64](t, 64)
	testRoundTrips[wide.Uint256](t, 256)
}

func testRoundTrips[T Unsigned](t *testing.T, bits int) {
	src, completed := oracle.NewSource(3), 0
	for range 3000 {
		draw := func() T { return from[T](src.Value(oracle.Type{Bits: []int{4, 4, bits / 2, bits}[src.N(4)]})) }
		v := Vault[T]{draw(), draw()}
		assets, shares := oracle.Int(0), oracle.Int(0) // the caller's, in and then out
		for step := range 2 {
			before, amount, byShares := v, draw(), src.N(2) == 0
			if step == 1 && byShares {
				amount = from[T](shares)
			} else if step == 1 {
				amount = from[T](oracle.Neg(assets))
			}
			op := map[bool][2]func(T) (T, error){false: {v.Deposit, v.Withdraw}, true: {v.Mint, v.Redeem}}[byShares][step]
			other, err := op(amount)
			if err != nil {
				if v != before {
					t.Fatalf("a failed call changed %v to %v", before, v)
				}
				break
			}
			if byShares {
				amount, other = other, amount
			}
			sign := oracle.Int(int64(1 - 2*step))
			assets, shares = oracle.Sub(assets, oracle.Mul(sign, toBig(amount))), oracle.Add(shares, oracle.Mul(sign, toBig(other)))
			if oracle.Sub(toBig(v.Assets), toBig(before.Assets)).CmpAbs(toBig(amount)) != 0 ||
				oracle.Mul(toBig(v.Assets), toBig(before.Shares)).Cmp(oracle.Mul(toBig(before.Assets), toBig(v.Shares))) < 0 && toBig(before.Shares).Sign() > 0 {
				t.Fatalf("%v became %v, which loses assets or dilutes the others", before, v)
			}
			if completed += step; step == 1 && (assets.Sign() > 0 || shares.Sign() > 0) {
				t.Fatalf("a round trip through %v gained %v assets and %v shares", before, assets, shares)
			}
		}
	}
	if completed < 1000 {
		t.Errorf("only %d round trips completed", completed)
	}
}
