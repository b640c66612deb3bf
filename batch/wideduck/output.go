package main

import (
	"errors"
	"fmt"

	"github.com/widemath/widemath/batch/wideduck/internal/capi"
	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// The formula decides which rows are null, so every dst has a bitmap.

func (c *call) writeDecimals(j *job, rows selection, in []column.Column) error {
	results := capi.Elements[wide.Int128](c.result)
	if rows.covers(c.result) {
		return j.evalDecimals(results, c.valid, in)
	}
	units, valid := borrow[wide.Int128](c.scratch, len(rows)), borrow[byte](c.scratch, bitmapSize(len(rows)))
	if err := j.evalDecimals(units, valid, in); err != nil {
		return err
	}
	for i, row := range rows {
		results[row] = units[i]
		if isValid(valid, uint32(i)) {
			setValid(c.valid, row)
		}
	}
	return nil
}

func (j *job) evalDecimals(units []wide.Int128, valid []byte, in []column.Column) error {
	err := j.formula.Eval(column.Of(units, j.scale).WithValid(valid, 0), j.mode, in...)
	if errors.Is(err, kernel.ErrOverflow) || err == nil && !fitDecimal(units) {
		return fmt.Errorf("the result does not fit DECIMAL(%d, %d)", capi.MaxDigits, j.scale)
	}
	return err
}

// decimalLimit is 10³⁸, the least magnitude that a DECIMAL cannot have, though its 128 bits can.
var decimalLimit = wide.MustParseUint128("100000000000000000000000000000000000000")

func fitDecimal(units []wide.Int128) bool {
	for i := range units {
		// A high word in [−2⁶², 2⁶²) means a magnitude of at most 2¹²⁶, which is below 10³⁸.
		if units[i].Hi+1<<62 < 0 && units[i].Magnitude().Cmp(decimalLimit) >= 0 {
			return false
		}
	}
	return true
}

var errLongResult = errors.New("the result needs more than 256 bits")

func (c *call) writeTexts(j *job, rows selection, in []column.Column) error {
	err := writeTextsOf[wide.Int256](c, j, rows, in)
	if errors.Is(err, kernel.ErrOverflow) {
		err = writeTextsOf[wide.Uint256](c, j, rows, in)
	}
	if errors.Is(err, kernel.ErrOverflow) {
		return errLongResult
	}
	return err
}

func writeTextsOf[T wide.Int256 | wide.Uint256](c *call, j *job, rows selection, in []column.Column) error {
	units, valid := borrow[T](c.scratch, len(rows)), borrow[byte](c.scratch, bitmapSize(len(rows)))
	if err := j.formula.Eval(column.OfWide(units, j.scale).WithValid(valid, 0), j.mode, in...); err != nil {
		return err
	}
	var text []byte
	for i, row := range rows {
		if !isValid(valid, uint32(i)) {
			continue
		}
		x, err := fixed.New(units[i], j.scale)
		if err == nil {
			text, err = x.AppendText(text[:0])
		}
		if err != nil {
			return err
		}
		c.result.SetText(int(row), text)
		setValid(c.valid, row)
	}
	return nil
}
