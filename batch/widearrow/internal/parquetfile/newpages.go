package parquetfile

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"iter"
	"math/big"
	"slices"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/bitutil"
	"github.com/klauspost/compress/snappy"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// This file makes the columns that are not copied. They are optional, plain and compressed
// with Snappy, and have checksums.

// NewField returns a field to write, whose type is a decimal128, a decimal256, an int32 or a string.
func NewField(name string, t arrow.DataType) *Field {
	e := format.SchemaElement{Name: name, RepetitionType: thrift.New(format.Optional)}
	switch t := t.(type) {
	case arrow.DecimalType:
		e.Type, e.TypeLength = thrift.New(format.FixedLenByteArray), thrift.New(decimalBytes(t.GetPrecision()))
		e.LogicalType.Value = &format.DecimalType{Precision: t.GetPrecision(), Scale: t.GetScale()}
		e.ConvertedType = thrift.New(deprecated.Decimal)
		e.Precision, e.Scale = thrift.New(t.GetPrecision()), thrift.New(t.GetScale())
	case *arrow.Int32Type:
		e.Type = thrift.New(format.Int32)
	case *arrow.StringType:
		e.Type = thrift.New(format.ByteArray)
		e.LogicalType.Value = new(format.StringType)
		e.ConvertedType = thrift.New(deprecated.UTF8)
	default:
		panic("parquetfile: cannot write " + t.String())
	}
	return &Field{Name: name, Type: t, elements: []element{{SchemaElement: e}}, leaves: 1}
}

// decimalBytes returns the fewest bytes that hold so many digits and a sign.
func decimalBytes(precision int32) int32 {
	limit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(precision)), nil)
	return int32(limit.BitLen()/8 + 1)
}

// A Page is some rows of a new field, ready to be written.
type Page struct {
	header     pageHeader
	body       []byte
	statistics statistics
}

// A PageBuilder collects the rows of one page after another.
type PageBuilder struct {
	Field *Field // from NewField

	rows     int
	valid    []byte
	values   []byte
	min, max []byte // of decimals alone
	plain    []byte // the page before it is compressed
}

// Rows returns how many rows the page has so far.
func (b *PageBuilder) Rows() int { return b.rows }

// Append adds the rows of an array of the field's type, or of a [Scanner]'s for a partition.
func (b *PageBuilder) Append(a arrow.Array) {
	size := int(bitutil.BytesForBits(int64(b.rows + a.Len())))
	b.valid = append(b.valid, make([]byte, size-len(b.valid))...)
	switch {
	case a.NullN() == a.Len():
	case a.NullN() == 0:
		bitutil.SetBitsTo(b.valid, int64(b.rows), int64(a.Len()), true)
	default:
		bitutil.CopyBitmap(a.NullBitmapBytes(), a.Data().Offset(), a.Len(), b.valid, b.rows)
	}
	b.rows += a.Len()
	switch a := a.(type) {
	case *array.Decimal128:
		b.appendDecimals(a, slotsOf[uint64](arrow.GetBytes(a.Values())), 2)
	case *array.Decimal256:
		b.appendDecimals(a, slotsOf[uint64](arrow.GetBytes(a.Values())), 4)
	case *array.Int32:
		for row := range validRows(a) {
			b.values = binary.LittleEndian.AppendUint32(b.values, uint32(a.Value(row)))
		}
	case *array.String, *array.Dictionary:
		for row := range validRows(a) {
			text := a.ValueStr(row)
			b.values = append(binary.LittleEndian.AppendUint32(b.values, uint32(len(text))), text...)
		}
	case *array.Null:
	default:
		panic("parquetfile: cannot write " + a.DataType().String())
	}
}

func validRows(a arrow.Array) iter.Seq[int] {
	return func(yield func(int) bool) {
		hasNulls := a.NullN() > 0
		for row := range a.Len() {
			if hasNulls && a.IsNull(row) {
				continue
			}
			if !yield(row) {
				return
			}
		}
	}
}

// appendDecimals takes the words of a's values, of which each has so many, lowest first.
func (b *PageBuilder) appendDecimals(a arrow.Array, words []uint64, each int) {
	width := int(b.Field.elements[0].TypeLength.V)
	var buffer [arrow.Decimal256SizeBytes]byte
	value := buffer[len(buffer)-width:] // the precision leaves only the sign in the rest
	b.values = slices.Grow(b.values, a.Len()*width)
	for row := range validRows(a) {
		for i, word := range words[row*each:][:each] {
			binary.BigEndian.PutUint64(buffer[len(buffer)-8*(i+1):], word)
		}
		b.values = append(b.values, value...)
		if b.min == nil || lessSigned(value, b.min) {
			b.min = append(b.min[:0], value...)
		}
		if b.max == nil || lessSigned(b.max, value) {
			b.max = append(b.max[:0], value...)
		}
	}
}

// lessSigned compares big-endian integers of one length.
func lessSigned(x, y []byte) bool {
	if x[0] != y[0] {
		return int8(x[0]) < int8(y[0])
	}
	return bytes.Compare(x, y) < 0
}

// Page returns the rows so far, of which there must be some, and starts a new page.
func (b *PageBuilder) Page() *Page {
	nulls := b.rows - bitutil.CountSetBits(b.valid, 0, b.rows)
	// The levels are one run: of ones, or of the bitmap's bytes as groups of eight.
	levels := append(binary.AppendUvarint(nil, uint64(b.rows)<<1), 1)
	if nulls > 0 {
		levels = append(binary.AppendUvarint(nil, uint64(len(b.valid))<<1|1), b.valid...)
	}
	b.plain = binary.LittleEndian.AppendUint32(b.plain[:0], uint32(len(levels)))
	b.plain = append(append(b.plain, levels...), b.values...)

	p := &Page{body: snappy.Encode(nil, b.plain)}
	p.statistics = statistics{Nulls: thrift.New(int64(nulls)), Min: b.min, Max: b.max}
	p.header = pageHeader{
		Type:        format.DataPage,
		Bytes:       int32(len(b.plain)),
		StoredBytes: int32(len(p.body)),
		Checksum:    thrift.New(int32(crc32.ChecksumIEEE(p.body))),
		V1:          thrift.New(dataHeaderV1{Entries: int32(b.rows), Encoding: format.Plain, DefinitionEncoding: format.RLE, RepetitionEncoding: format.RLE}),
	}
	*b = PageBuilder{Field: b.Field, valid: b.valid[:0], values: b.values[:0], plain: b.plain}
	return p
}

// Write writes a new field of the row group, and stops at the first error among its pages.
func (w *Writer) Write(field *Field, pages iter.Seq2[*Page, error]) error {
	meta := chunkMeta{
		Type:       field.elements[0].physical().V,
		Encodings:  []format.Encoding{format.Plain, format.RLE},
		Path:       []string{field.Name},
		Codec:      format.Snappy,
		Statistics: thrift.New(statistics{}),
	}
	for p, err := range pages {
		if err != nil {
			return err
		}
		header, err := thrift.Marshal(&protocol, &p.header)
		if err != nil {
			return err
		}
		if err := w.writePage(&meta, &p.header, header, p.body); err != nil {
			return err
		}
		meta.Statistics.V.include(p.statistics)
	}
	w.addChunk(meta)
	return nil
}

// include adds the statistics of a page to those of its chunk.
func (s *statistics) include(page statistics) {
	s.Nulls.Set(s.Nulls.V + page.Nulls.V)
	if page.Min == nil {
		return
	}
	if s.Min == nil || lessSigned(page.Min, s.Min) {
		s.Min = page.Min
	}
	if s.Max == nil || lessSigned(s.Max, page.Max) {
		s.Max = page.Max
	}
}
