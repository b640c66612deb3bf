package column

import (
	"errors"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/formula"
	"github.com/widemath/widemath/kernel"
)

// A mulDiv is a plan that multiplies and divides inputs and 64-bit numbers, and does
// nothing else. On plain 64-bit columns it may be one call of a kernel, with no blocks.
type mulDiv struct{ over, under factors }

type factors struct {
	number int64
	inputs []int // places among the call's inputs
}

// evalDirectly finishes as many of the first rows as one call of a kernel can, and counts
// them. It comes before checkEval, which would add a tenth to a call of a thousand rows,
// and does no row of a call that checkEval refuses: the kernel checks the lengths, overlap
// and mode of what it is given, and a bad scale has no plan.
func (f *Formula) evalDirectly(dst *Column, r kernel.Rounding, in []Column) (done int) {
	if f == nil || f.expr == nil || len(in) != len(f.names) || dst.layout != signed64 || dst.taken {
		return 0
	}
	p := f.plan(in, dst.scale)
	kernelSeesAll := len(f.used) == len(in) && !dst.valid.present()
	if p == nil || p.direct == nil || !kernelSeesAll && f.checkEval(dst, r, in) != nil {
		return 0
	}
	done = p.direct.run(unitsAs[int64](dst), r, in, dst.valid.present())
	if dst.valid.present() {
		f.markNulls(dst, in, done)
	}
	return done
}

// markNulls finishes the first rows of dst, where a kernel took whatever lay under each null.
func (f *Formula) markNulls(dst *Column, in []Column, rows int) {
	units := unitsAs[int64](dst)
	for from := 0; from < rows; from += block.Rows {
		var nulls block.Mask
		n := min(rows-from, block.Rows)
		for _, i := range f.used {
			if in[i].valid.present() {
				in[i].valid.addNulls(&nulls, from, n)
			}
		}
		dst.valid.setValid(from, n)
		for i := range nulls.All {
			dst.valid.setNull(from + i)
			units[from+i] = 0
		}
	}
}

// asMulDiv returns the plan as a mulDiv, or nil if it is not one.
func asMulDiv(steps formula.Plan, used []int) *mulDiv {
	last := steps[len(steps)-1]
	over, overFits := asFactors(steps, last.Args, used)
	under, underFits := asFactors(steps, last.Divisors, used)
	if last.Op != formula.Quotient || !overFits || !underFits {
		return nil
	}
	// The kernel sees a zero only in what it divides by, which is not c in a/(b/c).
	for _, i := range last.Args {
		if steps[i].Op == formula.NonZero {
			return nil
		}
	}
	return &mulDiv{over: over, under: under}
}

func asFactors(steps formula.Plan, list, used []int) (f factors, ok bool) {
	f.number = 1
	for _, i := range list {
		if steps[i].Op == formula.NonZero {
			i = steps[i].Args[0]
		}
		switch s := &steps[i]; {
		case s.Op == formula.Input:
			f.inputs = append(f.inputs, used[i])
		case s.Op == formula.Number && s.Number.IsInt64() && f.number == 1:
			f.number = s.Number.Int64()
		default:
			return f, false
		}
	}
	return f, true
}

// operands are a kernel's view of some factors: up to two slices, and a constant.
type operands struct {
	slices [2][]int64
	count  int
	number int64
}

// bind reports whether the factors fit a kernel, with these inputs.
func (o *operands) bind(f *factors, in []Column, allowNulls bool) bool {
	o.number = f.number
	for _, i := range f.inputs {
		c := &in[i]
		switch {
		case c.taken || c.valid.present() && !allowNulls || c.fault != nil:
			return false
		case c.layout == signed64 && o.count < len(o.slices):
			o.slices[o.count] = unitsAs[int64](c)
			o.count++
		case c.layout == constant:
			x, err := as[int64](&c.constant)
			if err == nil {
				o.number, err = kernel.MulInt(o.number, x)
			}
			if err != nil {
				return false
			}
		default:
			return false
		}
	}
	return true
}

// run calls the kernel that fits the inputs, if one does, and counts the rows that it did.
func (p *mulDiv) run(dst []int64, r kernel.Rounding, in []Column, allowNulls bool) (done int) {
	var over, under operands
	if !over.bind(&p.over, in, allowNulls) || !under.bind(&p.under, in, allowNulls) {
		return 0
	}
	a, b, d := over.slices[0], over.slices[1], under.slices[0]
	twoSlices := over.count == 2 && over.number == 1
	eachDivisor := under.count == 1 && under.number == 1
	var err error
	switch {
	case over.count == 1 && under.count == 0:
		err = widemath.MulRatio(dst, a, over.number, under.number, r)
	case twoSlices && under.count == 0:
		err = widemath.MulDiv(dst, a, b, under.number, r)
	case over.count == 1 && eachDivisor:
		err = widemath.DivEach(dst, a, over.number, d, r)
	case twoSlices && eachDivisor:
		err = widemath.MulDivEach(dst, a, b, d, r)
	default:
		return 0
	}
	if err == nil {
		return len(dst)
	}
	return failedAt(err)
}

// failedAt returns how many elements a kernel finished before this error.
func failedAt(err error) int {
	failure, ok := errors.AsType[*widemath.IndexError](err)
	if ok {
		return failure.Index
	}
	return 0
}
