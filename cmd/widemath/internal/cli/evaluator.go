package cli

import (
	"bytes"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"strings"

	"github.com/widemath/widemath/cmd/widemath/internal/table"
	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// An evaluator works out a block's rows with package column. The rows that fail there, or
// do not fit its 128 bits, it leaves to its calculator.
type evaluator struct {
	*calculator
	table    *table.Table
	compiled *column.Formula
	divides  bool // the formula may need more decimals than its inputs imply

	units []wide.Int128 // each row's result
	to    int           // their scale
	done  []byte        // a bitmap of the rows that have one

	trims   bool  // an exact result may need fewer decimals than that
	finest  []int // the most decimals in each column
	implied int   // the scale that finest implies

	aligned  [][]wide.Int128
	inputs   []column.Column
	left     []int // the rows with an input that package column cannot take
	operands []decimal
}

func newEvaluator(j *job, t *table.Table) (*evaluator, error) {
	compiled, err := column.Compile(j.text, j.expr.Names...)
	n := len(j.columns)
	e := &evaluator{
		calculator: newCalculator(j),
		table:      t,
		compiled:   compiled,
		divides:    strings.Contains(j.text, "/"),
		finest:     make([]int, n),
		aligned:    make([][]wide.Int128, n),
		inputs:     make([]column.Column, n),
	}
	for range n {
		e.operands = append(e.operands, decimal{units: new(big.Int)})
	}
	return e, err
}

// resized returns a slice of length n, in s if that has room.
func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func (e *evaluator) evaluate(b *table.Block) {
	e.units = resized(e.units, len(b.Rows))
	e.done = resized(e.done, (len(b.Rows)+7)/8)
	e.left, e.trims = e.left[:0], false
	for c := range b.Numbers {
		e.align(b, c)
	}
	e.implied = e.impliedScale(e.finest)
	switch {
	case e.roundsOnce() && e.expr.Scale(e.finest) > maxScale:
		clear(e.done)
	case e.exact || e.roundsOnce():
		e.evaluateExactly(b)
	default:
		e.evaluateAt(b, int(e.scale), e.mode)
	}
	for _, i := range e.left {
		e.done[i/8] &^= 1 << (i % 8)
	}
}

func (e *evaluator) evaluateExactly(b *table.Block) {
	const moreDecimals = 6 // enough for a division by 2, 4, 8 or 1000
	failed := e.evaluateAt(b, e.implied, kernel.Exact)
	if failed > 0 && e.divides {
		e.trims = e.exact
		e.evaluateAt(b, min(e.implied+moreDecimals, maxScale), kernel.Exact)
	}
}

func (e *evaluator) evaluateAt(b *table.Block, to int, r kernel.Rounding) (failed int) {
	e.to = to
	if e.command == "sqrt" {
		return e.takeRoots(&b.Numbers[0], r)
	}
	failed, err := e.compiled.TryEval(column.Of(e.units, fixed.Scale(to)).WithValid(e.done, 0), r, e.inputs...)
	if err != nil { // it refuses only wrong arguments
		clear(e.done)
	}
	return failed
}

// takeRoots is the one operation that is no formula.
func (e *evaluator) takeRoots(x *table.Numbers, r kernel.Rounding) (failed int) {
	clear(e.done)
	for i, units := range x.Units {
		square, _ := fixed.New(units, fixed.Scale(x.Scales[i])) // the table has checked the scale
		root, err := square.Sqrt(fixed.Scale(e.to), r)
		if err != nil {
			failed++
			continue
		}
		e.units[i] = root.Units()
		e.done[i/8] |= 1 << (i % 8)
	}
	return failed
}

// align brings a column to one scale.
func (e *evaluator) align(b *table.Block, c int) {
	x := &b.Numbers[c]
	for i := range x.Long {
		e.left = append(e.left, i)
	}
	if len(x.Scales) > 0 && bytes.Count(x.Scales, x.Scales[:1]) == len(x.Scales) { // as is usual
		e.setInput(c, x.Units, x.Scales[0])
		return
	}
	var finest uint8
	for _, scale := range x.Scales {
		finest = max(finest, scale)
	}
	units, copied := x.Units, false
	for i, scale := range x.Scales {
		if scale == finest || b.Rows[i].Kind != table.Data {
			continue
		}
		if !copied {
			e.aligned[c] = append(e.aligned[c][:0], units...)
			units, copied, e.trims = e.aligned[c], true, e.exact
		}
		power, _ := wide.Pow10[wide.Int128](int(finest - scale)) // 10³⁸ fits
		var err error
		units[i], err = units[i].Mul(power)
		if err != nil {
			e.left = append(e.left, i)
		}
	}
	e.setInput(c, units, finest)
}

func (e *evaluator) setInput(c int, units []wide.Int128, scale uint8) {
	e.finest[c] = int(scale)
	e.inputs[c] = column.Of(units, fixed.Scale(scale))
}

func (e *evaluator) isDone(i int) bool { return e.done[i>>3]>>(i&7)&1 != 0 }

// decimals returns how many of a done row's decimals are written. The rest are zeros.
func (e *evaluator) decimals(b *table.Block, i int) int {
	if e.trims {
		return e.exactDecimals(b, i)
	}
	return e.to
}

func (e *evaluator) exactDecimals(b *table.Block, i int) int {
	e.scales = e.scales[:0]
	for c := range b.Numbers {
		e.scales = append(e.scales, int(b.Numbers[c].Scales[i]))
	}
	least := e.impliedScale(e.scales)
	if !e.divides {
		return least
	}
	n := e.to
	for x := e.units[i].Magnitude(); n > least; n-- {
		var rem uint64
		x.Hi, rem = x.Hi/10, x.Hi%10
		x.Lo, rem = bits.Div64(rem, x.Lo, 10)
		if rem != 0 {
			break
		}
	}
	return n
}

// calculate works out a row that is not done, or says why it fails.
func (e *evaluator) calculate(b *table.Block, i int) (z decimal, err error) {
	long := false
	for c := range b.Numbers {
		x := &b.Numbers[c]
		long = long || x.Long[i] != ""
		e.operands[c] = decimal{units: setInt128(e.operands[c].units, x.Units[i]), scale: int(x.Scales[i])}
	}
	if long {
		z, err = e.row(plainRow(b, i))
	} else {
		z, err = e.result(e.operands)
	}
	if err == nil {
		return z, nil
	}
	var places []string
	for c, plain := range plainRow(b, i) {
		places = append(places, e.table.Describe(c, plain))
	}
	return z, fmt.Errorf("line %d, %s: %w", b.Line(i), strings.Join(places, "; "), err)
}

func plainRow(b *table.Block, i int) []string {
	row := make([]string, len(b.Numbers))
	for c := range row {
		row[c] = b.Numbers[c].Plain(i)
	}
	return row
}
