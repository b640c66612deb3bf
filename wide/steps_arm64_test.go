//go:build !purego

package wide

import (
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
)

// The generic twin would hide an assembly routine that gave up on everything.
func TestDivideLongAsmGivesUpOnlyAtRareBranches(t *testing.T) {
	if !isa.Wide() {
		t.Skip("this CPU or backend runs no assembly here")
	}
	finishes := func(n, d *big.Int) bool {
		x := uint512{from[Uint256](n), from[Uint256](new(big.Int).Rsh(n, 256))}
		shift := uint(256 - d.BitLen())
		div := divisor{d: from[Uint256](new(big.Int).Lsh(d, shift)), shift: uint64(shift)}
		div.v = reciprocal(div.d.high())
		before := x
		done := divideLongAsm(&x, &div)
		if q, rem := oracle.U256.QuoRem(n, d); done && !(q.Is(value(x.lo), nil) && rem.Is(value(x.hi), nil)) || !done && x != before {
			t.Fatalf("%v / %v left %v", n, d, x)
		}
		return done
	}
	src := oracle.NewSource(3)
	for range 4 * *rounds {
		d := src.Bits(256 - src.N(64))
		if n := src.Bits(d.BitLen() + src.N(256)); !finishes(n, d) {
			t.Fatalf("gave up on %v / %v", n, d)
		}
	}
	d := src.Bits(256)
	for digit := range 4 {
		place := oracle.Pow2(64 * digit)
		addBack := oracle.Mul(oracle.Sub(oracle.Mul(d, oracle.Int(5)), oracle.Int(1)), place)
		equalTop := oracle.Mul(oracle.Sub(d, oracle.Int(1)), oracle.Mul(place, oracle.Pow2(64)))
		if finishes(addBack, d) || finishes(equalTop, d) {
			t.Errorf("digit %d: a rare branch was not reached", digit)
		}
	}
}
