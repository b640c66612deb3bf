package column

import (
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// mulDiv256 does the machine's quotient as a 256-bit mul-div in each row, or returns nil. It is
// for portable Go, where whole words take about half the instructions that limbs do.
//
// Each of the mul-div's three operands is the product of two factors of 128 bits.
func (m *machine) mulDiv256(r kernel.Rounding) *vector {
	if m.do.Assembly || m.again != nil || m.guess() >= surelyWide {
		return nil
	}
	m.shorten(&m.over, 1, wideBits)
	m.shorten(&m.under, 1, wideBits)
	if len(m.over) > 4 || len(m.under) > 2 || m.over.hasLimbs() || m.under.hasLimbs() {
		return nil
	}
	a, b, d := m.pairAt(m.over, 0), m.pairAt(m.over, 2), m.pairAt(m.under, 0)
	units, stops := m.newWide(), m.arena.Mask()
	for i := range units {
		q, err := a.at(i).MulDiv(b.at(i), d.at(i), r)
		if err == nil {
			units[i], err = wide.Convert[wide.Int128](q)
		}
		if err != nil {
			units[i] = wide.Int128{}
			stops.Add(i)
		}
	}
	if !m.setAsideIfFew(stops) {
		return nil
	}
	return m.ofWide(units, m.do.Length128(units))
}

// A pair is two factors. The second is nil if it is 1.
type pair struct{ x, y []wide.Int128 }

// pairAt returns a factor of p and the next, where those that p lacks are 1.
func (m *machine) pairAt(p product, first int) pair {
	switch len(p[min(first, len(p)):]) {
	case 0:
		return pair{x: m.wideOf(m.one)}
	case 1:
		return pair{x: m.wideOf(p[first])}
	default:
		return pair{x: m.wideOf(p[first]), y: m.wideOf(p[first+1])}
	}
}

func (p *pair) at(i int) wide.Int256 {
	if p.y != nil {
		return p.x[i].MulWide(p.y[i])
	}
	z, _ := wide.Convert[wide.Int256](p.x[i]) // widening cannot fail
	return z
}
