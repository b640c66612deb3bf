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
	constant := &one
	for _, i := range steps {
		v := &m.values[i]
		switch {
		case !v.constant() || constant.bits+v.bits > wideBits:
			p.insert(v)
		case constant == &one:
			constant = v
		default:
			x := constant.same.WrappingMul(v.same)
			constant = m.temporary()
			*constant = same(x)
		}
	}
	if constant != &one || len(*p) == 0 {
		p.insert(constant)
	}
}

// temporary returns a vector that lasts to the end of the block.
func (m *machine) temporary() *vector {
	m.temporaries = append(m.temporaries, vector{})
	return &m.temporaries[len(m.temporaries)-1]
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

// fitsNarrow reports whether p is at most count factors, 1 or 2, all in 64 bits.
func (p product) fitsNarrow(count int) bool {
	return len(p) <= count && p[0].fitsNarrow() && p[len(p)-1].fitsNarrow()
}

// anyBits puts no limit on shorten.
const anyBits = math.MaxInt

// shorten multiplies factors until count are left, or until the next product could have
// more than so many bits. Taking the two shortest each time keeps the most work in 64
// bits, and leaves two factors of about the same length.
func (m *machine) shorten(p *product, count, mostBits int) {
	for n := len(*p); n > count && (*p)[n-2].bits+(*p)[n-1].bits <= mostBits; n-- {
		z := m.temporary()
		m.multiply(z, (*p)[n-2], (*p)[n-1])
		*p = (*p)[:n-2]
		p.insert(z)
	}
}

// multiplyAll sets z to the product of some steps.
func (m *machine) multiplyAll(z *vector, steps []int) {
	m.collect(&m.over, steps)
	m.shorten(&m.over, 1, anyBits)
	*z = *m.over[0]
}

func (m *machine) multiply(z, x, y *vector) {
	*z = vector{least: x.least + y.least, bits: x.bits + y.bits}
	bothNarrow := x.fitsNarrow() && y.fitsNarrow()
	if bothNarrow && z.bits <= narrowBits {
		z.narrow = m.narrows.take(m.n)
		block.Mul(z.narrow, m.narrowValues(x), m.narrowValues(y))
		return
	}
	z.wide = m.wides.take(m.n)
	if bothNarrow {
		_ = widemath.MulWideInt(z.wide, m.narrowValues(x), m.narrowValues(y)) // the slices conform
		return
	}
	if x.fitsNarrow() {
		x, y = y, x
	}
	if y.fitsNarrow() && z.bits <= wideBits {
		block.Mul128(z.wide, m.wideValues(x), m.narrowValues(y))
		return
	}
	a, b := m.wideValues(x), m.wideValues(y)
	for i := range z.wide {
		var err error
		z.wide[i], err = a[i].Mul(b[i])
		if err != nil {
			m.aside.Add(i)
		}
	}
	z.bits = block.Length128(z.wide)
}
