package column

import (
	"math"

	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/limb"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// A money result is short even where its numerator N and denominator D are long: three
// factors of 113 bits in all, over 10²⁴, come to 33 bits of cents. A float64 estimate t of
// N/D then has some fifteen good bits below the unit, and a known bound on its error.
// Wherever no boundary between two results lies within that bound of t, rounding t is
// rounding N/D. The other rows are doubtful, exact ties among them, and are settled on
// integers. §7 lists the models that check these bounds by machine.

const (
	// An estimate of 2^surelyDoubtful is doubtful, as every tolerance is above 2⁻⁵⁰.
	surelyDoubtful = bounds.SurelyDoubtful
	// Results of this many bits leave many rows in doubt, and cannot be settled.
	tooLong = bounds.EstimateBits
	// A step whose estimate left many rows in doubt goes without one for this many blocks.
	restingBlocks = 15
	// unknownLength is the length of results that were not estimated.
	unknownLength = math.MaxInt
)

// estimate returns the machine's quotient or root rounded by r, or nil if that does not
// pay. Before rounding, every row that is not set aside is below 2^length.
func (m *machine) estimate(step int, r kernel.Rounding) (units []int64, length int) {
	if r == kernel.Exact || m.again != nil || !m.fitsFloats() {
		return nil, unknownLength
	}
	if m.unestimated[step] > 0 {
		m.unestimated[step]--
		return nil, unknownLength
	}
	oneMulDiv := m.over.fitsNarrow(2) && m.under.fitsNarrow(1) && len(m.radicand) == 0
	if !oneMulDiv && m.guess() >= 1<<tooLong {
		return nil, unknownLength
	}
	t, steps := m.approximate()
	m.ahead.fetch(m.do)
	if oneMulDiv { // the kernel is quicker than rounding, if the results are known to fit it
		if length = m.do.Length(t) + 1; length >= tooLong {
			return nil, length
		}
	}
	units, doubtful := m.newNarrow(), m.arena.Mask()
	m.do.Round(units, t, r, block.Tolerance(steps), doubtful)
	if doubtful.Empty() || m.settle(units, t, doubtful, r, steps) {
		return units, surelyDoubtful
	}
	if !oneMulDiv && doubtful.Count() > m.n/rowsPerDoubt { // which the next blocks are likely to repeat
		m.unestimated[step] = restingBlocks
	}
	return nil, m.do.Length(t) + 1
}

// fitsFloats reports whether no step of an estimate can leave the normal floats. A factor
// is zero, or between 1 and 2^bits.
func (m *machine) fitsFloats() bool {
	const most = min(bounds.FloatBits, limb.FloatBits)
	_, over := m.over.bounds()
	_, radicand := m.radicand.bounds()
	_, under := m.under.bounds()
	_, rootUnder := m.rootUnder.bounds()
	return max(over+radicand, under+rootUnder) <= most
}

// guess returns the size of a result that is typical of the block, or rather short for it.
func (m *machine) guess() float64 {
	first := m.resultAt(0)
	if first < 1<<tooLong {
		return first
	}
	return min(first, m.resultAt(m.n-1))
}

// resultAt returns the magnitude of a row's result, roughly.
func (m *machine) resultAt(i int) float64 {
	value := m.floatAt(m.over, i) / m.floatAt(m.under, i)
	if len(m.radicand) > 0 {
		value *= math.Sqrt(m.floatAt(m.radicand, i) / m.floatAt(m.rootUnder, i))
	}
	return math.Abs(value)
}

// floatAt returns a product in one row, roughly.
func (m *machine) floatAt(p product, i int) float64 {
	x := 1.0
	for _, v := range p {
		switch v.form {
		case inConstant:
			x *= block.Float128(v.same)
		case inTruth, inNarrow:
			x *= float64(m.narrowOf(v)[i])
		case inWide:
			x *= block.Float128(v.wide[i])
		case inLimbs:
			x *= m.work.FloatAt(&v.limbs, i)
		default:
			panic(unknownForm)
		}
	}
	return x
}

// approximate returns each row's result as a float, and the steps of error in it.
func (m *machine) approximate() (t []float64, steps int) {
	t, steps = m.ratio(m.over, m.under)
	if len(m.radicand) > 0 {
		radicand, radicandSteps := m.ratio(m.radicand, m.rootUnder)
		m.do.TimesRoot(t, t, radicand)
		steps += radicandSteps + bounds.StepsRoot // a root only shrinks its radicand's error
	}
	return t, steps
}

// ratio returns the floats of one product over another, and their steps of error.
func (m *machine) ratio(over, under product) (t []float64, steps int) {
	t = m.newFloats()
	constant := over.constantPart() / under.constantPart()
	m.do.Fill(block.As[int64](t, m.n), int64(math.Float64bits(constant)))
	steps += m.scale(t, over, m.do.Times, m.do.Times128, m.do.TimesFloats)
	steps += m.scale(t, under, m.do.Over, m.do.Over128, m.do.OverFloats)
	return t, steps
}

// constantPart returns the product of the factors that are the same in every row.
func (p product) constantPart() float64 {
	x := 1.0
	for _, v := range p {
		if value, isConstant := v.constantFloat(); isConstant {
			x *= value
		}
	}
	return x
}

func (v *vector) constantFloat() (value float64, isConstant bool) {
	if v.form == inLimbs {
		return v.limbs.Float()
	}
	return block.Float128(v.same), v.constant()
}

// scale applies to t each factor that is no constant, and counts the steps of all.
func (m *machine) scale(t []float64, p product, byNarrow scaling[int64], byWide scaling[wide.Int128], byFloats scaling[float64]) (steps int) {
	for _, v := range p {
		switch v.form {
		case inConstant:
			steps += bounds.Steps128
		case inTruth, inNarrow:
			byNarrow(t, t, m.narrowOf(v))
			steps += bounds.Steps64
		case inWide:
			byWide(t, t, v.wide)
			steps += bounds.Steps128
		case inLimbs:
			if _, isConstant := v.limbs.Float(); !isConstant {
				byFloats(t, t, m.work.Floats(&v.limbs))
			}
			steps += bounds.StepsLimbs
		default:
			panic(unknownForm)
		}
	}
	return steps
}

type scaling[T any] = func(dst, a []float64, b []T)
