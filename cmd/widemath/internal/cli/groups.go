package cli

import (
	"math/bits"
	"strings"

	"github.com/widemath/widemath/wide"
)

// groups are tallies by key. With no --by, the one key is empty.
type groups struct {
	byKey map[string]*tally

	// recent spares the map for keys of up to 16 bytes, which most are. A key has a choice of
	// two slots, so that few keys keep pushing each other out.
	recent [1 << recentBits]recentKey
}

const recentBits = 12

// A recentKey holds the two ends of a key, which with its length are all of it.
type recentKey struct {
	head, tail uint64
	length     int
	sum        *tally
}

func load32(s string) uint64 {
	_ = s[3]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24
}

// of returns a key's tally, which it makes if the key is new.
func (g *groups) of(key string) *tally {
	var head, tail uint64
	n := len(key)
	switch {
	case n == 0 || n > 16:
		return g.lookUp(key)
	case n < 4:
		head = uint64(key[0]) | uint64(key[n/2])<<8 | uint64(key[n-1])<<16
	default:
		// Four loads of four bytes, which overlap unless there are sixteen.
		inner := min(n-4, 4)
		head = load32(key) | load32(key[inner:])<<32
		tail = load32(key[n-4:]) | load32(key[n-4-inner:])<<32
	}
	const golden = 0x9e3779b97f4a7c15 // 2⁶⁴/φ, which spreads its multiples evenly
	place := (head*golden + tail) * golden >> (64 - recentBits)
	slot, other := &g.recent[place&^1], &g.recent[place|1]
	if slot.head == head && slot.tail == tail && slot.length == n {
		return slot.sum
	}
	if other.head == head && other.tail == tail && other.length == n {
		return other.sum
	}
	*other = *slot
	*slot = recentKey{head: head, tail: tail, length: n, sum: g.lookUp(key)}
	return slot.sum
}

func (g *groups) lookUp(key string) *tally {
	sum := g.byKey[key]
	if sum == nil {
		sum = new(tally)
		g.byKey[strings.Clone(key)] = sum
	}
	return sum
}

// A tally is an exact running total of any size.
type tally struct {
	// The sum of the 128-bit terms has three words, so it would take 2⁶⁴ rows to overflow.
	low, middle, high uint64
	scale             int     // of that sum
	decimals          int     // the most that any term is written with
	rest              decimal // the terms that were wider, or had another scale
}

// add adds a term at the tally's scale.
func (t *tally) add(units wide.Int128, decimals int) {
	var carry uint64
	t.low, carry = bits.Add64(t.low, units.Lo, 0)
	t.middle, carry = bits.Add64(t.middle, uint64(units.Hi), carry)
	t.high += uint64(units.Hi>>63) + carry
	t.decimals = max(t.decimals, decimals)
}

func (t *tally) addDecimal(x decimal) {
	t.rest.add(x)
	t.decimals = max(t.decimals, x.scale)
}

// words returns the sum of the 128-bit terms.
func (t *tally) words() decimal {
	sum := wide.Int256{W0: t.low, W1: t.middle, W2: t.high, W3: int64(t.high) >> 63}
	return decimal{units: sum.Big(), scale: t.scale}
}

// rescale readies the tally for terms at another scale.
func (t *tally) rescale(scale int) {
	if t.low|t.middle|t.high != 0 {
		t.rest.add(t.words())
	}
	t.low, t.middle, t.high, t.scale = 0, 0, 0, scale
}

func (t *tally) value() decimal {
	sum := t.words()
	if t.rest.units != nil {
		sum.add(t.rest)
	}
	return sum.at(t.decimals) // only zeros lie past them
}
