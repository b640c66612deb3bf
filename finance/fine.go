package finance

import "github.com/widemath/widemath/wide"

// A fine is a number with 152 decimals: a whole part, then two digits in base 10⁷⁶.
//
// The base is decimal so that a share of a round number of units is exact, and 10⁷⁶ so
// that the sum of two digits and a carry fits 256 bits.
type fine = [3]wide.Uint256

const (
	wholePart = 0
	lastDigit = len(fine{}) - 1
)

var (
	fineBase, _ = wide.Pow10[wide.Uint256](76)
	errDigit    = domain("stored rewards have a group of more than 76 decimals")
)

// fineSteps is a formula on fine numbers. Only quotient rounds.
type fineSteps struct{ formula[wide.Uint256] }

// check refuses what no step returns, but damaged storage might hold.
func (f *fineSteps) check(x fine) {
	for _, digit := range x[wholePart+1:] {
		if digit.Cmp(fineBase) >= 0 {
			f.fail(errDigit)
		}
	}
}

// quotient returns num/den, rounded down, by long division.
func (f *fineSteps) quotient(num, den wide.Uint256) (z fine) {
	whole, rem, err := num.QuoRem(den)
	z[wholePart] = f.do(whole, err)
	for i := wholePart + 1; i <= lastDigit; i++ {
		z[i], rem, _ = rem.MulDivRem(fineBase, den) // rem < den, so this is a digit
	}
	return z
}

func (f *fineSteps) add(x, y fine) (z fine) {
	f.check(x)
	var carry wide.Uint256
	for i := lastDigit; i > wholePart; i-- {
		z[i] = x[i].WrappingAdd(y[i]).WrappingAdd(carry)
		carry.W0 = 0
		if z[i].Cmp(fineBase) >= 0 {
			z[i] = z[i].WrappingSub(fineBase)
			carry.W0 = 1
		}
	}
	z[wholePart] = f.do(f.do(x[wholePart].Add(y[wholePart])).Add(carry))
	return z
}

// sub returns x − y, and whether that is at least 0.
func (f *fineSteps) sub(x, y fine) (z fine, ok bool) {
	f.check(x)
	f.check(y)
	var borrow wide.Uint256
	for i := lastDigit; i > wholePart; i-- {
		taken := y[i].WrappingAdd(borrow)
		z[i] = x[i].WrappingSub(taken)
		borrow.W0 = 0
		if x[i].Cmp(taken) < 0 {
			z[i] = z[i].WrappingAdd(fineBase)
			borrow.W0 = 1
		}
	}
	whole, errWhole := x[wholePart].Sub(y[wholePart])
	whole, errBorrow := whole.Sub(borrow)
	z[wholePart] = whole
	return z, errWhole == nil && errBorrow == nil
}

// mul returns x·n.
func (f *fineSteps) mul(x fine, n wide.Uint256) (z fine) {
	// Each carry is under n: it is ⌊(digit·n + carry)/base⌋, with digit < base.
	var carry wide.Uint256
	for i := lastDigit; i > wholePart; i-- {
		high, low, _ := x[i].MulDivRem(n, fineBase)
		carryHigh, carryLow, _ := carry.QuoRem(fineBase)
		extra, digit, _ := low.WrappingAdd(carryLow).QuoRem(fineBase)
		z[i] = digit
		carry = high.WrappingAdd(carryHigh).WrappingAdd(extra)
	}
	z[wholePart] = f.do(f.do(x[wholePart].Mul(n)).Add(carry))
	return z
}
