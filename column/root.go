package column

import (
	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/tail"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// root does step i, a Root whose other factors are collected.
//
// Without an estimate, it finds how many halves each magnitude holds, which is the root of
// four times its square. Truncating that square first changes no whole root. The magnitude is
// exactly those halves only if the division and the root both left nothing.
func (m *machine) root(i int, r kernel.Rounding) *vector {
	s := &m.plan.steps[i]
	m.collect(&m.radicand, s.Radicands)
	m.collect(&m.rootUnder, s.RootDivisors)
	if units, length := m.estimate(i, r); units != nil {
		return m.ofNarrow(units, length+1)
	}

	n, d := m.multiplyOut(&m.over, false), m.multiplyOut(&m.under, false)
	negative := m.negative(n)
	negative.Flip(m.negative(d))
	m.square(&m.over, m.radicand)
	m.square(&m.under, m.rootUnder)
	m.over.insert(m.small(4))
	m.foldConstants(&m.over)
	m.foldConstants(&m.under)
	inexact := m.arena.Mask()
	quotient := m.longDivision(kernel.Trunc, inexact)

	// A square below 2²⁵⁵ has a root of under 2¹²⁷ − 1 whole units, which fits when rounded.
	var tooLong, failed block.Mask
	squares := block.Take[wide.Int256](&m.arena, m.n)
	m.work.Join256(squares, m.limbsOf(quotient), func(row int, _ bool) { tooLong.Add(row) })
	units := m.newWide()
	for row, square := range squares {
		whole, dropped := halfRoot(square.Magnitude(), inexact.Has(row))
		up := dropped.Up(r, whole.Lo, negative.Has(row))
		if up != 0 && r == kernel.Exact {
			failed.Add(row)
		}
		units[row] = whole.AsSigned().WrappingAdd(wide.Int128{Lo: up})
		if negative.Has(row) {
			units[row] = wide.Int128{}.WrappingSub(units[row])
		}
	}
	m.setAside(&tooLong)
	m.fail(&failed)
	return m.ofWide(units, m.do.Length128(units))
}

// square makes p, which is one factor, its own square times another product.
func (m *machine) square(p *product, times product) {
	p.insert((*p)[0])
	for _, v := range times {
		p.insert(v)
	}
}

// halfRoot returns half the root of a square, truncated, and what that drops. If inexact is
// set, the square has a fraction too.
func halfRoot(square wide.Uint256, inexact bool) (whole wide.Uint128, dropped tail.Tail) {
	root, _ := square.Sqrt(kernel.Floor) // which cannot fail
	halves := wide.Uint128{Lo: root.W0, Hi: root.W1}
	dropped = tail.Half * tail.Tail(halves.Lo&1)
	if inexact || halves.MulWide(halves) != square {
		dropped = dropped.Then(tail.Low)
	}
	return wide.Uint128{Lo: halves.Lo>>1 | halves.Hi<<63, Hi: halves.Hi >> 1}, dropped
}
