package column

import (
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/formula"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// ErrNull reports a null row where dst has no bitmap to mark it in.
var ErrNull = errors.New("the row is null, and dst has no bitmap")

// A Formula is compiled text. It is safe for concurrent use and starts no goroutine. Once
// it has run at some scales, it allocates nothing there for rows that fit its kernels.
type Formula struct {
	expr  *formula.Expr
	names []string
	used  []int                   // for each name of expr, its place in names
	plans atomic.Pointer[[]*plan] // newest first; a stored list is never changed
}

// Compile reads a formula. The names are its inputs, in the order in which calls give
// them. It need not use them all.
//
// A formula has decimal numbers, names, + - * /, parentheses, abs(x), min(x, y),
// max(x, y), the comparisons < <= == != >= >, which give 1 or 0, and round(x, 2, "floor")
// for a step that a contract rounds. Precedence is Go's. A name that is not all letters,
// digits and underscores, or starts with a digit, goes in backquotes.
//
// Bad text is a [kernel.ErrSyntax] with the place and the cause. So is text of more than
// 16 KiB, nesting more than 200 deep, or an exponent beyond ±100. A name given twice is a
// [kernel.ErrDomain].
func Compile(text string, names ...string) (*Formula, error) {
	expr, err := formula.ParseWith(text, names)
	if err != nil {
		return nil, err
	}
	places := make(map[string]int, len(names))
	for i, name := range names {
		_, seen := places[name]
		if seen {
			return nil, fmt.Errorf("%w: two inputs are named %q", kernel.ErrDomain, name)
		}
		places[name] = i
	}
	f := &Formula{expr: expr, names: slices.Clone(names)}
	for _, name := range expr.Names {
		f.used = append(f.used, places[name])
	}
	return f, nil
}

// A plan is the steps for one choice of scales.
type plan struct {
	steps   formula.Plan
	scales  []int // of the inputs that are used
	to      fixed.Scale
	direct  *mulDiv  // set if the steps are one mul-div of inputs
	numbers []number // for each step that is a formula.Number
}

// A number is a constant of the plan, in each type that holds it.
type number struct {
	in128            wide.Int128
	in256            wide.Int256
	fits128, fits256 bool
}

func numbersOf(steps formula.Plan) []number {
	numbers := make([]number, len(steps))
	for i, s := range steps {
		if s.Op == formula.Number {
			in128, err128 := wide.FromBig[wide.Int128](s.Number)
			in256, err256 := wide.FromBig[wide.Int256](s.Number)
			numbers[i] = number{in128: in128, in256: in256, fits128: err128 == nil, fits256: err256 == nil}
		}
	}
	return numbers
}

// keptPlans bounds a Formula's memory, where the scales keep changing.
const keptPlans = 64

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
	p.steps = f.expr.Plan(p.scales, int(to))
	p.numbers = numbersOf(p.steps)
	if slices.Max(append([]int{int(to)}, p.scales...)) <= int(fixed.MaxScale) {
		p.direct = asMulDiv(p.steps, f.used)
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
