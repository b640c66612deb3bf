//go:build !purego

package wide

import (
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
)

// The generic twin would hide an assembly routine that refused everything.
func TestMulDivAsmRefusesOnlyRareBranches(t *testing.T) {
	if !isa.Wide() {
		t.Skip("this CPU or backend runs no assembly here")
	}
	finishes := func(a, b, d *big.Int) bool {
		q, _, done := mulDivAsm(from[Uint256](a), from[Uint256](b), from[Uint256](d), true)
		if want, _ := oracle.U256.QuoRem(oracle.Mul(a, b), d); done && !want.Is(value(q), nil) {
			t.Fatalf("%v·%v/%v = %v", a, b, d, q)
		}
		return done
	}
	src := oracle.NewSource(3)
	for range 4 * *rounds {
		d := src.Bits(256 - src.N(128))
		if a, b := src.Bits(256-src.N(128)), src.Bits(d.BitLen()-1-src.N(64)); !finishes(a, b, d) {
			t.Fatalf("refused %v·%v/%v", a, b, d)
		}
	}
	for _, length := range []int{192, 256} {
		d := src.Bits(length)
		for name, b := range map[string]*big.Int{"equal top words": oracle.Pow2(64), "an add-back": oracle.Int(5)} {
			if finishes(oracle.Sub(d, oracle.Int(1)), b, d) {
				t.Errorf("did not reach %s at %d bits", name, length)
			}
		}
	}
}
