package parquetfile

import (
	"encoding/binary"
	"math"
	"time"
	"unsafe"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/bitutil"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/parquet-go/parquet-go/format"
)

// A vector is values in the layout of an Arrow type, with no nulls among them. A boolean
// takes an int32.
type vector struct {
	dataType   arrow.DataType
	slots      []byte // the values, or the offsets of strings, of which there is one more
	width      int    // of a slot
	text       []byte
	dictionary *array.Data // if the slots are codes
}

const int32Bytes = arrow.Int32SizeBytes

func (v *vector) isText() bool { return v.dataType.ID() == arrow.STRING }

// data wraps the vector's n rows. valid is nil if none is null.
func (v *vector) data(n int, valid []byte, nulls int) *array.Data {
	buffers := []*memory.Buffer{nil, memory.NewBufferBytes(v.slots), nil}
	if valid != nil {
		buffers[0] = memory.NewBufferBytes(valid)
	}
	switch {
	case v.dictionary != nil:
		return array.NewDataWithDictionary(v.dataType, n, buffers[:2], nulls, 0, v.dictionary)
	case v.isText():
		buffers[2] = memory.NewBufferBytes(v.text)
		return array.NewData(v.dataType, n, buffers, nil, nulls, 0)
	}
	return array.NewData(v.dataType, n, buffers[:2], nil, nulls, 0)
}

// allBelow reports whether every code is from 0 up to limit. The codes have padding.
//
// It takes two codes in a word. Adding 2³¹ − limit sets the top bit of one that is too high,
// and carries into its neighbour only if that bit was already set, which is seen too.
func allBelow(codes []int32, limit int) bool {
	const eachHalf, turn = 1<<32 | 1, 4
	padded := codes[:(len(codes)+2*turn-1)&^(2*turn-1)]
	clear(padded[len(codes):])
	excess := (1<<31 - uint64(limit)) * eachHalf
	var seen uint64
	words := slotsOf[[turn]uint64](arrow.GetBytes(padded))
	for i := range words {
		w := &words[i]
		seen |= w[0] | w[1] | w[2] | w[3] | (w[0] + excess) | (w[1] + excess) | (w[2] + excess) | (w[3] + excess)
	}
	return seen&(1<<31*eachHalf) == 0
}

// gather sets each slot of dst to that of a dictionary, which has no strings and every code.
func gather(dst []byte, dictionary *vector, codes []int32) {
	switch dictionary.width {
	case 4:
		gatherSlots[uint32](dst, dictionary.slots, codes)
	case 8:
		gatherSlots[uint64](dst, dictionary.slots, codes)
	case 16:
		gatherSlots[[16]byte](dst, dictionary.slots, codes)
	case 32:
		gatherSlots[[32]byte](dst, dictionary.slots, codes)
	default:
		panic("parquetfile: no slot has this width")
	}
}

func gatherSlots[Slot any](dstBytes, srcBytes []byte, codes []int32) {
	dst, src := slotsOf[Slot](dstBytes)[:len(codes)], slotsOf[Slot](srcBytes)
	i := 0
	for ; i+4 <= len(codes); i += 4 {
		to, from := (*[4]Slot)(dst[i:i+4]), (*[4]int32)(codes[i:i+4])
		to[0], to[1], to[2], to[3] = src[from[0]], src[from[1]], src[from[2]], src[from[3]]
	}
	for ; i < len(codes); i++ {
		dst[i] = src[codes[i]]
	}
}

// spread gives each row a slot of dst, where v has one only for the rows whose level is 1.
// A null gets the slot of the next value, which as an offset makes its string empty.
func spread(dst []byte, v *vector, levels []int32) {
	src := v.slots
	if v.isText() {
		copy(dst[len(levels)*v.width:], src[len(src)-v.width:])
	} else {
		src = src[:len(src)+v.width] // into the padding, for the nulls at the end
		clear(src[len(v.slots):])
	}
	switch v.width {
	case 4:
		spreadSlots[[4]byte](dst, src, levels)
	case 8:
		spreadSlots[[8]byte](dst, src, levels)
	case 16:
		spreadSlots[[16]byte](dst, src, levels)
	case 32:
		spreadSlots[[32]byte](dst, src, levels)
	default:
		panic("parquetfile: no slot has this width")
	}
}

func spreadSlots[Slot any](dstBytes, srcBytes []byte, levels []int32) {
	dst, src := slotsOf[Slot](dstBytes)[:len(levels)], slotsOf[Slot](srcBytes)
	next := 0
	for row, level := range levels {
		dst[row] = src[next]
		next += int(level)
	}
}

func slotsOf[Slot any](b []byte) []Slot {
	var slot Slot
	return unsafe.Slice((*Slot)(unsafe.Pointer(unsafe.SliceData(b))), len(b)/int(unsafe.Sizeof(slot)))
}

// pack returns a bitmap of flags, which are each 0 or 1 and have padding.
func pack(buffer *[]byte, flags []int32) []byte {
	bitmap := sized(buffer, int(bitutil.BytesForBits(int64(len(flags)))))
	clear(flags[len(flags) : 8*len(bitmap)])
	for i := range bitmap {
		f := (*[8]int32)(flags[8*i : 8*i+8])
		bitmap[i] = byte(f[0] | f[1]<<1 | f[2]<<2 | f[3]<<3 | f[4]<<4 | f[5]<<5 | f[6]<<6 | f[7]<<7)
	}
	return bitmap
}

// vectorOf lays out values as their field's type wants, with the slots in buffer. For
// decimals and INT96 timestamps the result may have another type of the same meaning.
func vectorOf(f *Field, src values, buffer *[]byte) (vector, error) {
	stored, n := f.elements[0].physical().V, src.count()
	isBytes := stored == format.ByteArray || stored == format.FixedLenByteArray
	switch t := f.Type.(type) {
	case arrow.DecimalType:
		if isBytes {
			return decimalsOf(t, src, buffer)
		}
	case *arrow.TimestampType:
		if stored == format.Int96 {
			return timestampsOf(src, buffer)
		}
	case *arrow.StringType:
		v := vector{dataType: t, slots: arrow.GetBytes(src.offsets), width: int32Bytes, text: src.data}
		if src.width > 0 {
			v.slots = sized(buffer, (n+1)*int32Bytes)
			for i := range n + 1 {
				binary.NativeEndian.PutUint32(v.slots[i*int32Bytes:], uint32(i*src.width))
			}
		}
		return v, nil
	}
	// The copy aligns them.
	v := vector{dataType: f.Type, slots: sized(buffer, n*src.width), width: src.width}
	copy(v.slots, src.data)
	if !isBytes {
		swapIfBigEndian(v.slots, v.width)
	}
	return v, nil
}

// timestampsOf reads INT96, which is the nanoseconds into a day and then its Julian number.
// In nanoseconds an int64 reaches only from 1678 to 2262, so it uses microseconds if it can.
func timestampsOf(src values, buffer *[]byte) (vector, error) {
	const julianEpoch, day = 2440588, 24 * time.Hour
	unit := arrow.Microsecond
	for i := range src.count() {
		if binary.LittleEndian.Uint64(src.at(i))%uint64(time.Microsecond) != 0 {
			unit = arrow.Nanosecond
		}
	}
	v := vector{dataType: &arrow.TimestampType{Unit: unit}, width: arrow.Int64SizeBytes}
	v.slots = sized(buffer, src.count()*v.width)
	ticksPerDay := int64(day / unit.Multiplier())
	for i := range src.count() {
		nanoseconds := time.Duration(binary.LittleEndian.Uint64(src.at(i)))
		days := int64(int32(binary.LittleEndian.Uint32(src.at(i)[8:]))) - julianEpoch + int64(nanoseconds/day)
		if max(days, -days) >= math.MaxInt64/ticksPerDay {
			return vector{}, unsupported("an INT96 timestamp %d days from 1970, to the %v", days, unit)
		}
		ticks := days*ticksPerDay + int64(nanoseconds%day/unit.Multiplier())
		binary.NativeEndian.PutUint64(v.slots[i*v.width:], uint64(ticks))
	}
	return v, nil
}
