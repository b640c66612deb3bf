package parquetfile

import (
	"encoding/binary"

	"github.com/parquet-go/bitpack"
)

// runs reads small integers that are stored in runs, each of one repeated value or of
// values packed in groups of eight. Parquet keeps nulls, a dictionary's codes and booleans
// so. It is read a batch at a time, as a page's codes can be many times its size.
type runs struct {
	data  []byte // after the run in hand; it has padding
	width uint   // of a value, in bits

	left   int    // the values of the run in hand, not counting spare
	value  int32  // the one that it repeats
	packed []byte // or else, if this is not nil, its groups

	group [groupValues]int32
	spare []int32 // the end of a group that the last call cut
}

const (
	groupValues = 8
	maxWidth    = 32
)

var errFewValues = damaged("a page has fewer values than its header says")

func (r *runs) reset(data []byte, width uint) { *r = runs{data: data, width: width} }

// resetPacked starts on one run of packed bits that has no header.
func (r *runs) resetPacked(bits []byte) { *r = runs{width: 1, packed: bits, left: 8 * len(bits)} }

// nextRun starts on the next run that has any values.
func (r *runs) nextRun() error {
	for r.left == 0 {
		header, n := binary.Uvarint(r.data)
		if n <= 0 || header >= 1<<32 {
			return errFewValues
		}
		r.data = r.data[n:]
		count, isPacked := header>>1, header&1 == 1
		r.value, r.packed = 0, nil
		size := uint64(r.width+7) / 8
		switch {
		case isPacked && r.width == 0:
			count *= groupValues
		case isPacked: // some writers leave the end off the last group
			size = min(count*uint64(r.width), uint64(len(r.data)))
			r.packed, count = r.data[:size], 8*size/uint64(r.width)
		case size > uint64(len(r.data)):
			return errFewValues
		default:
			var value [maxWidth / 8]byte
			copy(value[:], r.data[:size])
			if r.width == 1 && value[0] == 0xff { // some writers have this for true
				value[0] = 1
			}
			r.value = int32(binary.LittleEndian.Uint32(value[:]))
			if uint32(r.value)>>r.width != 0 {
				return damaged("a page has the value %d among those of %d bits", uint32(r.value), r.width)
			}
		}
		r.data, r.left = r.data[size:], int(min(count, 1<<31-1)) // a page has no more
	}
	return nil
}

// read fills dst with the next values.
func (r *runs) read(dst []int32) error {
	for len(dst) > 0 {
		if len(r.spare) > 0 {
			n := copy(dst, r.spare)
			dst, r.spare = dst[n:], r.spare[n:]
			continue
		}
		if err := r.nextRun(); err != nil {
			return err
		}
		n := min(len(dst), r.left)
		switch {
		case r.packed == nil:
			fill(dst[:n], r.value)
			dst, r.left = dst[n:], r.left-n
		case n >= groupValues:
			n -= n % groupValues
			r.unpack(dst[:n])
			dst = dst[n:]
		default:
			r.spare = r.group[:min(groupValues, r.left)]
			r.unpack(r.spare)
		}
	}
	return nil
}

// unpack takes whole groups, or the last values of a run.
func (r *runs) unpack(dst []int32) {
	// Without assembly, bitpack reads whole words, and only those within the slice's length.
	bitpack.Unpack(dst, r.packed[:len(r.packed)+bitpack.PaddingInt32], r.width)
	r.packed = r.packed[len(dst)/groupValues*int(r.width):]
	r.left -= len(dst)
}

// skipRepeats passes over the next n values if they are in one run that repeats value.
func (r *runs) skipRepeats(value int32, n int) bool {
	if len(r.spare) > 0 || r.nextRun() != nil || r.packed != nil || r.value != value || r.left < n {
		return false
	}
	r.left -= n
	return true
}

func fill[T any](dst []T, value T) {
	const byLoop = 32 // beyond this, doubling by copy is quicker
	for i := range dst[:min(len(dst), byLoop)] {
		dst[i] = value
	}
	for done := byLoop; done < len(dst); done *= 2 {
		copy(dst[done:], dst[:done])
	}
}
