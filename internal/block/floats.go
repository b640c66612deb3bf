package block

import (
	"math"

	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Errors are counted in steps. In any rounding mode of the floating-point unit, a step
// changes a value by a factor within 1 ± 2⁻⁵², if nothing overflows or underflows.
const (
	// Steps64 is the error that Times or Over adds: a conversion, and the operation.
	Steps64 = bounds.Steps64
	// Steps128 is the same for Times128 and Over128, or for one operation on a Float128.
	Steps128 = bounds.Steps128
)

// Float128 returns x to within four steps.
//
// It writes x as high·2⁶⁴ + low with low signed, so that a small negative x has high = 0
// and not a cancellation. Otherwise |x| ≥ |low|, so converting low costs a step at most.
// high is exact up to 2⁵³, and costs two steps beyond, where low is too small to cancel
// any of it. The sum costs one more.
func Float128(x wide.Int128) float64 {
	high := float64(x.Hi) + float64(int64(x.Lo>>63))
	return high*0x1p64 + float64(int64(x.Lo))
}

// Times multiplies t[i] by x[i].
func Times(t []float64, x []int64) {
	t = t[:len(x)]
	asm, n := split(x, nil)
	if n > 0 {
		asm.times(n, &t[0], &x[0])
	}
	for i := uint(n); i < uint(len(x)); i++ {
		t[i] *= float64(x[i])
	}
}

// Over divides t[i] by x[i].
func Over(t []float64, x []int64) {
	t = t[:len(x)]
	asm, n := split(x, nil)
	if n > 0 {
		asm.over(n, &t[0], &x[0])
	}
	for i := uint(n); i < uint(len(x)); i++ {
		t[i] /= float64(x[i])
	}
}

// Times128 multiplies t[i] by x[i].
func Times128(t []float64, x []wide.Int128) {
	t = t[:len(x)]
	asm, n := split(x, nil)
	if n > 0 {
		asm.times128(n, &t[0], &x[0])
	}
	for i := uint(n); i < uint(len(x)); i++ {
		t[i] *= Float128(x[i])
	}
}

// Over128 divides t[i] by x[i].
func Over128(t []float64, x []wide.Int128) {
	t = t[:len(x)]
	asm, n := split(x, nil)
	if n > 0 {
		asm.over128(n, &t[0], &x[0])
	}
	for i := uint(n); i < uint(len(x)); i++ {
		t[i] /= Float128(x[i])
	}
}

// Tolerance returns what [Round] needs for estimates that took up to a thousand steps.
//
// Such an estimate t is within (steps + ½)·2⁻⁵²·|t| of its value. Adding Round's offset
// errs by under 2⁻⁵²·(|t| + ½), and its test by under 2⁻⁵¹ wherever it passes. Together
// that is less than (steps + 3)·2⁻⁵²·(|t| + 1).
func Tolerance(steps int) float64 { return float64(steps+bounds.SpareSteps) * 0x1p-52 }

// offsets turn each mode into rounding to nearest, away from the mode's boundaries. The
// three half modes differ only on those, and need none.
var offsets = [kernel.HalfEven + 1]struct{ positive, negative float64 }{
	kernel.Trunc: {positive: -0.5, negative: 0.5},
	kernel.Floor: {positive: -0.5, negative: -0.5},
	kernel.Ceil:  {positive: 0.5, negative: 0.5},
	kernel.Away:  {positive: 0.5, negative: -0.5},
}

// Round sets dst[i] to the value that t[i] estimates, rounded by r, which is not Exact.
// It sets doubtful to the rows that lie within tolerance·(|t| + 1) of a boundary between
// two results, and dst means nothing there. Any other row is right, as its value is on
// the same side of every boundary as t. Only a value of zero has the estimate zero.
func Round(dst []int64, t []float64, r kernel.Rounding, tolerance float64, doubtful *Mask) {
	*doubtful = Mask{}
	dst = dst[:len(t)]
	offset := offsets[r]
	asm, n := split(t, nil)
	if n > 0 {
		asm.round(n, &dst[0], &t[0], offset.positive, offset.negative, tolerance, &doubtful[0])
	}
	bySign := [2]float64{offset.positive, offset.negative} // a branch would be a coin toss
	for i := uint(n); i < uint(len(t)); i++ {
		u := t[i] + bySign[math.Float64bits(t[i])>>63]
		z := math.RoundToEven(u)
		reach := math.Abs(u-z) + tolerance + math.Abs(t[i])*tolerance
		if !(reach < 0.5) {
			z = 0
			if t[i] != 0 {
				doubtful.Add(int(i))
			}
		}
		dst[i] = int64(z)
	}
}
