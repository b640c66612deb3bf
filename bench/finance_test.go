package bench

import (
	"testing"

	"github.com/widemath/widemath/finance"
)

// BenchmarkFinance has no peer. It is there for the regression gate.
func BenchmarkFinance(b *testing.B) {
	const units, payment = 3e18, 999_999_999

	// A sole holder is owed every payment, and gets all but at most one unit of their sum.
	b.Run("op=FundAndClaim/impl="+ours, func(b *testing.B) {
		var rewards finance.Rewards[uint64]
		var stake finance.Stake[uint64]
		must(0, rewards.Issue(&stake, units))
		var claimed uint64
		for b.Loop() {
			must(0, rewards.Fund(payment))
			claimed += must(rewards.Claim(&stake))
		}
		if owed := uint64(b.N) * payment; owed-claimed > 1 {
			b.Fatalf("claimed %d of %d", claimed, owed)
		}
	})

	// A vault with no gains gives back what it was given.
	b.Run("op=DepositAndRedeem/impl="+ours, func(b *testing.B) {
		var vault finance.VirtualVault[uint64]
		must(vault.Deposit(1e12))
		for b.Loop() {
			if got := must(vault.Redeem(must(vault.Deposit(payment)))); got != payment {
				b.Fatalf("redeemed %d", got)
			}
		}
	})
}
