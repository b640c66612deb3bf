package column

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/formula"
	"github.com/widemath/widemath/internal/limb"
)

// A plan is the steps for one choice of scales.
type plan struct {
	steps   formula.Plan
	scales  []int // of the inputs that are used
	to      fixed.Scale
	direct  *mulDiv  // set if the steps are one mul-div of inputs
	numbers []number // for each step that is a formula.Number
}

// A number is a constant of the plan.
type number struct {
	magnitude []uint64 // at least two words, lowest first; none if it is too long for limbs
	negative  bool
	length    int // in bits
}

func numberOf(x *big.Int) number {
	k := number{negative: x.Sign() < 0, length: x.BitLen()}
	if k.length <= limb.MostBits {
		k.magnitude = make([]uint64, k.length/64+2)
		for i, word := range x.Bits() {
			k.magnitude[i*bits.UintSize/64] |= uint64(word) << (i * bits.UintSize % 64)
		}
	}
	return k
}

// keptPlans bounds a Formula's memory, where the scales keep changing.
const keptPlans = 64

// plan returns the steps for these scales, or nil if one of them is above the limit.
func (f *Formula) plan(in []Column, to fixed.Scale) *plan {
	var known []*plan
	list := f.plans.Load()
	if list != nil {
		known = *list
	}
	for _, p := range known {
		if p.to == to && f.atScales(in, p.scales) {
			return p
		}
	}
	p := &plan{to: to}
	for _, i := range f.used {
		p.scales = append(p.scales, int(in[i].scale))
	}
	if slices.Max(append([]int{int(to)}, p.scales...)) > int(fixed.MaxScale) {
		return nil
	}
	p.steps = f.expr.Plan(p.scales, int(to))
	p.direct = asMulDiv(p.steps, f.used)
	p.numbers = make([]number, len(p.steps))
	for i, s := range p.steps {
		if s.Op == formula.Number {
			p.numbers[i] = numberOf(s.Number)
		}
	}
	// A race may lose another goroutine's new plan, which is then made again.
	f.plans.Store(new(append([]*plan{p}, known[:min(len(known), keptPlans-1)]...)))
	return p
}

func (f *Formula) atScales(in []Column, scales []int) bool {
	for k, i := range f.used {
		if int(in[i].scale) != scales[k] {
			return false
		}
	}
	return true
}
