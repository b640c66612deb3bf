package column

import (
	"math"

	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tail"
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
	// A doubtful row is settled if |t| is below 2^estimateBits, and set aside if not.
	estimateBits = bounds.EstimateBits
	// An estimate of 2^surelyDoubtful is doubtful, as every tolerance is above 2⁻⁵⁰.
	surelyDoubtful = bounds.SurelyDoubtful
	// With at most this many factors, each below 2¹²⁸, no product or quotient leaves the
	// normal floats. The tolerance is then at most (7·Steps128 + 3)·2⁻⁵² < 2⁻⁴⁶·0.6.
	mostFactors = bounds.MostFactors
	// With N and D below 2^settleBits, 128 bits settle a doubtful row. See settle.
	settleBits = bounds.SettleBits
)

// estimate returns the machine's quotient rounded by r, or nil if it is not worth trying
// this way.
func (m *machine) estimate(r kernel.Rounding) []int64 {
	if r == kernel.Exact || len(m.over)+len(m.under) > mostFactors || m.looksLong(0) && m.looksLong(m.n-1) {
		return nil
	}
	t, steps := m.approximate()
	m.ahead.fetch()
	units := m.narrows.take(m.n)
	block.Round(units, t, r, block.Tolerance(steps), &m.marks)
	if m.marks.Empty() {
		return units
	}

	for i := range m.marks.All {
		units[i] = 0
	}
	m.marks.Exclude(&m.null)
	m.marks.Exclude(&m.aside)
	_, overBits := m.over.bounds()
	_, underBits := m.under.bounds()
	// With many rows in doubt, the 128-bit kernel is quicker, if it can take them.
	kernelFits := overBits <= 2*wideBits && underBits <= wideBits
	if kernelFits && isa.Current() >= isa.AVX2 && m.marks.Count() > m.n/rowsPerDoubt {
		return nil
	}
	unsettled := m.marks
	if max(overBits, underBits) <= settleBits {
		unsettled = m.settle(units, t, r)
	}
	if kernelFits && unsettled.Count() > m.n/rowsPerOutlier {
		return nil
	}
	m.aside.Include(&unsettled)
	return units
}

// In vectors, the 128-bit kernel does about this many rows in the time of settling one.
const rowsPerDoubt = 4

// looksLong reports whether a row's quotient is surely too long for an estimate.
func (m *machine) looksLong(i int) bool {
	length := -len(m.over)
	for _, v := range m.over {
		length += v.magnitude(i).BitLen()
	}
	for _, v := range m.under {
		length -= v.magnitude(i).BitLen()
	}
	return length >= estimateBits
}

// approximate returns each row's quotient as a float, and the steps of error in it.
func (m *machine) approximate() (t []float64, steps int) {
	constant := 1.0
	for _, v := range m.over {
		if v.constant() {
			constant *= block.Float128(v.same)
		}
	}
	for _, v := range m.under {
		if v.constant() {
			constant /= block.Float128(v.same)
		}
	}
	t = m.floats[:m.n]
	fill(t, constant)
	return t, m.over.apply(t, block.Times, block.Times128) + m.under.apply(t, block.Over, block.Over128)
}

// apply scales t by each factor that is no constant, and counts the steps of all.
func (p product) apply(t []float64, narrow func([]float64, []int64), wide func([]float64, []wide.Int128)) (steps int) {
	for _, v := range p {
		if v.narrow != nil {
			narrow(t, v.narrow)
			steps += block.Steps64
			continue
		}
		if v.wide != nil {
			wide(t, v.wide)
		}
		steps += block.Steps128
	}
	return steps
}

// settle rounds the marked rows exactly, and returns those that are too long for that.
// Take N, D and t as magnitudes.
//
// Let e = tolerance·(t + 1), which is below 0.1. N/D lies within e of t, and some boundary
// k/2 within 2e, counting the error of Round's own test. So k is the integer nearest to
// 2t, and all that is left to find is the side of k/2 that N/D is on: the sign of 2N − kD.
// Its magnitude is at most 6e·D < 2⁻⁴⁴·(t·D + D) < 2^(settleBits−42), so its low 128 bits
// hold it.
func (m *machine) settle(units []int64, t []float64, r kernel.Rounding) (tooLong block.Mask) {
	rows := m.doubtful[:0]
	for i := range m.marks.All {
		if math.Abs(t[i]) < 1<<estimateBits {
			rows = append(rows, uint16(i))
		} else {
			tooLong.Add(i)
		}
	}
	if len(rows) == 0 {
		return tooLong
	}
	n, d := m.wrapped(m.over, rows), m.wrapped(m.under, rows)
	for j, i := range rows {
		k := int64(2*math.Abs(t[i]) + 0.5)
		gap := n[j].WrappingAdd(n[j]).WrappingSub(d[j].WrappingMul(wide.Int128{Lo: uint64(k)}))
		// The sign of the gap, with no branch: it would be a coin toss.
		side := gap.Hi>>63 | int64(min(gap.Lo|uint64(gap.Hi), 1))
		// To every mode, N/D is the same as this many quarters.
		quarters := uint64(2*k + side)
		sign := int64(math.Float64bits(t[i])) >> 63
		q := int64(quarters/4 + tail.Tail(quarters%4).Up(r, quarters/4, sign != 0))
		units[i] = q ^ sign - sign
	}
	return tooLong
}

// wrapped returns the low 128 bits of a product's magnitude, in each of some rows.
func (m *machine) wrapped(p product, rows []uint16) []wide.Int128 {
	constant := one.same
	for _, v := range p {
		if v.constant() {
			constant = constant.WrappingMul(v.same.Magnitude().AsSigned())
		}
	}
	z := m.wides.take(len(rows))
	fill(z, constant)
	for _, v := range p {
		switch {
		case v.narrow != nil:
			for j, i := range rows {
				x := v.narrow[i]
				z[j] = z[j].WrappingMul(wide.Int128{Lo: uint64(max(x, -x))})
			}
		case v.wide != nil:
			for j, i := range rows {
				z[j] = z[j].WrappingMul(v.wide[i].Magnitude().AsSigned())
			}
		}
	}
	return z
}
