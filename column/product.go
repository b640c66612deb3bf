package column

import (
	"math"
	"slices"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/block"
)

// A product is factors that are not yet multiplied, longest first. It is never empty.
type product []*vector

// collect makes p the product of some steps.
func (m *machine) collect(p *product, steps []int) {
	*p = (*p)[:0]
	for _, i := range steps {
		p.insert(m.values[i])
	}
	m.foldConstants(p)
}

// foldConstants multiplies the constants in p, as far as 128 bits go.
func (m *machine) foldConstants(p *product) {
	constant, others := m.one, (*p)[:0]
	for _, v := range *p {
		switch {
		case !v.constant() || constant != m.one && constant.bits+v.bits > wideBits && !v.is(1):
			others = append(others, v)
		case constant == m.one:
			constant = v
		default:
			constant = m.same(constant.same.WrappingMul(v.same))
		}
	}
	*p = others
	if constant.is(0) {
		*p = others[:0]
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

func (p product) hasLimbs() bool {
	return slices.ContainsFunc(p, func(v *vector) bool { return v.form == inLimbs })
}

// shorten multiplies factors until count are left, or until the next product could have
// more than so many bits. Taking the two shortest each time keeps the most work in few
// bits, and leaves two factors of about the same length. If the limit is at most 128 bits,
// it keeps to words.
func (m *machine) shorten(p *product, count, mostBits int) {
	for n := len(*p); n > count && (*p)[n-2].bits+(*p)[n-1].bits <= mostBits; n-- {
		z := m.multiply((*p)[n-2], (*p)[n-1], mostBits <= wideBits)
		*p = (*p)[:n-2]
		p.insert(z)
	}
}

// multiplyOut returns the value of p. It may leave it in words if that is where it is wanted.
func (m *machine) multiplyOut(p *product, wantWords bool) *vector {
	// No vector unit multiplies whole words. So with assembly, 128 bits pay only for a product
	// that ends there, and needs no limbs at all.
	if _, length := p.bounds(); !m.do.Assembly || wantWords && length <= wideBits {
		m.shorten(p, 1, wideBits)
	}
	m.shorten(p, 1, math.MaxInt)
	return (*p)[0]
}

// multiply returns x·y, where y is the shorter. Past 64 bits it works on limbs, unless it is
// asked for words and the operands allow that.
func (m *machine) multiply(x, y *vector, inWords bool) *vector {
	var z *vector
	length, bothNarrow := x.bits+y.bits, x.fitsNarrow() && y.fitsNarrow()
	switch {
	case y.is(1):
		return x
	case y.form == inTruth:
		return m.choose(y.truth, x, m.zero)
	case bothNarrow && length <= narrowBits:
		z = m.ofNarrow(m.newNarrow(), length)
		m.do.Mul(z.narrow, m.narrowOf(x), m.narrowOf(y))
	case inWords && bothNarrow:
		z = m.ofWide(m.newWide(), length)
		_ = widemath.MulWideInt(z.wide, m.narrowOf(x), m.narrowOf(y)) // the slices conform
	case inWords && x.fitsWide() && y.fitsNarrow():
		z = m.ofWide(m.newWide(), length)
		block.Mul128(z.wide, m.wideOf(x), m.narrowOf(y))
	default:
		limbs, ok := m.work.Mul(m.limbsOf(x), m.limbsOf(y))
		if !ok {
			return m.giveUp()
		}
		z = m.ofLimbs(limbs, true)
	}
	z.least, z.nonNegative = x.least+y.least, x.nonNegative && y.nonNegative
	return z
}
