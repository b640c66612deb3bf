package query

import (
	"encoding/binary"
	"math/bits"
	"math/rand/v2"
)

// A shortKey is a key in two words: a string of up to 15 bytes, padded with zeros, or a
// number. The top byte of hi is one more than a string's length, or all ones for a number.
type shortKey struct{ lo, hi uint64 }

const (
	shortKeyBytes = 16
	tagShift      = 56
	numberTag     = 0xff << tagShift
)

// textMasks[n] keeps the first n bytes of two words.
var textMasks = func() (masks [shortKeyBytes]shortKey) {
	for n := range masks {
		masks[n].lo = 1<<(8*n) - 1 // a shift by 64 or more gives 0, and so all ones
		masks[n].hi = 1<<(8*max(n-8, 0)) - 1
	}
	return masks
}()

// prefixKey returns the key of the first n bytes of b. It loads 16, and so has no branch.
func prefixKey(b []byte, n int) shortKey {
	return shortKey{
		lo: binary.LittleEndian.Uint64(b) & textMasks[n].lo,
		hi: binary.LittleEndian.Uint64(b[8:])&textMasks[n].hi | uint64(n+1)<<tagShift,
	}
}

// stringKey returns the same key for a string that may have nothing after it. Its loads
// overlap, and where they do they agree.
func stringKey(s string) shortKey {
	n := len(s)
	key := shortKey{hi: uint64(n+1) << tagShift}
	switch {
	case n >= 8:
		key.lo = load32(s) | load32(s[4:])<<32
		key.hi |= (load32(s[n-8:]) | load32(s[n-4:])<<32) >> uint(8*(shortKeyBytes-n))
	case n >= 4:
		key.lo = load32(s) | load32(s[n-4:])<<uint(8*(n-4))
	case n >= 1:
		key.lo = uint64(s[0]) | uint64(s[n/2])<<uint(8*(n/2)) | uint64(s[n-1])<<uint(8*(n-1))
	}
	return key
}

func load32(s string) uint64 {
	_ = s[3]
	return uint64(uint32(s[0]) | uint32(s[1])<<8 | uint32(s[2])<<16 | uint32(s[3])<<24)
}

// A shortTable remembers the groups of short keys. It is a hash table with linear probing,
// whose loops over rows call nothing. With Go's map, finding a row's group costs more than
// its arithmetic.
type shortTable struct {
	slots []shortSlot // a power of two of them, at most a quarter in use
	used  int
	seed  shortKey // random, so that no set of keys is slow on every run
}

type shortSlot struct {
	key   shortKey
	group uint32
}

// absent is the group of a free slot. No key has it.
const absent = NullGroup

func newShortTable() shortTable {
	return shortTable{slots: make([]shortSlot, 64), seed: shortKey{lo: rand.Uint64(), hi: rand.Uint64()}}
}

// find returns the slot that has key, or else the free one where it belongs.
func (t *shortTable) find(key shortKey) *shortSlot {
	hi, lo := bits.Mul64(key.lo^t.seed.lo, key.hi^t.seed.hi)
	for i := hi ^ lo; ; i++ {
		slot := &t.slots[i&uint64(len(t.slots)-1)]
		if slot.key == key || slot.group == absent {
			return slot
		}
	}
}

// maxShortKeys bounds a table's memory. Far beyond the cache it would save little time.
const maxShortKeys = 1 << 18

// insert adds a key that t does not have, unless t is full.
func (t *shortTable) insert(key shortKey, group uint32) {
	if t.used == maxShortKeys {
		return
	}
	*t.find(key) = shortSlot{key: key, group: group}
	t.used++
	if t.used > len(t.slots)/4 {
		old := t.slots
		t.slots = make([]shortSlot, 2*len(old))
		for _, slot := range old {
			if slot.group != absent {
				*t.find(slot.key) = slot
			}
		}
	}
}

// findNumbers sets the groups of values up to the first that is absent, and returns how
// many it has set.
func findNumbers[T Integer](n *Notation, groups []uint32, values []T) int {
	table := &n.keys.short
	for i, value := range values[:len(groups)] {
		if uint64(value) < smallKeys {
			groups[i] = n.small[uint64(value)]
		} else {
			groups[i] = table.find(shortKey{lo: uint64(value), hi: n.tag}).group
		}
		if groups[i] == absent {
			return i
		}
	}
	return len(groups)
}

// findTexts is findNumbers for the strings that follow one another in text. It also stops
// at a long one, and at one too near the end for prefixKey.
func findTexts[Offset int32 | int64](t *shortTable, groups []uint32, offsets []Offset, text []byte) int {
	start := offsets[0]
	for i, end := range offsets[1 : len(groups)+1] {
		length := int(end - start)
		if uint(length) >= shortKeyBytes || len(text) < shortKeyBytes {
			return i
		}
		groups[i] = t.find(prefixKey(text, length)).group
		if groups[i] == absent {
			return i
		}
		text, start = text[length:], end
	}
	return len(groups)
}
