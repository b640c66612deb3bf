package parquetfile

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/bitutil"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/file"
)

// ErrShort means that a column has fewer rows than the footer says.
var ErrShort = errors.New("the data is damaged: it ends before its row group does")

// A PageReader is one of Arrow's column readers, whose values are of type T. Those that
// are bytes point into the page, and are good until the next call.
type PageReader[T any] interface {
	file.ColumnChunkReader
	ReadBatchInPage(size int64, values []T, definitions, repetitions []int16) (entries int64, read int, err error)
}

// A columnReader reads one column of one row group.
type columnReader interface {
	// next returns exactly n more rows, which are good until the next call.
	next(n int) (arrow.Array, error)
	close()
}

// newColumnReader takes over pages, whose type by arrowType is t.
func newColumnReader(pages file.ColumnChunkReader, t arrow.DataType) (columnReader, error) {
	if t.ID() == arrow.NULL {
		return nullReader{}, pages.Close()
	}
	if t.ID() != arrow.EXTENSION {
		switch pages := pages.(type) {
		case *file.Int32ColumnChunkReader:
			return newFlatReader(pages, t, same[int32]), nil
		case *file.Int64ColumnChunkReader:
			return newFlatReader(pages, t, same[int64]), nil
		case *file.Float32ColumnChunkReader:
			return newFlatReader(pages, t, same[float32]), nil
		case *file.Float64ColumnChunkReader:
			return newFlatReader(pages, t, same[float64]), nil
		case *file.FixedLenByteArrayColumnChunkReader:
			return newBytesReader(pages, t), nil
		case *file.ByteArrayColumnChunkReader:
			return newBytesReader(pages, t), nil
		}
	}
	pages.Close()
	return nil, fmt.Errorf("%w: cannot read %s", arrow.ErrType, t)
}

// bytes is the two ways in which Parquet stores decimals and strings.
type bytes interface {
	parquet.ByteArray | parquet.FixedLenByteArray
}

func newBytesReader[Stored bytes](pages PageReader[Stored], t arrow.DataType) columnReader {
	switch t.ID() {
	case arrow.DECIMAL128:
		return newFlatReader(pages, t, toDecimal128[Stored])
	case arrow.DECIMAL256:
		return newFlatReader(pages, t, toDecimal256[Stored])
	}
	r := new(stringReader[Stored])
	r.flatReader = newFlatReader(pages, t, r.collect)
	return r
}

func same[T any](dst, src []T) error {
	copy(dst, src)
	return nil
}

// A flatReader reads a column into an array of fixed-width values. Stored is the type in
// which Parquet has them, and Value has the layout of those in the array.
type flatReader[Stored any, Value arrow.FixedWidthType] struct {
	pages    PageReader[Stored]
	dataType arrow.DataType
	convert  func(dst []Value, src []Stored) error

	stored []Stored
	values []Value
	levels []int16 // 1 for a row that has a value, and 0 for a null
	valid  []byte
}

func newFlatReader[Stored any, Value arrow.FixedWidthType](pages PageReader[Stored], t arrow.DataType, convert func([]Value, []Stored) error) *flatReader[Stored, Value] {
	return &flatReader[Stored, Value]{pages: pages, dataType: t, convert: convert}
}

func (r *flatReader[Stored, Value]) next(n int) (arrow.Array, error) {
	nulls, err := r.read(n)
	if err != nil {
		return nil, err
	}
	return r.array(n, nulls, arrow.GetBytes(r.values[:n])), nil
}

// stepRows is how many stored values are decoded at once. They stay in the first-level
// cache until they are converted.
const stepRows = 1024

// read puts n rows in r.values, with zero for a null. If there are nulls, it sets r.valid.
func (r *flatReader[Stored, Value]) read(n int) (nulls int, err error) {
	if n > len(r.values) {
		r.stored, r.values = make([]Stored, stepRows), make([]Value, n)
		r.levels, r.valid = make([]int16, n), make([]byte, bitutil.BytesForBits(int64(n)))
	}
	present := 0 // Parquet stores no value for a null
	for row := 0; row < n; {
		entries, read, err := r.pages.ReadBatchInPage(int64(min(n-row, stepRows)), r.stored, r.levels[row:], nil)
		if err := cmp.Or(err, r.pages.Err()); err != nil {
			return 0, err
		}
		if entries == 0 {
			return 0, ErrShort
		}
		if err := r.convert(r.values[present:present+read], r.stored[:read]); err != nil {
			return 0, err
		}
		row += int(entries)
		present += read
	}
	if present == n {
		return 0, nil
	}
	return n - present, r.spread(n, present)
}

// spread moves the values, which are packed at the start, up to their rows. It works from
// the end, so that none is overwritten before it has moved.
func (r *flatReader[Stored, Value]) spread(n, present int) error {
	memory.Set(r.valid, 0xff)
	var zero Value
	for end := n; end > 0; {
		start := end
		for start > 0 && r.levels[start-1] == 1 {
			start--
		}
		run := end - start
		if run > present { // the page had fewer values than its levels promised
			return ErrShort
		}
		copy(r.values[start:end], r.values[present-run:present])
		present -= run
		end = start - 1 // a null, unless this run was the first
		if end >= 0 {
			r.values[end] = zero
			bitutil.ClearBit(r.valid, end)
		}
	}
	return nil
}

func (r *flatReader[Stored, Value]) array(n, nulls int, contents ...[]byte) arrow.Array {
	buffers := []*memory.Buffer{nil}
	if nulls > 0 {
		buffers[0] = memory.NewBufferBytes(r.valid)
	}
	for _, b := range contents {
		buffers = append(buffers, memory.NewBufferBytes(b))
	}
	data := array.NewData(r.dataType, n, buffers, nil, nulls, 0)
	defer data.Release()
	return array.MakeFromData(data)
}

func (r *flatReader[Stored, Value]) close() { r.pages.Close() }

// A stringReader reads the strings' lengths as a flat column, and joins their text beside it.
type stringReader[Stored bytes] struct {
	*flatReader[Stored, int64]
	text    []byte
	offsets []int64
}

func (r *stringReader[Stored]) collect(lengths []int64, src []Stored) error {
	text := r.text
	for i, s := range src {
		lengths[i] = int64(len(s))
		text = append(text, s...)
	}
	r.text = text
	return nil
}

func (r *stringReader[Stored]) next(n int) (arrow.Array, error) {
	r.text = r.text[:0]
	nulls, err := r.read(n)
	if err != nil {
		return nil, err
	}
	offsets, end := append(r.offsets[:0], 0), int64(0)
	for _, length := range r.values[:n] {
		end += length
		offsets = append(offsets, end)
	}
	r.offsets = offsets
	return r.array(n, nulls, arrow.GetBytes(offsets), r.text), nil
}

// A nullReader reads a column of the type that has only nulls.
type nullReader struct{}

func (nullReader) next(n int) (arrow.Array, error) { return array.NewNull(n), nil }
func (nullReader) close()                          {}
