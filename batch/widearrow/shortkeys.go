package widearrow

import (
	"encoding/binary"
	"math/bits"
	"math/rand/v2"
)

// A shortKey is a key in two words: an integer, a day, or a string of up to 15 bytes. The
// top byte of hi tells them apart, and is never 0.
type shortKey struct{ lo, hi uint64 }

const (
	shortKeyBytes = 16
	tagShift      = 56

	// The tag of a string is one more than its length.
	integerTag = shortKeyBytes + 1
	dayTag     = shortKeyBytes + 2
)

func numberKey(n int64, tag uint64) shortKey { return shortKey{lo: uint64(n), hi: tag << tagShift} }

// textKey packs the first n bytes of b, where n < 16 ≤ len(b).
func textKey(b []byte, n int) shortKey {
	loMask := uint64(1)<<(8*uint(n)) - 1 // a shift by 64 or more gives 0, and so all ones
	hiMask := uint64(1)<<(8*uint(max(n-8, 0))) - 1
	return shortKey{
		lo: binary.LittleEndian.Uint64(b) & loMask,
		hi: binary.LittleEndian.Uint64(b[8:])&hiMask | uint64(n+1)<<tagShift,
	}
}

// A shortTable remembers the groups of short keys. It is a hash table with linear probing,
// whose look-up is inlined and calls nothing; with Go's map, finding the group cost more
// than the arithmetic.
type shortTable struct {
	slots []shortSlot // a power of two of them, at most a quarter in use
	used  int
	seed  shortKey // random, so that no set of keys is slow on every run
}

type shortSlot struct {
	key   shortKey // zero in a free slot
	group uint32
}

func newShortTable() shortTable {
	return shortTable{slots: make([]shortSlot, 64), seed: shortKey{lo: rand.Uint64(), hi: rand.Uint64()}}
}

// find returns the slot that has key, or else the free one where it belongs.
func (t *shortTable) find(key shortKey) *shortSlot {
	hi, lo := bits.Mul64(key.lo^t.seed.lo, key.hi^t.seed.hi)
	for i := hi ^ lo; ; i++ {
		slot := &t.slots[i&uint64(len(t.slots)-1)]
		if slot.key == key || slot.key.hi == 0 {
			return slot
		}
	}
}

// insert adds a key that t does not have, and returns group.
func (t *shortTable) insert(key shortKey, group uint32) uint32 {
	*t.find(key) = shortSlot{key: key, group: group}
	t.used++
	if t.used > len(t.slots)/4 {
		old := t.slots
		t.slots = make([]shortSlot, 2*len(old))
		for _, slot := range old {
			if slot.key.hi != 0 {
				*t.find(slot.key) = slot
			}
		}
	}
	return group
}
