package cli

import (
	"errors"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/digits"
	"github.com/widemath/widemath/kernel"
)

// A block ends at this many rows or bytes, which keeps it in cache.
const (
	blockRows  = 512
	blockBytes = 128 << 10
)

// A block is some rows' operands, laid out for the slice kernels. A row that does not
// fit them is marked wide, and is left to evaluate.
type block struct {
	*job
	n      int
	bytes  int
	text   [blockRows]operands
	lines  [blockRows]int
	wide   [blockRows]bool
	units  [slots][blockRows]int64
	scales [slots][blockRows]fixed.Scale
	result [blockRows]int64

	constant [slots]fixed.Decimal[int64]
	narrow   bool // the constants fit
}

func newBlock(j *job) *block {
	b := &block{job: j, narrow: true}
	for slot, text := range j.constants {
		if text != "" {
			var err error
			b.constant[slot], err = fixed.ParseExact[int64](text)
			b.narrow = b.narrow && err == nil
		}
	}
	return b
}

func (b *block) full() bool { return b.n == blockRows || b.bytes >= blockBytes }
func (b *block) reset()     { b.n, b.bytes = 0, 0 }

func (b *block) add(line, size int, x operands) {
	i, narrow := b.n, b.narrow
	for slot, v := range b.constant {
		if b.constants[slot] == "" && narrow {
			// A text that is sure to fail is not tried, since its error would be allocated.
			if narrow = len(x[slot]) <= 21; narrow {
				var err error
				v, err = fixed.ParseExact[int64](x[slot])
				narrow = err == nil
			}
		}
		b.units[slot][i], b.scales[slot][i] = v.Units(), v.Scale()
	}
	b.text[i], b.lines[i], b.wide[i] = x, line, !narrow
	b.n, b.bytes = i+1, b.bytes+size
}

// finest returns the most decimals in a slot.
func (b *block) finest(slot int) (s fixed.Scale) {
	for i, scale := range b.scales[slot][:b.n] {
		if !b.wide[i] {
			s = max(s, scale)
		}
	}
	return s
}

// align brings a slot to one scale, and marks the rows that it does not hold.
func (b *block) align(slot, scale int) []int64 {
	units := b.units[slot][:b.n]
	for i, s := range b.scales[slot][:b.n] {
		if k := scale - int(s); k != 0 && !b.wide[i] {
			var err error
			units[i], err = kernel.MulInt(units[i], int64(digits.Pow10[min(k, 18)]))
			b.wide[i] = err != nil || k > 18
		}
	}
	return units
}

// neutralize gives the wide rows operands that cannot fail, and returns a row that is
// not wide, or −1.
func (b *block) neutralize() (narrow int) {
	narrow = -1
	for i, wide := range b.wide[:b.n] {
		if wide {
			b.units[slotA][i], b.units[slotB][i], b.units[slotD][i] = 0, 0, 1
		} else {
			narrow = i
		}
	}
	return narrow
}

// compute sets the result of each row that is not wide, and returns their scale.
func (b *block) compute() (to fixed.Scale) {
	sa, sb, sd := int(b.finest(slotA)), int(b.finest(slotB)), int(b.finest(slotD))
	if to = b.scale; b.exact {
		to = b.naturalScale(fixed.Scale(sa), fixed.Scale(sb), 0) // no row's is finer
	}
	// The result's units are a·b/d once the scales satisfy sa + sb = to + sd.
	if b.command == "sqrt" {
		sa = max(sa, 2*int(to))
	} else {
		sb, sd = max(sb, int(to)+sd-sa), max(sd, sa+sb-int(to))
	}
	x, y, d := b.align(slotA, sa), b.align(slotB, sb), b.align(slotD, sd)
	some := b.neutralize()
	for from := 0; from < b.n; from++ {
		var err error
		switch dst, r := b.result[from:b.n], b.mode; {
		case some < 0 || b.command == "sqrt" && sa != 2*int(to):
			err = kernel.ErrOverflow
		case b.command == "sqrt":
			err = widemath.Sqrt(dst, x[from:], r)
		case b.constants[slotB] != "" && b.constants[slotD] != "":
			err = widemath.MulRatio(dst, x[from:], y[some], d[some], r)
		case b.constants[slotD] != "":
			err = widemath.MulDiv(dst, x[from:], y[from:], d[some], r)
		case b.constants[slotB] != "":
			err = widemath.DivEach(dst, x[from:], y[some], d[from:], r)
		default:
			err = widemath.MulDivEach(dst, x[from:], y[from:], d[from:], r)
		}
		if err == nil {
			break
		}
		if failed, ok := errors.AsType[*widemath.IndexError](err); ok {
			from += failed.Index
		}
		b.wide[from] = true // evaluate will succeed in a wider type, or name the failure
	}
	return to
}

// appendResult appends a row's result, given what compute returned.
func (b *block) appendResult(text []byte, i int, scale fixed.Scale) ([]byte, error) {
	if b.wide[i] {
		result, err := b.evaluate(b.text[i])
		return append(text, result...), err
	}
	units := b.result[i]
	if b.exact {
		natural := b.naturalScale(b.scales[slotA][i], b.scales[slotB][i], b.scales[slotD][i])
		for ; scale > natural && units%10 == 0; scale-- {
			units /= 10
		}
	}
	z, err := fixed.New(units, scale)
	if err != nil {
		return text, err
	}
	return z.AppendText(text)
}
