package column

import (
	"math"

	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/bounds"
	"github.com/widemath/widemath/internal/tail"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// In vectors, the exact ways do about this many rows in the time of settling one.
const rowsPerDoubt = 4

// settle rounds the doubtful rows of an estimate exactly, or sets them aside. It reports
// false if they are too many for that to pay. Take N, D and t as magnitudes.
//
// Let e = tolerance·(t + 1). With few steps and t below 2^tooLong, it is below 0.1. N/D lies
// within e of t, and some boundary k/2 within 2e, counting the error of Round's own test. So
// k is the integer nearest to 2t, and all that is left to find is the side of k/2 that N/D is
// on: the sign of 2N − kD. Its magnitude is at most 6e·D < 2⁻⁴⁴·(t·D + D), which is below
// 2^(SettleBits−42), so its low 128 bits hold it (§7.3).
func (m *machine) settle(units []int64, t []float64, doubtful *block.Mask, r kernel.Rounding, steps int) bool {
	if m.fate != nil {
		lost := m.fate.lost()
		doubtful.Exclude(&lost)
	}
	if m.do.Assembly && doubtful.Count() > m.n/rowsPerDoubt {
		return false
	}
	_, overBits := m.over.bounds()
	_, underBits := m.under.bounds()
	if len(m.radicand) > 0 || steps > bounds.SettleSteps || max(overBits, underBits) > bounds.SettleBits {
		return m.setAsideIfFew(doubtful)
	}

	rows, long := m.listed[:0], m.arena.Mask()
	for i := range doubtful.All {
		if math.Abs(t[i]) < 1<<tooLong {
			rows = append(rows, uint16(i))
		} else {
			long.Add(i)
		}
	}
	if fewAreLong := m.setAsideIfFew(long); !fewAreLong || len(rows) == 0 {
		return fewAreLong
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
	return true
}

// wrapped returns the low 128 bits of a product's magnitude, in each of some rows.
func (m *machine) wrapped(p product, rows []uint16) []wide.Int128 {
	z := block.Take[wide.Int128](&m.arena, len(rows))
	block.Fill(z, wide.Int128{Lo: 1})
	for _, v := range p {
		switch v.form {
		case inConstant:
			x := v.same.Magnitude().AsSigned()
			for j := range rows {
				z[j] = z[j].WrappingMul(x)
			}
		case inTruth, inNarrow:
			values := m.narrowOf(v)
			for j, i := range rows {
				z[j] = z[j].WrappingMul(wide.Int128{Lo: uint64(max(values[i], -values[i]))})
			}
		case inWide:
			for j, i := range rows {
				z[j] = z[j].WrappingMul(v.wide[i].Magnitude().AsSigned())
			}
		case inLimbs:
			for j, i := range rows {
				z[j] = z[j].WrappingMul(m.work.WrappedMagnitude(&v.limbs, int(i)))
			}
		default:
			panic(unknownForm)
		}
	}
	return z
}
