package widearrow

import (
	"encoding/binary"
	"math/bits"
	"math/rand/v2"
)

// A shortKey is a key in two words: a number, or a string of up to 15 bytes. The
// top byte of hi tells them apart.
type shortKey struct{ lo, hi uint64 }

const (
	shortKeyBytes = 16
	tagShift      = 56
)

// The tag of a string is one more than its length. That of a number says what it counts.
const (
	integerTag = shortKeyBytes + 1 + iota
	unsignedTag
	dayTag
	millisecondTag
)

type number interface {
	smallInteger | ~int64 | ~uint64
}

func numberKey(n int64, tag uint64) shortKey { return shortKey{lo: uint64(n), hi: tag << tagShift} }

// isShort reports whether textKey can take the first n bytes of b. It loads 16.
func isShort(b []byte, n int) bool { return uint(n) < shortKeyBytes && len(b) >= shortKeyBytes }

// textMasks[n] keeps the first n bytes of two words.
var textMasks = func() (masks [shortKeyBytes]shortKey) {
	for n := range masks {
		masks[n].lo = 1<<(8*n) - 1 // a shift by 64 or more gives 0, and so all ones
		masks[n].hi = 1<<(8*max(n-8, 0)) - 1
	}
	return masks
}()

func textKey(b []byte, n int) shortKey {
	return shortKey{
		lo: binary.LittleEndian.Uint64(b) & textMasks[n].lo,
		hi: binary.LittleEndian.Uint64(b[8:])&textMasks[n].hi | uint64(n+1)<<tagShift,
	}
}

// A shortTable remembers the groups of short keys. It is a hash table with linear probing,
// whose loops over rows call nothing. With Go's map, finding a row's group costs more than
// its arithmetic. The group 0 means that a key is not there: it is nullGroup, which no key has.
type shortTable struct {
	slots []shortSlot // a power of two of them, at most a quarter in use
	used  int
	small [smallKeys]uint32 // the groups of the integers that index it
	seed  shortKey          // random, so that no set of keys is slow on every run
}

// smallKeys covers the usual numbers of desks and books, which then need no hash.
const smallKeys = 4096

type shortSlot struct {
	key   shortKey
	group uint32 // 0 in a free slot
}

func newShortTable() shortTable {
	return shortTable{slots: make([]shortSlot, 64), seed: shortKey{lo: rand.Uint64(), hi: rand.Uint64()}}
}

func isSmall(key shortKey) bool { return key.hi == integerTag<<tagShift && key.lo < smallKeys }

// find returns the slot that has key, or else the free one where it belongs.
func (t *shortTable) find(key shortKey) *shortSlot {
	hi, lo := bits.Mul64(key.lo^t.seed.lo, key.hi^t.seed.hi)
	for i := hi ^ lo; ; i++ {
		slot := &t.slots[i&uint64(len(t.slots)-1)]
		if slot.key == key || slot.group == 0 {
			return slot
		}
	}
}

// maxShortKeys bounds a table's memory. Far beyond the cache it would save little time.
const maxShortKeys = 1 << 18

// insert adds a key that t does not have, unless t is full.
func (t *shortTable) insert(key shortKey, group uint32) {
	if isSmall(key) {
		t.small[key.lo] = group
		return
	}
	if t.used == maxShortKeys {
		return
	}
	*t.find(key) = shortSlot{key: key, group: group}
	t.used++
	if t.used > len(t.slots)/4 {
		old := t.slots
		t.slots = make([]shortSlot, 2*len(old))
		for _, slot := range old {
			if slot.group != 0 {
				*t.find(slot.key) = slot
			}
		}
	}
}

// findNumbers sets the groups of values up to the first that t does not have, and returns
// how many it has set.
func findNumbers[T number](t *shortTable, groups []uint32, values []T, tag uint64) int {
	for i, n := range values[:len(groups)] {
		key := numberKey(int64(n), tag)
		if isSmall(key) {
			groups[i] = t.small[key.lo]
		} else {
			groups[i] = t.find(key).group
		}
		if groups[i] == 0 {
			return i
		}
	}
	return len(groups)
}

// findTexts is findNumbers for the strings that follow one another in text.
func findTexts[Offset int32 | int64](t *shortTable, groups []uint32, offsets []Offset, text []byte) int {
	start := offsets[0]
	for i, end := range offsets[1 : len(groups)+1] {
		length := int(end - start)
		if !isShort(text, length) {
			return i
		}
		groups[i] = t.find(textKey(text, length)).group
		if groups[i] == 0 {
			return i
		}
		text, start = text[length:], end
	}
	return len(groups)
}
