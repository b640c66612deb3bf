package finance

import (
	"math"
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Reserving only what the index shows, 99 a time, would leave 198 against a claim of 199.
func TestIndexReservesWholeFundings(t *testing.T) {
	var x Index
	var h Holding
	of(0, x.Fund(1)).fails(t, kernel.ErrDivideByZero)
	x.Issue(&h, 3)
	x.Fund(100)
	x.Fund(100)
	of(x.Owed(h)).is(t, "199")
	x.Issue(&h, 1)
	stored(t, h, `{"Units":4,"Checkpoint":"66666666666","Settled":"199"}`)
	of(new(Index).Claim(&Holding{Settled: h.Settled})).fails(t, kernel.ErrOverflow)
	of(x.Claim(&h)).is(t, "199")
	of(x.Claim(&h)).is(t, "0")
	stored(t, x, `{"PerUnit":"66666666666","Units":4,"Funded":"200","Paid":"199"}`)
}

func TestIndexOutlivesUint64(t *testing.T) {
	var x Index
	var h Holding
	x.Issue(&h, 1)
	for range 3 {
		x.Fund(math.MaxUint64)
	}
	of(x.Claim(&h)).is(t, "55340232221128654845")
}

func TestIndexConserves(t *testing.T) {
	src := oracle.NewSource(4)
	for round := range 40 {
		var x Index
		var hs [4]Holding
		var due [len(hs)]big.Rat // each holder's exact share, less its claims
		funded, paid, allowance := new(big.Int), new(big.Int), new(big.Int)
		for range 100 {
			n, i, j := src.Value(oracle.Type{Bits: []int{4, 30, 64}[round%3]}).Uint64(), src.N(len(hs)), src.N(len(hs))
			index, holdings := x, hs
			var err error
			switch src.N(6) {
			case 0:
				err = x.Issue(&hs[i], n)
			case 1:
				err = x.Retire(&hs[i], n)
			case 2:
				err = x.Transfer(&hs[i], &hs[j], n)
			case 3:
				var got wide.Uint128
				got, err = x.Claim(&hs[i])
				paid.Add(paid, got.Big())
				due[i].Sub(&due[i], new(big.Rat).SetInt(got.Big()))
			default:
				if err = x.Fund(n); err == nil {
					funded.Add(funded, oracle.Word(n))
					for k, h := range hs {
						due[k].Add(&due[k], new(big.Rat).SetFrac(oracle.Mul(oracle.Word(n), oracle.Word(h.Units)), oracle.Word(x.Units)))
					}
				}
			}
			if err != nil && (x != index || hs != holdings) {
				t.Fatalf("a call that failed with %v changed the state", err)
			}
			// A step loses under a unit for each holder, and 10⁻⁹ for each unit.
			allowance.Add(allowance, oracle.Word(x.Units/1e9+2*uint64(len(hs))))
			dust, units := oracle.Sub(funded, paid), uint64(0)
			for k, h := range hs {
				owed, err := x.Owed(h)
				if dust, units = oracle.Sub(dust, owed.Big()), units+h.Units; err != nil || new(big.Rat).SetInt(owed.Big()).Cmp(&due[k]) > 0 {
					t.Fatalf("%v is owed %v, %v, more than its share of %v", h, owed, err, &due[k])
				}
			}
			if dust.Sign() < 0 || dust.Cmp(allowance) > 0 || units != x.Units || x.Funded.Big().Cmp(funded) != 0 || x.Paid.Big().Cmp(paid) != 0 {
				t.Fatalf("%+v has the dust %v, after %v funded and %v paid", x, dust, funded, paid)
			}
		}
	}
}
