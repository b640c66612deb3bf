package column

import (
	"encoding/binary"

	"github.com/widemath/widemath/internal/block"
)

// A bitmap is Arrow's: row i is valid if bit offset+i is set. Places of bits are 64 bits
// wide, since there can be more of them than a 32-bit int counts.
type bitmap struct {
	bytes  []byte
	offset int
}

func (b *bitmap) present() bool { return b.bytes != nil }

// capacity returns how many rows there are bits for.
func (b *bitmap) capacity() uint64 {
	return uint64(max(8*int64(len(b.bytes))-int64(max(b.offset, 0)), 0))
}

// place returns the byte and the bit of a row.
func (b *bitmap) place(row uint64) (index int, shift uint) {
	bit := uint64(b.offset) + row
	return int(bit / 8), uint(bit % 8)
}

func (b *bitmap) has(row uint64) bool {
	index, shift := b.place(row)
	return b.bytes[index]>>shift&1 != 0
}

// skip drops the bits of the first rows. A bad offset or length stays bad.
func (b *bitmap) skip(rows int) {
	if b.present() && b.offset >= 0 {
		bit := uint64(b.offset) + uint64(rows)
		b.bytes, b.offset = b.bytes[min(bit/8, uint64(len(b.bytes))):], int(bit%8)
	}
}

// addNulls adds to a set the null rows among the n that start at the row from.
func (b *bitmap) addNulls(nulls *block.Mask, from, n int) {
	// Only the bytes that hold these rows are read, as others may have another writer.
	var window [block.Rows/8 + 8]byte
	index, shift := b.place(uint64(from))
	copy(window[:(int(shift)+n+7)/8], b.bytes[index:])
	for i := 0; 64*i < n; i++ {
		valid := binary.LittleEndian.Uint64(window[8*i:])>>shift | uint64(window[8*i+8])<<(64-shift)
		nulls[i] |= ^valid & lowBits(n-64*i)
	}
}

// setValid marks as valid the n rows that start at the row from, and changes no other bit.
func (b *bitmap) setValid(from, n int) {
	index, shift := b.place(uint64(from))
	if shift != 0 && n > 0 {
		b.bytes[index] |= byte(lowBits(n) << shift)
		index, n = index+1, max(n-8+int(shift), 0)
	}
	if n >= 8 {
		block.Fill(b.bytes[index:index+n/8], 0xff)
	}
	if n%8 != 0 {
		b.bytes[index+n/8] |= byte(lowBits(n % 8))
	}
}

func (b *bitmap) setNull(row int) {
	index, shift := b.place(uint64(row))
	b.bytes[index] &^= 1 << shift
}

// lowBits returns a word with its lowest n bits set, or all of them for n ≥ 64.
func lowBits(n int) uint64 { return 1<<uint(n) - 1 }
