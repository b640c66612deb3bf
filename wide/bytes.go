package wide

import (
	"encoding/binary"
	"unsafe"

	"github.com/widemath/widemath/kernel"
)

// FromBytes reads a big-endian integer of any length. For a signed T the bytes are
// two's complement, as Parquet and Avro store decimals; for an unsigned T they are a
// magnitude, as in big.Int.SetBytes. No bytes are 0. A value that T does not hold is a
// [kernel.ErrOverflow].
func FromBytes[T Integer](data []byte) (T, error) {
	var fill uint64 // the word that extends the value
	if signed[T]() && len(data) > 0 {
		fill = uint64(int8(data[0]) >> 7)
	}
	words := [4]uint64{fill, fill, fill, fill}
	count := int(wordsIn[T]())
	for i := 0; i < count && len(data) > 0; i++ {
		if len(data) < 8 {
			for _, b := range data {
				words[i] = words[i]<<8 | uint64(b)
			}
			data = nil
			break
		}
		words[i] = binary.BigEndian.Uint64(data[len(data)-8:])
		data = data[:len(data)-8]
	}

	// The bytes that are left must be padding, and leave the sign as it is.
	fits := !signed[T]() || (words[count-1]^fill)>>63 == 0
	for _, b := range data {
		fits = fits && b == byte(fill)
	}
	if !fits {
		return *new(T), kernel.ErrOverflow
	}
	return *(*T)(unsafe.Pointer(&words)), nil
}

// PutBytes fills all of dst with x, so that [FromBytes] reads it back as a T. If dst is
// too short for that, it is left as it was and the error is [kernel.ErrOverflow].
func PutBytes[T Integer](dst []byte, x T) error {
	size := int(8 * wordsIn[T]())
	var fill byte
	if signed[T]() {
		fill = byte(int64(word(&x, wordsIn[T]()-1)) >> 63)
	}
	var buf [32]byte
	for i := range wordsIn[T]() {
		binary.BigEndian.PutUint64(buf[size-8*int(i+1):], word(&x, i))
	}

	kept := buf[max(size-len(dst), 0):size]
	if len(kept) < size {
		back, err := FromBytes[T](kept)
		if err != nil || back != x {
			return kernel.ErrOverflow
		}
	}
	padding := len(dst) - len(kept)
	for i := range padding {
		dst[i] = fill
	}
	copy(dst[padding:], kept)
	return nil
}
