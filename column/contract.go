package column

import (
	"fmt"
	"unsafe"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
)

// These are the refusals that come before any row. The package's comment has their order.

var (
	errNotCompiled = fmt.Errorf("%w: the Formula does not come from Compile", kernel.ErrDomain)
	errNoRows      = fmt.Errorf("%w: no input says how many rows there are", widemath.ErrLength)
	errReadOnly    = fmt.Errorf("%w: dst comes from Constant or Take, and cannot be written", kernel.ErrDomain)
)

func (f *Formula) inputError(i int, err error) error {
	return fmt.Errorf("input %q: %w", f.names[i], err)
}

// checkLengths checks that there is an input for each name, with the given number of rows.
func (f *Formula) checkLengths(in []Column, rows int) error {
	if f == nil || f.expr == nil {
		return errNotCompiled
	}
	if len(in) != len(f.names) {
		return fmt.Errorf("%w: want the %d inputs %q, and got %d", widemath.ErrLength, len(f.names), f.names, len(in))
	}
	for i := range in { // first, as the number of rows may have come from such an input
		if in[i].fault != nil {
			return f.inputError(i, in[i].fault)
		}
	}
	for i := range in {
		if err := in[i].checkLength(rows); err != nil {
			return f.inputError(i, err)
		}
	}
	return nil
}

func (c *Column) checkLength(rows int) error {
	if c.fault != nil {
		return c.fault
	}
	n := c.length()
	if n != rows && n != anyLength {
		return fmt.Errorf("%w: it has %d rows, not %d", widemath.ErrLength, n, rows)
	}
	err := c.valid.checkLength(uint64(rows))
	for g := c.outermost(); g != nil && err == nil; g = g.inner {
		err = g.valid.checkLength(g.count)
	}
	return err
}

func (b *bitmap) checkLength(rows uint64) error {
	if b.present() && b.capacity() < rows {
		return b.tooShort(rows)
	}
	return nil
}

func (b *bitmap) tooShort(rows uint64) error {
	return fmt.Errorf("%w: a bitmap of %d bytes is too short for %d rows at offset %d", widemath.ErrLength, len(b.bytes), rows, b.offset)
}

// outermost returns the last Take, or nil.
func (c *Column) outermost() *gather {
	if c.taken {
		return &c.take
	}
	return nil
}

// checkDomains checks the inputs' scales and offsets, and the result's scale and mode.
func (f *Formula) checkDomains(in []Column, to fixed.Scale, r kernel.Rounding) error {
	for i := range in {
		if err := in[i].checkDomain(); err != nil {
			return f.inputError(i, err)
		}
	}
	if to > fixed.MaxScale {
		return scaleError(to)
	}
	return r.Check()
}

func (c *Column) checkDomain() error {
	if c.scale > fixed.MaxScale {
		return scaleError(c.scale)
	}
	offset := c.valid.offset
	for g := c.outermost(); g != nil; g = g.inner {
		offset = min(offset, g.valid.offset)
	}
	if offset < 0 {
		return fmt.Errorf("%w: a bitmap's offset is %d", kernel.ErrDomain, offset)
	}
	return nil
}

func scaleError(s fixed.Scale) error {
	return fmt.Errorf("%w: the scale %d is above %d", kernel.ErrDomain, s, fixed.MaxScale)
}

// checkEval makes every check for Eval and TryEval.
func (f *Formula) checkEval(dst *Column, r kernel.Rounding, in []Column) error {
	if dst.taken || dst.layout == constant {
		return errReadOnly
	}
	if err := dst.checkLength(dst.count); err != nil {
		return fmt.Errorf("dst: %w", err)
	}
	if err := f.checkLengths(in, dst.count); err != nil {
		return err
	}
	for i := range in {
		if dst.clobbers(&in[i]) {
			return f.inputError(i, widemath.ErrOverlap)
		}
	}
	if err := dst.checkDomain(); err != nil {
		return fmt.Errorf("dst: %w", err)
	}
	return f.checkDomains(in, dst.scale, r)
}

// clobbers reports whether writing a row of c could change another row of in.
func (c *Column) clobbers(in *Column) bool {
	written, read := c.extent(), in.extent()
	if written.meets(read) && (written != read || in.taken) {
		return true
	}
	if !c.valid.present() {
		return false
	}
	written, read = c.valid.extent(uint64(c.count)), in.valid.extent(uint64(c.count))
	if written.meets(read) && written != read {
		return true
	}
	for g := in.outermost(); g != nil; g = g.inner {
		if written.meets(g.valid.extent(g.count)) {
			return true
		}
	}
	return false
}

// An extent is a range of memory, in bits. No address has its top three bits set.
type extent struct{ from, to uint64 }

func (a extent) meets(b extent) bool { return max(a.from, b.from) < min(a.to, b.to) }

func (c *Column) extent() extent {
	from := 8 * uint64(uintptr(c.units))
	return extent{from: from, to: from + 8*uint64(c.layout.size())*uint64(c.count)}
}

func (b *bitmap) extent(rows uint64) extent {
	if !b.present() {
		return extent{}
	}
	from := 8*uint64(uintptr(unsafe.Pointer(unsafe.SliceData(b.bytes)))) + uint64(b.offset)
	return extent{from: from, to: from + rows}
}
