package parquetfile

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/endian"
	"github.com/parquet-go/parquet-go/encoding/alp"
	"github.com/parquet-go/parquet-go/encoding/bytestreamsplit"
	"github.com/parquet-go/parquet-go/encoding/delta"
	"github.com/parquet-go/parquet-go/format"
)

// values lie one after another. Either all have one width, or value i is
// data[offsets[i]:offsets[i+1]].
type values struct {
	data    []byte
	width   int
	offsets []uint32
}

func (v *values) count() int {
	if v.width > 0 {
		return len(v.data) / v.width
	}
	return max(len(v.offsets)-1, 0)
}

func (v *values) at(i int) []byte {
	if v.width > 0 {
		return v.data[i*v.width:][:v.width]
	}
	return v.data[v.offsets[i]:v.offsets[i+1]]
}

// take removes the first n values, and returns them.
func (v *values) take(n int) (values, error) {
	switch {
	case n > v.count():
		return values{}, errFewValues
	case v.width > 0:
		first := values{data: v.data[:n*v.width], width: v.width}
		v.data = v.data[n*v.width:]
		return first, nil
	case n == 0:
		return values{offsets: []uint32{0}}, nil
	}
	first := values{data: v.data, offsets: v.offsets[:n+1]}
	v.offsets = v.offsets[n:]
	return first, nil
}

// storedWidths has the bytes of a value of each type that fixes them.
var storedWidths = map[format.Type]int{
	format.Int32: 4, format.Int64: 8, format.Int96: 12, format.Float: 4, format.Double: 8,
}

// A decoder undoes the encoding of a page's values, and owns the result. Numbers are then
// little-endian, as in the plain encoding.
type decoder struct {
	data    []byte
	offsets []uint32
	int64s  []int64 // for decodeDeltas32
}

// decode reads the values of a page that has so many entries, some of which may be nulls.
func (d *decoder) decode(e *element, encoding format.Encoding, src []byte, entries int) (values, error) {
	stored := e.physical().V
	v := values{width: storedWidths[stored]}
	if stored == format.FixedLenByteArray {
		v.width = int(e.TypeLength.V)
		if v.width <= 0 {
			return values{}, damaged("its values have %d bytes", v.width)
		}
	}
	switch {
	case len(src) == 0: // every entry is null
		return v, nil
	case encoding == format.Plain && v.width > 0:
		v.data = src
		return v, nil
	case encoding == format.Plain:
		return d.joinStrings(src, entries), nil
	}
	decode := d.method(stored, v.width, encoding)
	if decode == nil {
		return values{}, unsupported("%v in the encoding %v (%d)", stored, encoding, int(encoding))
	}
	if deltaCount(encoding, src) > uint64(entries) { // the decoder would make room for them all
		return values{}, damaged("a page has more values than its header says")
	}
	err := guard(func() (err error) {
		d.data, err = decode(src)
		return err
	})
	if err != nil {
		return values{}, fmt.Errorf("cannot decode a page: %w", err)
	}
	if len(d.data) > math.MaxInt32 {
		return values{}, unsupported("a page that holds over 2 GiB")
	}
	d.data = slices.Grow(d.data, padding)
	v.data, v.offsets = d.data, d.offsets
	return v, nil
}

// deltaCount returns how many values a page of deltas has, which is the third number in it.
// For any other page it returns 0.
func deltaCount(encoding format.Encoding, src []byte) (count uint64) {
	if encoding != format.DeltaBinaryPacked && encoding != format.DeltaLengthByteArray && encoding != format.DeltaByteArray {
		return 0
	}
	for range 3 {
		var size int
		count, size = binary.Uvarint(src)
		src = src[max(size, 0):]
	}
	return count
}

// method returns parquet-go's decoder, or nil. One of strings also sets d.offsets.
func (d *decoder) method(stored format.Type, width int, encoding format.Encoding) func(src []byte) ([]byte, error) {
	switch {
	case encoding == format.DeltaBinaryPacked && stored == format.Int32:
		return ofNumbers(d, d.decodeDeltas32)
	case encoding == format.DeltaBinaryPacked && stored == format.Int64:
		return ofNumbers(d, new(delta.BinaryPackedEncoding).DecodeInt64)
	case encoding == format.ALP && stored == format.Float:
		return ofNumbers(d, new(alp.Encoding).DecodeFloat)
	case encoding == format.ALP && stored == format.Double:
		return ofNumbers(d, new(alp.Encoding).DecodeDouble)
	case encoding == format.ByteStreamSplit && width == 4:
		return ofNumbers(d, new(bytestreamsplit.Encoding).DecodeInt32)
	case encoding == format.ByteStreamSplit && width == 8:
		return ofNumbers(d, new(bytestreamsplit.Encoding).DecodeInt64)
	case encoding == format.ByteStreamSplit && width > 0:
		return d.ofWidth(width, new(bytestreamsplit.Encoding).DecodeFixedLenByteArray)
	case encoding == format.DeltaByteArray && stored == format.FixedLenByteArray:
		return d.ofWidth(width, new(delta.ByteArrayEncoding).DecodeFixedLenByteArray)
	case encoding == format.DeltaByteArray && stored == format.ByteArray:
		return d.ofStrings(new(delta.ByteArrayEncoding).DecodeByteArray)
	case encoding == format.DeltaLengthByteArray && stored == format.ByteArray:
		return d.ofStrings(new(delta.LengthByteArrayEncoding).DecodeByteArray)
	}
	return nil
}

// decodeDeltas32 adds in 64 bits and keeps the low halves, which is the same as adding in 32.
// DuckDB takes its differences in 64 bits, so one may have 33, and a first value need not fit
// an int32. parquet-go's decoder of 32 bits gives wrong values for the one, and refuses the other.
func (d *decoder) decodeDeltas32(dst []int32, src []byte) (_ []int32, err error) {
	d.int64s, err = new(delta.BinaryPackedEncoding).DecodeInt64(d.int64s[:0], src)
	dst = slices.Grow(dst, len(d.int64s))[:len(d.int64s)]
	for i, x := range d.int64s {
		dst[i] = int32(x)
	}
	return dst, err
}

func ofNumbers[T int32 | int64 | float32 | float64](d *decoder, decode func([]T, []byte) ([]T, error)) func([]byte) ([]byte, error) {
	return func(src []byte) ([]byte, error) {
		numbers, err := decode(arrow.GetData[T](d.data[:cap(d.data)])[:0], src)
		data := arrow.GetBytes(numbers)
		swapIfBigEndian(data, binary.Size(T(0)))
		return data, err
	}
}

func (d *decoder) ofWidth(width int, decode func(dst, src []byte, width int) ([]byte, error)) func([]byte) ([]byte, error) {
	return func(src []byte) ([]byte, error) { return decode(d.data[:0], src, width) }
}

func (d *decoder) ofStrings(decode func(dst, src []byte, offsets []uint32) ([]byte, []uint32, error)) func([]byte) ([]byte, error) {
	return func(src []byte) (data []byte, err error) {
		data, d.offsets, err = decode(d.data[:0], src, d.offsets[:0])
		return data, err
	}
}

// swapIfBigEndian turns numbers from Parquet's order of bytes to the machine's, or back.
func swapIfBigEndian(data []byte, width int) {
	if endian.IsBigEndian {
		for number := range slices.Chunk(data, width) {
			slices.Reverse(number)
		}
	}
}

// joinStrings reads at most so many plain strings, each of which follows its length.
func (d *decoder) joinStrings(src []byte, most int) values {
	const short = 16 // one move of this size is quicker than a call, and both sides have padding
	most = min(most, len(src)/lengthBytes)
	text, offsets := sized(&d.data, len(src)), sized(&d.offsets, most+1)[:1]
	offsets[0] = 0
	end := uint32(0)
	for len(offsets) <= most && len(src) >= lengthBytes {
		n := binary.LittleEndian.Uint32(src)
		src = src[lengthBytes:]
		if uint64(n) > uint64(len(src)) {
			break
		}
		if n <= short {
			*(*[short]byte)(text[end : end+short]) = [short]byte(src[:short:cap(src)])
		} else {
			copy(text[end:], src[:n])
		}
		src, end = src[n:], end+n
		offsets = append(offsets, end)
	}
	return values{data: text[:end], offsets: offsets}
}
