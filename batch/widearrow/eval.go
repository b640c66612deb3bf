package widearrow

import (
	"errors"
	"fmt"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/bitutil"
	"github.com/apache/arrow-go/v18/arrow/decimal128"
	"github.com/apache/arrow-go/v18/arrow/decimal256"
	"github.com/apache/arrow-go/v18/arrow/memory"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Eval returns f's value in each row of batch, rounded once to the scale of the type to,
// which is a decimal of any of the four widths. A row is null where the formula says so.
// A value with more digits than the type's precision fails with kernel.ErrOverflow.
// The array's memory is from mem, and the caller releases it.
func (f *Formula) Eval(mem memory.Allocator, to arrow.DecimalType, r kernel.Rounding, batch arrow.RecordBatch) (arrow.Array, error) {
	if err := f.checkCall(to, r, batch.Schema()); err != nil {
		return nil, err
	}
	b := newBinding(f)
	if err := b.bind(batch); err != nil {
		return nil, err
	}
	rows := int(batch.NumRows())
	valid, values := memory.NewResizableBuffer(mem), memory.NewResizableBuffer(mem)
	defer valid.Release()
	defer values.Release()
	valid.Resize(int(bitutil.BytesForBits(int64(rows))))
	values.Resize(rows * to.BitWidth() / 8)

	out := &result{formula: f.compiled.Formula, to: to, rounding: r, valid: valid.Bytes(), values: values.Bytes()}
	if err := b.run(0, rows, out.fill); err != nil {
		return nil, err
	}
	nulls := rows - bitutil.CountSetBits(valid.Bytes(), 0, rows)
	data := array.NewData(to, rows, []*memory.Buffer{valid, values}, nil, nulls, 0)
	defer data.Release()
	return array.MakeFromData(data), nil
}

// EvalTable is [Formula.Eval] for a table, whose columns may be chunked in different ways.
func (f *Formula) EvalTable(mem memory.Allocator, to arrow.DecimalType, r kernel.Rounding, table arrow.Table) (*arrow.Chunked, error) {
	if err := f.checkCall(to, r, table.Schema()); err != nil {
		return nil, err
	}
	var chunks []arrow.Array
	defer func() {
		for _, chunk := range chunks {
			chunk.Release()
		}
	}()
	err := eachBatch(table, func(batch arrow.RecordBatch) error {
		chunk, err := f.Eval(mem, to, r, batch)
		if err == nil {
			chunks = append(chunks, chunk)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return arrow.NewChunked(to, chunks), nil
}

// maxPrecision has the types that Eval writes, and the digits that each can hold.
var maxPrecision = map[arrow.Type]int32{arrow.DECIMAL32: 9, arrow.DECIMAL64: 18, arrow.DECIMAL128: 38, arrow.DECIMAL256: 76}

// checkCall refuses what is wrong whatever the rows, even if there are none.
func (f *Formula) checkCall(to arrow.DecimalType, r kernel.Rounding, schema *arrow.Schema) error {
	if to == nil || to.GetPrecision() < 1 || to.GetPrecision() > maxPrecision[to.ID()] {
		return fmt.Errorf("%w: a result is a decimal32, 64, 128 or 256 of at most 9, 18, 38 or 76 digits, not %v", arrow.ErrType, to)
	}
	if _, inRange := scaleOf(to); !inRange {
		return fmt.Errorf("%w: a result's scale is from 0 to %d, not %d", kernel.ErrDomain, fixed.MaxScale, to.GetScale())
	}
	for _, name := range f.compiled.Names {
		if _, _, err := numberField(schema, name); err != nil {
			return err
		}
	}
	return r.Check()
}

// A result is the buffers of an array that is being computed.
type result struct {
	formula       *column.Formula
	to            arrow.DecimalType
	rounding      kernel.Rounding
	valid, values []byte
	units64       []int64 // a span of decimal32 values, before they are narrowed
}

// fill is a stepFunc.
func (out *result) fill(from, to int, in []column.Column) error {
	scale := fixed.Scale(out.to.GetScale())
	limit, _ := wide.Pow10[wide.Uint256](int(out.to.GetPrecision())) // it fits the type, so fewer words may have it all
	switch out.to.ID() {
	case arrow.DECIMAL256:
		units := asInt256(arrow.GetData[decimal256.Num](out.values)[from:to])
		fits := func(x wide.Int256) bool { return x.Magnitude().Less(limit) }
		return evalWithin(out, from, column.OfWide(units, scale), units, in, fits)
	case arrow.DECIMAL128:
		units := asInt128(arrow.GetData[decimal128.Num](out.values)[from:to])
		fits := func(x wide.Int128) bool { return x.Magnitude().Less(wide.Uint128{Lo: limit.W0, Hi: limit.W1}) }
		return evalWithin(out, from, column.Of(units, scale), units, in, fits)
	}
	fits := func(x int64) bool { return -int64(limit.W0) < x && x < int64(limit.W0) }
	if out.to.ID() == arrow.DECIMAL64 {
		units := arrow.GetData[int64](out.values)[from:to]
		return evalWithin(out, from, column.Of(units, scale), units, in, fits)
	}
	units := resize(&out.units64, to-from)
	if err := evalWithin(out, from, column.Of(units, scale), units, in, fits); err != nil {
		return err
	}
	narrow := arrow.GetData[int32](out.values)[from:to]
	for i, x := range units {
		narrow[i] = int32(x)
	}
	return nil
}

// evalWithin computes dst, a view of the units of out that start at from, and holds them to
// out's precision. Of a row that does not fit and one that fails otherwise, it reports the first.
func evalWithin[T int64 | wide.Int128 | wide.Int256](out *result, from int, dst column.Column, units []T, in []column.Column, fits func(T) bool) error {
	err := out.formula.Eval(dst.WithValid(out.valid, from), out.rounding, in...)
	failure, rowFailed := errors.AsType[*widemath.IndexError](err)
	if rowFailed {
		units = units[:failure.Index]
	} else if err != nil {
		return err
	}
	for i, x := range units {
		if !fits(x) { // the units under a null are 0
			return out.overflow(i)
		}
	}
	if errors.Is(err, kernel.ErrOverflow) {
		return out.overflow(failure.Index)
	}
	return err
}

func (out *result) overflow(row int) error {
	return &widemath.IndexError{Index: row, Err: fmt.Errorf("%w: the type is %s", kernel.ErrOverflow, out.to)}
}
