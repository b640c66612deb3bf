package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/widemath/widemath/cmd/widemath/internal/table"
	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/digits"
	"github.com/widemath/widemath/internal/query"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// An evaluator works out a block's rows with package column. It leaves to a calculator the
// rows that fail there, or that have a number which no column holds.
type evaluator struct {
	*job
	table      *table.Table
	calculator *query.Calculator

	operands []operand
	inputs   []column.Column
	scales   []int
	byMix    [1 << 16]fixed.Scale // for impliedBy: one more than each answer so far, for up to three operands
	needed   fixed.Scale          // the most decimals that the calculator has given an exact result

	units       []wide.Int256 // each row's result
	to          fixed.Scale   // their scale
	done        bitmap        // the rows that have one
	restAreNull bool          // so the others need no calculator
	implied     []fixed.Scale // for exact results, what each row's own operands imply
}

func newEvaluator(j *job, t *table.Table) *evaluator {
	n := len(j.columns)
	return &evaluator{
		job:        j,
		table:      t,
		calculator: query.NewCalculator(j.compiled),
		operands:   make([]operand, n),
		inputs:     make([]column.Column, n),
		scales:     make([]int, n),
	}
}

// resized returns a slice of length n, in s if that has room.
func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// A bitmap has a bit for each row, as package column reads and writes them.
type bitmap []byte

func (m bitmap) has(i int) bool { return m[i>>3]>>(i&7)&1 != 0 }
func (m bitmap) remove(i int)   { m[i>>3] &^= 1 << (i & 7) }

func (e *evaluator) evaluate(b *table.Block) {
	mixed := false
	for c := range e.operands {
		x := &e.operands[c]
		e.inputs[c] = x.load(&b.Numbers[c])
		if e.nulls {
			e.inputs[c] = e.inputs[c].WithValid(x.validity(b.Numbers[c].Null), 0)
		}
		e.scales[c] = int(x.scale)
		mixed = mixed || x.mixed
	}
	r := kernel.Exact
	switch {
	case e.exact:
		e.to = max(e.implyScales(b, mixed), e.needed)
	case e.roundsOnce():
		e.to = e.compiled.ImpliedScale(e.scales)
	default:
		e.to, r = e.Scale, e.Rounding
	}
	e.units = resized(e.units, len(b.Rows))
	e.done = resized(e.done, (len(b.Rows)+7)/8)
	failed, err := e.compiled.TryEval(e.results(), r, e.inputs...)
	if err != nil {
		panic(err) // it refuses only wrong arguments
	}
	for c := range e.operands {
		for _, i := range e.operands[c].unfit {
			e.done.remove(i)
			failed++
		}
	}
	e.restAreNull = failed == 0
}

// implyScales sets e.implied, and returns the highest. Unless they are mixed, every row has
// the scales of e.scales.
func (e *evaluator) implyScales(b *table.Block, mixed bool) (highest fixed.Scale) {
	e.implied = resized(e.implied, len(b.Rows))
	if !mixed && len(e.implied) > 0 {
		e.implied[0] = e.compiled.ImpliedScale(e.scales)
		for n := 1; n < len(e.implied); n *= 2 {
			copy(e.implied[n:], e.implied[:n])
		}
		return e.implied[0]
	}
	for i := range e.implied {
		e.implied[i] = e.impliedBy(b, i)
		highest = max(highest, e.implied[i])
	}
	return highest
}

// impliedBy returns the scale that row i's operands imply. A file has few mixes of scales,
// and looking one up is quicker than going through the formula.
func (e *evaluator) impliedBy(b *table.Block, i int) fixed.Scale {
	mix := 0 // the scales, as the digits of a number
	for c := range b.Numbers {
		e.scales[c] = int(b.Numbers[c].Scales[i])
		mix = min(mix*(maxScale+1)+e.scales[c], len(e.byMix))
	}
	if mix == len(e.byMix) {
		return e.compiled.ImpliedScale(e.scales)
	}
	if e.byMix[mix] == 0 {
		e.byMix[mix] = 1 + e.compiled.ImpliedScale(e.scales)
	}
	return e.byMix[mix] - 1
}

// results returns the rows that are done as a column, in which the others are null.
func (e *evaluator) results() column.Column {
	return column.OfWide(e.units, e.to).WithValid(e.done, 0)
}

// result returns a row that is done.
func (e *evaluator) result(i int) fixed.Decimal[wide.Int256] {
	z, _ := fixed.New(e.units[i], e.to) // the scale is in range
	return z
}

// decimals returns how many of a done row's decimals are written. The rest are zeros.
func (e *evaluator) decimals(i int) fixed.Scale {
	if !e.exact {
		return e.to
	}
	n := e.implied[i]
	for n < e.to && !endsInZeros(e.units[i], int(e.to-n)) {
		n++
	}
	return n
}

func endsInZeros(x wide.Int256, zeros int) bool {
	if small, ok := asInt64(x); ok && zeros < len(digits.Pow10)-1 { // the last power is no int64
		return small%int64(digits.Pow10[zeros]) == 0
	}
	power, _ := wide.Pow10[wide.Int256](zeros) // at most 10³⁸
	_, rem, _ := x.QuoRem(power)
	return rem.IsZero()
}

func asInt64(x wide.Int256) (int64, bool) { return int64(x.W0), x == wide.Int256From64(int64(x.W0)) }

// calculate works out a row that is not done, or says why it fails.
func (e *evaluator) calculate(b *table.Block, i int) (query.Number, error) {
	if e.restAreNull {
		return query.Number{}, nil
	}
	row := make([]string, len(b.Numbers))
	for c := range row {
		row[c] = b.Numbers[c].Plain(i)
	}
	z, err := e.calculateRow(e.calculator, row)
	if err == nil {
		if e.exact {
			e.needed = max(e.needed, fixed.Scale(min(z.Scale, maxScale))) // a term of dot may have more
		}
		return z, nil
	}
	for c, plain := range row {
		row[c] = e.table.Describe(c, plain)
	}
	return z, fmt.Errorf("line %d, %s: %w", b.Line(i), strings.Join(row, "; "), err)
}
