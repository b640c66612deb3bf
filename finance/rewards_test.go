package finance

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func succeed(t *testing.T, errs ...error) {
	t.Helper()
	for _, err := range errs {
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestSmallFundingsAreKept(t *testing.T) {
	var index Index
	var holding Holding
	var rewards Rewards[uint64]
	var stake Stake[uint64]
	succeed(t, index.Issue(&holding, 1e18), rewards.Issue(&stake, 1e18))
	for range 1000 {
		succeed(t, index.Fund(999_999_999), rewards.Fund(999_999_999))
	}
	of(index.Claim(&holding)).is(t, "0")
	of(rewards.Claim(&stake)).is(t, "999999999000")
}

func TestForcedSettlementsCostNothing(t *testing.T) {
	var index Index
	var holding, otherHolding Holding
	var rewards Rewards[uint64]
	var stake, otherStake Stake[uint64]
	succeed(t, index.Issue(&holding, 9), index.Issue(&otherHolding, 91))
	succeed(t, rewards.Issue(&stake, 9), rewards.Issue(&otherStake, 91))
	for range 1000 {
		succeed(t, index.Fund(10), index.Transfer(&otherHolding, &holding, 0))
		succeed(t, rewards.Fund(10), rewards.Transfer(&otherStake, &stake, 0))
	}
	of(index.Claim(&holding)).is(t, "0")
	of(rewards.Claim(&stake)).is(t, "900")
}

// Each funding here is below 10⁻⁷⁶ a unit, so it lands in the last digit alone.
func TestRewardsAtTheMostUnits(t *testing.T) {
	var x Rewards[wide.Uint256]
	var s Stake[wide.Uint256]
	succeed(t, x.Issue(&s, wide.Uint256{}.Not()))
	for range 1000 {
		succeed(t, x.Fund(wide.Uint256From64(1)))
	}
	of(x.Claim(&s)).is(t, "999")
}

func TestRewardsOutliveTheirType(t *testing.T) {
	var x Rewards[uint64]
	var s Stake[uint64]
	succeed(t, x.Issue(&s, 5))
	for range 3 {
		succeed(t, x.Fund(math.MaxUint64))
		of(0, x.Fund(1)).fails(t, kernel.ErrOverflow) // no claim could pay that out
		of(x.Claim(&s)).is(t, "18446744073709551615")
	}
	of(x.Paid, nil).is(t, "55340232221128654845")
}

func TestRewardsRefuse(t *testing.T) {
	var x Rewards[uint64]
	var s Stake[uint64]
	of(0, x.Fund(1)).fails(t, kernel.ErrDivideByZero)
	succeed(t, x.Issue(&s, 3), x.Fund(100))
	before, stake := x, s
	of(0, x.Issue(&s, math.MaxUint64)).fails(t, kernel.ErrOverflow)
	of(0, x.Retire(&s, 4)).fails(t, kernel.ErrOverflow)

	// Stakes of other rewards, and damaged ones.
	ahead := Stake[uint64]{Checkpoint: fine{{W0: 33}, fineBase.WrappingSub(wide.Uint256From64(1))}}
	of(x.Claim(&ahead)).fails(t, kernel.ErrOverflow)
	of(0, x.Transfer(&s, &ahead, 1)).fails(t, kernel.ErrOverflow)
	of(x.Claim(&Stake[uint64]{Checkpoint: fine{{W0: 34}}})).fails(t, kernel.ErrOverflow)
	of(x.Claim(&Stake[uint64]{Units: 4})).fails(t, kernel.ErrOverflow)
	of(x.Claim(&Stake[uint64]{Checkpoint: x.PerUnit, Settled: fine{{W0: 101}}})).fails(t, kernel.ErrOverflow) // one more than was funded
	of(x.Claim(&Stake[uint64]{Settled: fine{2: fineBase}})).fails(t, kernel.ErrDomain)
	of(x.Claim(&Stake[uint64]{Checkpoint: fine{1: fineBase}})).fails(t, kernel.ErrDomain)
	overfunded := Rewards[uint64]{Funded: wide.Uint256{W1: 1}}
	of(overfunded.Claim(&Stake[uint64]{Settled: fine{{W1: 1}}})).fails(t, kernel.ErrOverflow)
	if x != before || s != stake {
		t.Errorf("refused calls left %+v and %+v", x, s)
	}
}

func TestRewardsStoredForm(t *testing.T) {
	var x Rewards[uint64]
	var s Stake[uint64]
	succeed(t, x.Issue(&s, 3), x.Fund(100))
	of(x.Claim(&s)).is(t, "99")
	digits := strings.NewReplacer("3…", strings.Repeat("3", 76), "9…", strings.Repeat("9", 76))
	stored(t, x, digits.Replace(`{"PerUnit":["33","3…","3…"],"Units":3,"Funded":"100","Paid":"99"}`))
	stored(t, s, digits.Replace(`{"Units":3,"Checkpoint":["33","3…","3…"],"Settled":["0","9…","9…"]}`))
	stored(t, Stake[wide.Uint128]{Units: wide.Uint128{Lo: 3}}, `{"Units":"3","Checkpoint":["0","0","0"],"Settled":["0","0","0"]}`)
}

func TestRewardsPayTheExactShare(t *testing.T) {
	testRewards[uint64](t, oracle.U64)
	testRewards[wide.Uint128](t, oracle.U128)
	testRewards[wide.Uint256](t, oracle.U256)
}

// The model holds each share as a fraction, and predicts which calls are refused.
func testRewards[T Unsigned](t *testing.T, typ oracle.Type) {
	src, claims := oracle.NewSource(7), 0
	for round := range 36 {
		sizes := []int{4, typ.Bits / 2, typ.Bits}
		amounts, units := oracle.Type{Bits: sizes[round%3]}, oracle.Type{Bits: sizes[round/3%3]}
		var x Rewards[T]
		var stakes [3]Stake[T]
		var shares [len(stakes)]big.Rat
		var held, claimed [len(stakes)]big.Int
		all, funded, paid := new(big.Int), new(big.Int), new(big.Int)
		for range 80 {
			n, i, j := src.Value(units), src.N(len(stakes)), src.N(len(stakes))
			before, stakesBefore := x, stakes
			var err error
			allowed := true
			switch src.N(7) {
			case 0:
				allowed, err = typ.Holds(oracle.Add(all, n)), x.Issue(&stakes[i], from[T](n))
				if allowed {
					held[i].Add(&held[i], n)
					all.Add(all, n)
				}
			case 1:
				allowed, err = n.Cmp(&held[i]) <= 0, x.Retire(&stakes[i], from[T](n))
				if allowed {
					held[i].Sub(&held[i], n)
					all.Sub(all, n)
				}
			case 2:
				allowed, err = n.Cmp(&held[i]) <= 0, x.Transfer(&stakes[i], &stakes[j], from[T](n))
				if allowed {
					held[i].Sub(&held[i], n)
					held[j].Add(&held[j], n)
				}
			case 3, 4:
				amount := src.Value(amounts)
				total := oracle.Add(funded, amount)
				allowed = all.Sign() > 0 && typ.Holds(oracle.Sub(total, paid)) && oracle.U256.Holds(total)
				err = x.Fund(from[T](amount))
				if allowed {
					funded = total
					for k := range shares {
						shares[k].Add(&shares[k], new(big.Rat).SetFrac(oracle.Mul(amount, &held[k]), all))
					}
				}
			default:
				preview, _ := x.Owed(stakes[i])
				var got T
				got, err = x.Claim(&stakes[i])
				paid.Add(paid, toBig(got))
				claimed[i].Add(&claimed[i], toBig(got))
				short := oracle.Sub(new(big.Int).Quo(shares[i].Num(), shares[i].Denom()), &claimed[i])
				if got != preview || short.Sign() < 0 || short.Cmp(oracle.Int(1)) > 0 {
					t.Fatalf("has claimed %v of a share of %v, the last %v of them previewed as %v", &claimed[i], &shares[i], got, preview)
				}
				claims += toBig(got).Sign()
			}
			if allowed != (err == nil) || err != nil && (x != before || stakes != stakesBefore) {
				t.Fatalf("%+v became %+v with the error %v; allowed is %v", before, x, err, allowed)
			}
			if toBig(x.Units).Cmp(all) != 0 || toBig(stakes[i].Units).Cmp(&held[i]) != 0 || x.Funded.Big().Cmp(funded) != 0 || x.Paid.Big().Cmp(paid) != 0 {
				t.Fatalf("%+v, want %v units, %v funded and %v paid", x, all, funded, paid)
			}
		}
	}
	if claims < 100 {
		t.Errorf("only %d claims paid anything", claims)
	}
}
