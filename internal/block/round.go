package block

import (
	"math"

	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/kernel"
)

// Tolerance returns what [Routines.Round] needs for estimates of so many steps (§7.2).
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

// Round sets dst[i] to the value that t[i] estimates, rounded by mode, which is not Exact.
// It marks as doubtful the rows that lie within tolerance·(|t| + 1) of a boundary between
// two results, and makes them zero. Any other row is right, as its value is on
// the same side of every boundary as t. Only a value of zero has the estimate zero.
func (r *Routines) Round(dst []int64, t []float64, mode kernel.Rounding, tolerance float64, doubtful *Mask) {
	r.round(dst, t, offsets[mode].positive, offsets[mode].negative, tolerance, doubtful)
}

func round(dst []int64, t []float64, positive, negative, tolerance float64, doubtful *Mask) {
	t = t[:len(dst)]
	// A branch on the sign would be a coin toss, and math.Abs leaves the float registers.
	offsets, tolerances := [2]float64{positive, negative}, [2]float64{tolerance, -tolerance}
	for i, x := range t {
		sign := math.Float64bits(x) >> 63
		u := x + offsets[sign]
		z := math.RoundToEven(u)
		off, relative := u-z, x*tolerances[sign]
		if !(tolerance+off+relative < 0.5 && tolerance-off+relative < 0.5) {
			z = 0
			if x != 0 {
				doubtful.Add(i)
			}
		}
		dst[i] = int64(z)
	}
}
