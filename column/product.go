package column

import (
	"math"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/block"
)

// A product is factors that are not yet multiplied, longest first. It is never empty.
type product []*vector

// collect makes p the product of some steps. It multiplies the constants among them, as
// far as 128 bits go.
func (m *machine) collect(p *product, steps []int) {
	*p = (*p)[:0]
	constant := m.small(1)
	for _, i := range steps {
		v := &m.values[i]
		switch {
		case !v.constant():
			p.insert(v)
		case constant.is(1):
			constant = v
		case v.is(1):
		case constant.bits+v.bits <= wideBits:
			constant = m.temporary(same(constant.same.WrappingMul(v.same)))
		default:
			p.insert(v)
		}
	}
	if constant.is(0) {
		*p = (*p)[:0]
	}
	if !constant.is(1) || len(*p) == 0 {
		p.insert(constant)
	}
}

func (p *product) insert(v *vector) {
	list := append(*p, v)
	for i := len(list) - 1; i > 0 && list[i-1].bits < v.bits; i-- {
		list[i-1], list[i] = v, list[i-1]
	}
	*p = list
}

// bounds returns the product's bounds, as a vector has them.
func (p product) bounds() (least, bits int) {
	for _, v := range p {
		least += v.least
		bits += v.bits
	}
	return least, bits
}

// fitsNarrow and fitsWide report whether p is at most count factors, 1 or 2, in such bits.
func (p product) fitsNarrow(count int) bool {
	return len(p) <= count && p[0].fitsNarrow() && p[len(p)-1].fitsNarrow()
}

func (p product) fitsWide(count int) bool {
	return len(p) <= count && p[0].fitsWide() && p[len(p)-1].fitsWide()
}

// shorten multiplies factors until count are left, or until the next product could have
// more than so many bits. Taking the two shortest each time keeps the most work in few
// bits, and leaves two factors of about the same length.
func (m *machine) shorten(p *product, count, mostBits int) {
	for n := len(*p); n > count && (*p)[n-2].bits+(*p)[n-1].bits <= mostBits; n-- {
		z := m.temporary(m.multiply((*p)[n-2], (*p)[n-1]))
		*p = (*p)[:n-2]
		p.insert(z)
	}
}

// multiplyOut returns the value of p.
func (m *machine) multiplyOut(p *product) *vector {
	m.shorten(p, 1, math.MaxInt)
	return (*p)[0]
}

// multiply returns x·y, where y is the shorter.
func (m *machine) multiply(x, y *vector) vector {
	z := vector{least: x.least + y.least, bits: x.bits + y.bits, nonNegative: x.nonNegative && y.nonNegative}
	bothNarrow := x.fitsNarrow() && y.fitsNarrow()
	// No vector unit multiplies whole words, so assembly is quicker on limbs than in 128 bits.
	inWords := z.bits <= wideBits && !m.do.Assembly
	switch {
	case y.is(1):
		z = *x
	case y.form == inTruth:
		z = m.choose(y.truth, x, m.small(0))
	case bothNarrow && z.bits <= narrowBits:
		z.form, z.narrow = inNarrow, m.newNarrow()
		m.do.Mul(z.narrow, m.narrowOf(x), m.narrowOf(y))
	case inWords && bothNarrow:
		z.form, z.wide = inWide, m.newWide()
		_ = widemath.MulWideInt(z.wide, m.narrowOf(x), m.narrowOf(y)) // the slices conform
	case inWords && x.fitsWide() && y.fitsNarrow():
		z.form, z.wide = inWide, m.newWide()
		block.Mul128(z.wide, m.wideOf(x), m.narrowOf(y))
	default:
		limbs, ok := m.work.Mul(m.limbsOf(x), m.limbsOf(y))
		if !ok {
			return m.giveUp()
		}
		z.form, z.limbs = inLimbs, limbs
	}
	return z
}
