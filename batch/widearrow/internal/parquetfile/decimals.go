package parquetfile

import (
	"encoding/binary"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/decimal"

	"github.com/widemath/widemath/wide"
)

// decimalsOf reads big-endian two's complement integers of any length. If all fit 64 bits,
// as most amounts do, the result is a decimal64.
func decimalsOf(t arrow.DecimalType, src values, buffer *[]byte) (vector, error) {
	n := src.count()
	slots := sized(buffer, n*t.BitWidth()/8)
	if narrow := slots[:n*arrow.Int64SizeBytes]; toInt64(slotsOf[int64](narrow), src) {
		narrowType := &arrow.Decimal64Type{Precision: int32(decimal.MaxPrecision[decimal.Decimal64]()), Scale: t.GetScale()}
		return vector{dataType: narrowType, slots: narrow, width: arrow.Int64SizeBytes}, nil
	}
	v := vector{dataType: t, slots: slots, width: t.BitWidth() / 8}
	if t.ID() == arrow.DECIMAL256 {
		return v, toWide(slotsOf[wide.Int256](slots), src)
	}
	if src.width < 8 || src.width > 16 {
		return v, toWide(slotsOf[wide.Int128](slots), src)
	}
	toInt128(slotsOf[wide.Int128](slots), src.data, src.width)
	return v, nil
}

// toInt64 reports whether every value has 1 to 16 bytes and fits, and if so has set dst.
func toInt64(dst []int64, src values) bool {
	if 8 < src.width && src.width <= 16 {
		return narrowToInt64(dst, src.data, src.width)
	}
	for i := range dst {
		b := src.at(i)
		if len(b) == 0 || len(b) > 8 {
			return false
		}
		// The load runs on into the next value or the padding, and the shift drops that.
		dst[i] = int64(binary.BigEndian.Uint64(b[:8])) >> (64 - 8*len(b))
	}
	return true
}

// words returns the value that is all of b, which has 8 to 16 bytes. Each word is loaded
// from its own end of b, and the two may overlap. Shifting the first by shared, the bits
// that they have in common but at most 63, drops those and extends the sign.
func words(b []byte, shared uint) (hi int64, lo uint64) {
	return int64(binary.BigEndian.Uint64(b)) >> (shared & 63), binary.BigEndian.Uint64(b[len(b)-8:])
}

func sharedBits(width int) uint { return min(uint(16-width)*8, 63) }

func narrowToInt64(dst []int64, data []byte, width int) bool {
	if width == 16 { // what most writers use, and quicker with no shift
		src := slotsOf[[16]byte](data)[:len(dst)]
		for i := range src {
			lo := int64(binary.BigEndian.Uint64(src[i][8:]))
			if binary.NativeEndian.Uint64(src[i][:8]) != uint64(lo>>63) { // the same in either order
				return false
			}
			dst[i] = lo
		}
		return true
	}
	shared := sharedBits(width)
	for i := range dst {
		hi, lo := words(data[i*width:][:width], shared)
		if hi != int64(lo)>>63 {
			return false
		}
		dst[i] = int64(lo)
	}
	return true
}

func toInt128(dst []wide.Int128, data []byte, width int) {
	if width == 16 {
		src := slotsOf[[16]byte](data)[:len(dst)]
		for i := range src {
			dst[i].Hi, dst[i].Lo = words(src[i][:], 0)
		}
		return
	}
	shared := sharedBits(width)
	for i := range dst {
		dst[i].Hi, dst[i].Lo = words(data[i*width:][:width], shared)
	}
}

func toWide[T wide.Int128 | wide.Int256](dst []T, src values) (err error) {
	for i := range dst {
		b := src.at(i)
		dst[i], err = wide.FromBytes[T](b)
		switch {
		case err != nil && binary.Size(dst[i]) == arrow.Decimal256SizeBytes:
			return unsupported("a decimal of over 256 bits")
		case err != nil || len(b) == 0:
			return damaged("a value of %d bytes is no decimal of the column's precision", len(b))
		}
	}
	return nil
}
