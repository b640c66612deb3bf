package limb

import (
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
)

func TestLongestProduct(t *testing.T) {
	eachTrial(t, func(b trial) {
		xBits, excess := b.N(MostBits), b.N(2)
		x, y := b.constant(oracle.Int(0), xBits), b.constant(oracle.Int(0), min(MostBits-xBits+excess, MostBits))
		if _, ok := b.Mul(&x, &y); ok != (x.Bits+y.Bits <= MostBits) {
			t.Fatalf("%s: Mul of %d and %d bits reports %v", b.about, x.Bits, y.Bits, ok)
		}
	})
}

// Each quotient is a few bits past a whole number of digits. Its divisor is 1 or −1, or leaves
// the remainder's limbs no bit to spare. The bounds of both operands are tight.
func TestQuotientsPastADigit(t *testing.T) {
	eachTrial(t, func(b trial) {
		qBits, dBits := radixBits*(1+b.N(2))+b.N(6), []int{1, 2*radixBits - 3, 2*radixBits - 2}[b.N(3)]
		ns, ds := make([]*big.Int, b.n), make([]*big.Int, b.n)
		for i := range ns {
			ns[i], ds[i] = b.Bits(qBits+dBits-1), oracle.Mul(b.Bits(dBits), oracle.Int(int64(1-2*b.N(2))))
		}
		r := oracle.Modes[1+b.N(7)]
		q, ok := b.Quotient(b.number(ns, qBits+dBits-1), b.number(ds, dBits), r, nil)
		if !ok {
			t.Fatalf("%s: a quotient of %d bits was declined", b.about, qBits)
		}
		b.check("Quotient", &q, func(i int) *big.Int { return oracle.I256.Quo(ns[i], ds[i], r).Value })
	})
}

func TestWrappedMagnitude(t *testing.T) {
	eachTrial(t, func(b trial) {
		bits := b.length(300)
		values := b.column(bits)
		x := b.number(values, bits)
		for i, value := range values {
			if got := b.WrappedMagnitude(x, i); got.Big().Cmp(oracle.I128.Wrap(new(big.Int).Abs(value))) != 0 {
				t.Fatalf("%s: the magnitude of %v wraps to %v", b.about, value, got)
			}
		}
	})
}
