package finance

import (
	"cmp"
	"errors"
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func TestSharesFollowTheirFormula(t *testing.T) {
	testShares[uint64](t, oracle.U64)
	testShares[wide.Uint128](t, oracle.U128)
	testShares[wide.Uint256](t, oracle.U256)
}

func testShares[T Unsigned](t *testing.T, typ oracle.Type) {
	src, outcomes := oracle.NewSource(9), map[error]int{}
	draw := func() *big.Int {
		return src.Value(oracle.Type{Bits: []int{4, 4, 22, typ.Bits / 2, typ.Bits}[src.N(5)]})
	}
	var vault VirtualVault[T]
	var debt Debt[T]
	operations := []struct {
		name string
		call func(T) (T, error)
		this side
		sign int64
		r    kernel.Rounding
	}{
		{"Deposit", vault.Deposit, byAssets, +1, kernel.Floor},
		{"Mint", vault.Mint, byShares, +1, kernel.Ceil},
		{"Withdraw", vault.Withdraw, byAssets, -1, kernel.Ceil},
		{"Redeem", vault.Redeem, byShares, -1, kernel.Floor},
		{"Borrow", debt.Borrow, byAssets, +1, kernel.Ceil},
		{"BorrowShares", debt.BorrowShares, byShares, +1, kernel.Floor},
		{"Repay", debt.Repay, byAssets, -1, kernel.Floor},
		{"RepayShares", debt.RepayShares, byShares, -1, kernel.Ceil},
	}
	for i := range 8000 {
		op, amount, totals := operations[i%8], draw(), [2]*big.Int{draw(), draw()}
		before := VirtualVault[T]{Assets: from[T](totals[0]), Shares: from[T](totals[1]), VirtualShares: uint64(src.N(4))}
		virtual := [2]*big.Int{oracle.Int(1), oracle.Word(cmp.Or(before.VirtualShares, 1e6))}
		priced := func(s side) *big.Int { return oracle.Add(totals[s], virtual[s]) }
		fits := func(s side) bool { return typ.Holds(totals[s]) && oracle.U256.Holds(priced(s)) }

		this, other, wasValid := op.this, 1-op.this, fits(byAssets) && fits(byShares)
		want, wantState := typ.MulDiv(amount, priced(other), priced(this), op.r), before
		totals[this] = oracle.Add(totals[this], oracle.Mul(oracle.Int(op.sign), amount))
		totals[other] = oracle.Add(totals[other], oracle.Mul(oracle.Int(op.sign), want.Value))
		if op.name == "RepayShares" && totals[byAssets].Cmp(oracle.Int(-1)) == 0 {
			totals[byAssets] = oracle.Int(0)
		}
		switch {
		case want.Err != nil || !wasValid || !fits(byAssets) || !fits(byShares):
			want = oracle.Fail(kernel.ErrOverflow)
		case want.Value.Sign() == 0 && amount.Sign() > 0:
			want = oracle.Fail(ErrTooSmall)
		default:
			wantState.Assets, wantState.Shares = from[T](totals[byAssets]), from[T](totals[byShares])
		}
		outcomes[want.Err]++

		vault, debt = before, Debt[T](before)
		got, err := op.call(from[T](amount))
		state := []VirtualVault[T]{vault, VirtualVault[T](debt)}[i%8/4]
		if !want.Is(toBig(got), err) || state != wantState {
			t.Fatalf("%+v.%s(%v) = %v, %v and leaves %+v, want %v and %+v", before, op.name, amount, got, err, state, want, wantState)
		}
	}
	if outcomes[nil] < 1000 || outcomes[ErrTooSmall] < 100 || outcomes[kernel.ErrOverflow] < 100 {
		t.Errorf("the inputs are lopsided: %v", outcomes)
	}
}

// A total that fits only without its virtual part would lock everybody in.
func TestTotalsLeaveRoomForTheVirtualPart(t *testing.T) {
	most := wide.Uint256{}.Not()
	half := most.Rsh(1)
	v := VirtualVault[wide.Uint256]{Assets: wide.Uint256From64(1), VirtualShares: 4}
	of(v.Mint(most)).fails(t, kernel.ErrOverflow)
	v = VirtualVault[wide.Uint256]{Assets: half.WrappingAdd(wide.Uint256From64(1)), VirtualShares: 4}
	of(v.Deposit(half)).fails(t, kernel.ErrOverflow)
}

func TestDonationTakesNoDeposits(t *testing.T) {
	one, deposit, donation := wide.Uint256From64(1), wide.MustParseUint256("5000000000000000000000"), wide.MustParseUint256("10000000000000000000000")
	var plain Vault[wide.Uint256]
	var virtual VirtualVault[wide.Uint256]
	of(plain.Deposit(one)).is(t, "1")
	of(virtual.Deposit(one)).is(t, "1000000")
	plain.Assets, virtual.Assets = plain.Assets.WrappingAdd(donation), virtual.Assets.WrappingAdd(donation)
	for range 3 {
		of(plain.Deposit(deposit)).is(t, "0")
		of(virtual.Deposit(deposit)).is(t, "999999")
	}
	of(virtual.Deposit(one)).fails(t, ErrTooSmall)
	of(plain.Redeem(one)).is(t, "25000000000000000000001")
	of(virtual.Redeem(wide.Uint256From64(1e6))).is(t, "5000003000001800001080")
}

// The donor deposits, donates at any time, and redeems at the end. The others make up to
// V − 1 deposits, each the largest that still rounds down to a given count of shares.
func TestTheDonorLoses(t *testing.T) {
	src := oracle.NewSource(10)
	for range 1500 {
		virtualShares := []uint64{1, 2, 3, 10, 30, 1e6}[src.N(6)]
		v := VirtualVault[wide.Uint256]{VirtualShares: virtualShares}
		spent := src.Bits(1 + src.N(60)>>src.N(6))
		shares, err := v.Deposit(from[wide.Uint256](spent))
		succeed(t, err)
		pricedShares := func() *big.Int { return oracle.Add(v.Shares.Big(), oracle.Word(virtualShares)) }
		donate := func() { // enough for a share to be worth an asset or more
			donation := oracle.Mul(pricedShares(), src.Bits(1+src.N(70)>>src.N(6)))
			v.Assets = from[wide.Uint256](oracle.Add(v.Assets.Big(), donation))
			spent = oracle.Add(spent, donation)
		}
		donate()
		for range min(virtualShares-1, 30) {
			if src.N(20) == 0 {
				donate()
			}
			count := oracle.Int(int64(1 + src.N(3)))
			price := oracle.U256.MulDiv(count, oracle.Add(v.Assets.Big(), oracle.Int(1)), pricedShares(), kernel.Ceil).Value
			_, err := v.Deposit(from[wide.Uint256](oracle.Sub(price, oracle.Int(1))))
			if err != nil && !errors.Is(err, ErrTooSmall) {
				t.Fatal(err)
			}
		}
		got, err := v.Redeem(shares)
		if err != nil || got.Big().Cmp(spent) >= 0 {
			t.Fatalf("with %d virtual shares, the donor spent %v and got %v, %v", virtualShares, spent, got, err)
		}
	}
}

// The limit on calls is real, and is why the default is large.
func TestOneVirtualShareIsTooFew(t *testing.T) {
	const donation = 1e9
	v := VirtualVault[uint64]{VirtualShares: 1}
	shares, _ := v.Deposit(1)
	v.Assets += donation
	for range 5 {
		_, err := v.Deposit(2*v.Assets/(v.Shares+1) - 1) // just short of two shares
		succeed(t, err)
	}
	got, err := v.Redeem(shares)
	if err != nil || got <= 1+donation {
		t.Errorf("the donor got only %d, %v", got, err)
	}
}

func TestBorrowingNeverProfits(t *testing.T) {
	src, completed := oracle.NewSource(11), 0
	for range 3000 {
		draw := func() uint64 { return src.Value(oracle.Type{Bits: []int{4, 20}[src.N(2)]}).Uint64() }
		d := Debt[uint64]{Assets: draw(), Shares: draw(), VirtualShares: uint64(src.N(3))}
		before, lent, shares := d, draw(), draw()
		var err error
		if src.N(2) == 0 {
			shares, err = d.Borrow(lent)
		} else {
			lent, err = d.BorrowShares(shares)
		}
		if err != nil {
			continue
		}
		completed++
		preview := d
		due, err := preview.RepayShares(shares)
		if err != nil || due < lent {
			t.Fatalf("%+v lent %d, and %d, %v clears it", before, lent, due, err)
		}
		if lent > 1 {
			cleared, err := d.Repay(lent - 1)
			if err == nil && cleared >= shares {
				t.Fatalf("%+v lent %d, and one less clears it", before, lent)
			}
		}
	}
	if completed < 1000 {
		t.Errorf("only %d loans were made", completed)
	}
}

func TestSharesStoredForm(t *testing.T) {
	stored(t, VirtualVault[uint64]{Assets: 10, Shares: 3, VirtualShares: 1000}, `{"Assets":10,"Shares":3,"VirtualShares":1000}`)
	stored(t, Debt[wide.Uint128]{Assets: wide.Uint128{Lo: 10}, Shares: wide.Uint128{Lo: 3}}, `{"Assets":"10","Shares":"3","VirtualShares":0}`)
}
