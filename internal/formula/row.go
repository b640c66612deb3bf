package formula

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/widemath/widemath/internal/tail"
	"github.com/widemath/widemath/kernel"
)

// ErrNull reports a null row.
var ErrNull = errors.New("the row is null, and the result has no bitmap to mark it in")

var errNegativeRoot = fmt.Errorf("%w: the root of a negative number", kernel.ErrDomain)

// A Row works out a plan for one row, on integers of any size. It is the definition of
// each step, and names what fails. It reuses its memory from row to row.
type Row struct {
	values                         []value // of each step
	numerator, divisor, rem, spare big.Int
	freed                          []big.Word // the memory of a long value that is no longer needed
}

type value struct {
	big.Int
	fault fault
}

// A fault is why a step has no value. Of its operands' faults, a step has the first with
// the highest rank.
type fault struct {
	rank rank
	err  error
}

type rank uint8

const (
	none rank = iota
	inexact
	zeroDivisor
	outOfDomain
	null
)

// Input returns where to put an input's units before a call of [Row.Run] with this plan.
func (w *Row) Input(p Plan, i int) *big.Int {
	w.fit(p)
	w.values[i].fault = fault{}
	return &w.values[i].Int
}

// Null makes an input null, in place of a call of [Row.Input].
func (w *Row) Null(p Plan, i int) {
	w.fit(p)
	w.values[i].fault = fault{rank: null, err: ErrNull}
}

// Fail makes an input fail with a [kernel.ErrDomain], in place of a call of [Row.Input].
func (w *Row) Fail(p Plan, i int, err error) {
	w.fit(p)
	w.values[i].fault = fault{rank: outOfDomain, err: err}
}

func (w *Row) fit(p Plan) {
	if len(w.values) < len(p) {
		w.values = make([]value, len(p))
	}
}

// A value of more words than this gives up its memory after its last use. Otherwise a long formula
// would hold a long number for each of its steps.
const keptWords = 64

// Run returns the result's units, which last until the next call. It fails with the first
// that applies of [ErrNull], [kernel.ErrDomain], [kernel.ErrDivideByZero] and
// [kernel.ErrInexact]. If only the last step is inexact it returns the truncated units as
// well, since an overflow would come first.
func (w *Row) Run(p Plan, r kernel.Rounding) (*big.Int, error) {
	w.fit(p)
	last := len(p) - 1
	for i := range last {
		z := &w.values[i]
		if w.freed != nil && p[i].Op != Input {
			z.SetBits(w.freed[:0])
			w.freed = nil
		}
		w.step(z, &p[i], p[i].Mode)
		for _, k := range p[i].Reads {
			if p[k].lastUse == i && cap(w.values[k].Bits()) > keptWords && p[k].Op != Input {
				w.freed = w.values[k].Bits()
				w.values[k] = value{}
			}
		}
	}
	if worst := w.worst(p[last].Reads); worst.rank != none {
		return nil, worst.err
	}
	z := &w.values[last]
	w.step(z, &p[last], r)
	return &z.Int, z.fault.err
}

func (w *Row) worst(steps []int) (worst fault) {
	for _, i := range steps {
		if w.values[i].fault.rank > worst.rank {
			worst = w.values[i].fault
		}
	}
	return worst
}

// step does the operations that may have a value where an operand has none, and hands the
// others to apply.
func (w *Row) step(z *value, s *Step, r kernel.Rounding) {
	switch s.Op {
	case Input:
	case Present:
		z.fault = fault{}
		z.SetInt64(oneIf(w.worst(s.Reads).rank != null))
	case Select:
		chosen := &w.values[s.Args[0]]
		if chosen.fault.rank == none {
			chosen = &w.values[s.Args[2-oneIf(chosen.Sign() != 0)]]
		}
		z.fault = chosen.fault
		z.Set(&chosen.Int)
	default:
		z.fault = w.worst(s.Reads)
		if z.fault.rank == none {
			z.fault = w.apply(&z.Int, s, r)
		}
	}
}

func oneIf(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}

// apply does a step whose operands all have values.
func (w *Row) apply(z *big.Int, s *Step, r kernel.Rounding) fault {
	arg := func(k int) *big.Int { return &w.values[s.Args[k]].Int }
	switch s.Op {
	case Number:
		z.Set(s.Number)
	case Null:
		return fault{rank: null, err: ErrNull}
	case Spare:
		z.Set(one)
	case NonZero:
		if z.Set(arg(0)).Sign() == 0 {
			return fault{rank: zeroDivisor, err: kernel.ErrDivideByZero}
		}
	case NonNegative:
		if z.Set(arg(0)).Sign() < 0 {
			return fault{rank: outOfDomain, err: errNegativeRoot}
		}
	case Abs:
		z.Abs(arg(0))
	case Sign:
		z.SetInt64(1 - 2*oneIf(arg(0).Sign() < 0))
	case Product:
		z.Set(w.product(z, s.Args))
	case Quotient:
		return w.quotient(z, s, r)
	case Root:
		return w.root(z, s, r)
	case Add:
		z.Add(arg(0), arg(1))
	case Sub:
		z.Sub(arg(0), arg(1))
	case Min:
		z.Set(arg(int(oneIf(arg(1).Cmp(arg(0)) < 0))))
	case Max:
		z.Set(arg(int(oneIf(arg(1).Cmp(arg(0)) > 0))))
	case Compare:
		order := arg(0).Cmp(arg(1))
		z.SetInt64(oneIf(order < 0 && s.Gives.Below || order == 0 && s.Gives.Equal || order > 0 && s.Gives.Above))
	default:
		panic(unknown(s.Op))
	}
	return fault{}
}

// product returns the product of some steps, in z if it needs room.
func (w *Row) product(z *big.Int, steps []int) *big.Int {
	if len(steps) == 0 {
		return one
	}
	// A product that overwrites a factor allocates, so z and a spare take turns, z last.
	next, after := z, &w.spare
	if len(steps)%2 == 1 {
		next, after = after, next
	}
	x := &w.values[steps[0]].Int
	for _, i := range steps[1:] {
		x = next.Mul(x, &w.values[i].Int)
		next, after = after, next
	}
	return x
}

func (w *Row) quotient(z *big.Int, s *Step, r kernel.Rounding) fault {
	n, d := w.product(&w.numerator, s.Args), w.product(&w.divisor, s.Divisors)
	z.QuoRem(n, d, &w.rem)
	dropped := tail.None
	if w.rem.Sign() != 0 {
		dropped = tail.Beside(w.rem.Lsh(&w.rem, 1).CmpAbs(d))
	}
	return roundUp(z, dropped, n.Sign() != d.Sign(), r)
}

// root finds how many halves the magnitude holds, which is the root of four times its
// square, and whether that is all of it.
func (w *Row) root(z *big.Int, s *Step, r kernel.Rounding) fault {
	n, d := w.product(&w.numerator, s.Args), w.product(&w.divisor, s.Divisors)
	negative := n.Sign() != d.Sign()
	over, under := new(big.Int).Mul(n, n), new(big.Int).Mul(d, d)
	over.Mul(over, w.product(&w.numerator, s.Radicands))
	under.Mul(under, w.product(&w.divisor, s.RootDivisors))

	square, _ := z.QuoRem(over.Lsh(over, 2), under, &w.rem)
	halves := over.Sqrt(square)
	dropped := tail.Half * tail.Tail(halves.Bit(0))
	if w.rem.Sign() != 0 || under.Mul(halves, halves).Cmp(square) != 0 {
		dropped = dropped.Then(tail.Low)
	}
	z.Rsh(halves, 1)
	if negative {
		z.Neg(z)
	}
	return roundUp(z, dropped, negative, r)
}

// roundUp moves a truncated z away from zero, if the mode asks for that.
func roundUp(z *big.Int, dropped tail.Tail, negative bool, r kernel.Rounding) fault {
	switch {
	case dropped.Up(r, uint64(z.Bit(0)), negative) == 0:
	case r == kernel.Exact:
		return fault{rank: inexact, err: kernel.ErrInexact}
	case negative:
		z.Sub(z, one)
	default:
		z.Add(z, one)
	}
	return fault{}
}
