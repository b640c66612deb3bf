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
	Skip(rows int64) (int64, error)
}

// A columnReader reads one column of one row group.
type columnReader interface {
	// next returns exactly n more rows, which are good until the next call.
	next(n int) (arrow.Array, error)
	skip(n int64) error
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

	stored [stepRows]Stored
	values scratch[Value]
	levels scratch[int16] // 1 for a row that has a value, and 0 for a null
	valid  scratch[byte]
}

// stepRows is how many stored values are decoded at once. They stay in the cache
// until they are converted.
const stepRows = 2048

func newFlatReader[Stored any, Value arrow.FixedWidthType](pages PageReader[Stored], t arrow.DataType, convert func([]Value, []Stored) error) *flatReader[Stored, Value] {
	return &flatReader[Stored, Value]{pages: pages, dataType: t, convert: convert}
}

func (r *flatReader[Stored, Value]) next(n int) (arrow.Array, error) {
	values := r.values.sized(n)
	valid, err := r.read(values)
	if err != nil {
		return nil, err
	}
	return newArray(r.dataType, n, valid, arrow.GetBytes(values)), nil
}

// read fills values, with zero for a null. It returns a bitmap only if there are nulls.
func (r *flatReader[Stored, Value]) read(values []Value) (valid []byte, err error) {
	n := len(values)
	levels := r.levels.sized(n)
	present := 0 // Parquet stores no value for a null
	for row := 0; row < n; {
		entries, read, err := r.pages.ReadBatchInPage(int64(min(n-row, stepRows)), r.stored[:], levels[row:], nil)
		if err := cmp.Or(err, r.pages.Err()); err != nil {
			return nil, err
		}
		if entries == 0 {
			return nil, ErrShort
		}
		if err := r.convert(values[present:present+read], r.stored[:read]); err != nil {
			return nil, err
		}
		row += int(entries)
		present += read
	}
	if present == n {
		return nil, nil
	}
	valid = r.valid.sized(int(bitutil.BytesForBits(int64(n))))
	return valid, spread(values, valid, levels, present)
}

// spread moves the values that are present, which are packed at the start, up to their
// rows. It works from the end, so that none is overwritten before it has moved.
func spread[Value any](values []Value, valid []byte, levels []int16, present int) error {
	memory.Set(valid, 0xff)
	var zero Value
	for end := len(values); end > 0; {
		start := end
		for start > 0 && levels[start-1] == 1 {
			start--
		}
		run := end - start
		if run > present { // the page had fewer values than its levels promised
			return ErrShort
		}
		copy(values[start:end], values[present-run:present])
		present -= run
		end = start - 1 // a null, unless this run was the first
		if end >= 0 {
			values[end] = zero
			bitutil.ClearBit(valid, end)
		}
	}
	return nil
}

// newArray wraps buffers that it does not own. valid is nil if no row is null.
func newArray(t arrow.DataType, n int, valid []byte, contents ...[]byte) arrow.Array {
	buffers, nulls := []*memory.Buffer{nil}, 0
	if valid != nil {
		buffers[0], nulls = memory.NewBufferBytes(valid), n-bitutil.CountSetBits(valid, 0, n)
	}
	for _, b := range contents {
		buffers = append(buffers, memory.NewBufferBytes(b))
	}
	data := array.NewData(t, n, buffers, nil, nulls, 0)
	defer data.Release()
	return array.MakeFromData(data)
}

func (r *flatReader[Stored, Value]) skip(n int64) error {
	_, err := r.pages.Skip(n)
	return cmp.Or(err, r.pages.Err())
}

func (r *flatReader[Stored, Value]) close() {
	r.pages.Close()
	r.values.free()
	r.levels.free()
	r.valid.free()
}

// A stringReader reads the strings' lengths as a flat column, and joins their text beside it.
type stringReader[Stored bytes] struct {
	*flatReader[Stored, int64]
	text scratch[byte]
	size int // of the text so far
}

func (r *stringReader[Stored]) collect(lengths []int64, src []Stored) error {
	end := r.size
	for i, s := range src {
		lengths[i] = int64(len(s))
		end += len(s)
	}
	rest := r.text.sized(end)[r.size:]
	for _, s := range src {
		// Two moves that may overlap copy a short key for less than a call costs.
		n := len(s)
		switch {
		case 4 <= n && n < 8:
			*(*[4]byte)(rest) = [4]byte(s)
			*(*[4]byte)(rest[n-4:]) = [4]byte(s[n-4:])
		case 8 <= n && n <= 16:
			*(*[8]byte)(rest) = [8]byte(s)
			*(*[8]byte)(rest[n-8:]) = [8]byte(s[n-8:])
		default:
			copy(rest, s)
		}
		rest = rest[n:]
	}
	r.size = end
	return nil
}

func (r *stringReader[Stored]) next(n int) (arrow.Array, error) {
	r.size = 0
	offsets := r.values.sized(n + 1)
	valid, err := r.read(offsets[1:])
	if err != nil {
		return nil, err
	}
	offsets[0] = 0
	var end int64
	for i, length := range offsets {
		end += length
		offsets[i] = end
	}
	return newArray(r.dataType, n, valid, arrow.GetBytes(offsets), r.text.sized(r.size)), nil
}

func (r *stringReader[Stored]) close() {
	r.flatReader.close()
	r.text.free()
}

// A nullReader reads a column of the type that has only nulls.
type nullReader struct{}

func (nullReader) next(n int) (arrow.Array, error) { return array.NewNull(n), nil }
func (nullReader) skip(int64) error                { return nil }
func (nullReader) close()                          {}
