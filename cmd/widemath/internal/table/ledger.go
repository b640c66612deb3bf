package table

import (
	"math/bits"
	"slices"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/wide"
)

// A ledger keeps the running sum of one column. Its sums are only evidence, so they may
// wrap, and they leave out numbers beyond 128 bits: either way a total fails to match.
type ledger struct {
	recent  [fixed.MaxScale + 1]wide.Int128 // units of each scale that are not yet in now
	pending uint64                          // a bit for each of those scales
	now     subtotal
	starts  []subtotal  // now, as it was wherever a group of rows may have begun
	below   wide.Int256 // the sum of the sample, if a total may stand above it
	latest  number      // the last term
}

// A subtotal is a sum in units of the finest scale, and how many terms other than 0 it has.
type subtotal struct {
	sum   wide.Int256
	terms int
}

// A number is a cell's value.
type number struct {
	units wide.Int128
	scale uint8
}

func (x number) finest() wide.Int256 {
	power, _ := wide.Pow10[wide.Int128](int(fixed.MaxScale - fixed.Scale(x.scale))) // 10³⁸ fits
	return x.units.MulWide(power)
}

func newLedger() *ledger { return &ledger{starts: []subtotal{{}}} }

// add takes in some rows. Those that are not data hold 0.
func (l *ledger) add(units []wide.Int128, scales []uint8) {
	for from := 0; from < len(units); { // a run of one scale at a time
		scale := scales[from]
		sum, terms, latest := l.recent[scale], 0, -1
		for ; from < len(units) && scales[from] == scale; from++ {
			sum = sum.WrappingAdd(units[from])
			if !units[from].IsZero() {
				terms, latest = terms+1, from
			}
		}
		if terms > 0 {
			l.recent[scale], l.latest = sum, number{units: units[latest], scale: scale}
			l.pending |= 1 << scale
			l.now.terms += terms
		}
	}
}

func (l *ledger) update() {
	for ; l.pending != 0; l.pending &= l.pending - 1 {
		scale := bits.TrailingZeros64(l.pending)
		l.now.sum = l.now.sum.WrappingAdd(number{units: l.recent[scale], scale: uint8(scale)}.finest())
		l.recent[scale] = wide.Int128{}
	}
}

// startGroup notes that a later total may count from here. The oldest and the newest
// starts are kept, which are those of the outer and the inner groups.
func (l *ledger) startGroup() {
	const kept = 16
	if l.starts[len(l.starts)-1].terms == l.now.terms {
		return
	}
	if len(l.starts) == kept {
		l.starts = slices.Delete(l.starts, kept/2, kept/2+1)
	}
	l.update()
	l.starts = append(l.starts, l.now)
}

// match compares x with the sum of each group that ends here. A labelled total may have
// been added up before its terms were rounded, and so be off by half a unit for each.
func (l *ledger) match(x number, labelled bool) match {
	if x.units.IsZero() {
		return noMatch
	}
	l.update()
	value := x.finest()
	if labelled && l.now.terms == 0 && value == l.below {
		return x.significance()
	}
	best := noMatch
	for _, start := range l.starts {
		terms := l.now.terms - start.terms
		off := l.now.sum.WrappingSub(start.sum).WrappingSub(value)
		slack := number{units: wide.Int128From64(int64(terms / 2)), scale: x.scale}
		switch {
		case off.IsZero() && value == l.latest.finest(): // any others cancel
			best = max(best, repeatsOne)
		case off.IsZero():
			best = max(best, x.significance())
		case labelled && x.scale > 0 && off.Magnitude().Cmp(slack.finest().Magnitude()) <= 0:
			best = max(best, roundSum)
		}
	}
	return best
}

// significance grades x as a sum of several rows.
func (x number) significance() match {
	const telling = 3
	text := []byte(x.units.Magnitude().String())
	if len(text) < telling || !slices.ContainsFunc(text[telling-1:], func(c byte) bool { return c != '0' }) {
		return roundSum
	}
	return tellingMatch
}
