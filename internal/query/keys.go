package query

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// NullGroup is the group of the rows whose key is null, and of all rows if there is no key.
const NullGroup = 0

// Keys gives each key a group, counting up from 1 in the order in which they come.
type Keys struct {
	texts     []string // by group
	hasNull   bool     // whether NullGroup has been used
	byText    map[string]uint32
	short     shortTable // a quicker way to the same groups, for most keys
	notations map[string]*Notation
}

// NewKeys returns a table with no keys.
func NewKeys() *Keys {
	return &Keys{
		texts:     []string{NullGroup: ""},
		byText:    map[string]uint32{},
		short:     newShortTable(),
		notations: map[string]*Notation{},
	}
}

// Len returns one more than the highest group.
func (k *Keys) Len() int { return len(k.texts) }

// Key returns the text of a group, which for [NullGroup] is empty.
func (k *Keys) Key(group uint32) string { return k.texts[group] }

// InUse returns the groups that have been looked up, in order.
func (k *Keys) InUse() []uint32 {
	groups := make([]uint32, k.Len())
	for i := range groups {
		groups[i] = uint32(i)
	}
	if k.hasNull {
		return groups
	}
	return groups[NullGroup+1:]
}

// Sorted is [Keys.InUse] by the keys' bytes. The null key comes before the empty string.
func (k *Keys) Sorted() []uint32 {
	groups := k.InUse()
	slices.SortFunc(groups, func(a, b uint32) int {
		return cmp.Or(strings.Compare(k.texts[a], k.texts[b]), cmp.Compare(a, b))
	})
	return groups
}

// Null returns [NullGroup], which is then in use.
func (k *Keys) Null() uint32 {
	k.hasNull = true
	return NullGroup
}

// Text returns the group of a key. It keeps a copy of a new one.
func (k *Keys) Text(key string) uint32 {
	if len(key) >= shortKeyBytes {
		return k.lookUp(key)
	}
	short := stringKey(key)
	group := k.short.find(short).group
	if group == absent {
		group = k.lookUp(key)
		k.short.insert(short, group)
	}
	return group
}

// Bytes is [Keys.Text] for bytes, which need not be UTF-8.
func (k *Keys) Bytes(key []byte) uint32 {
	if len(key) < shortKeyBytes {
		return k.Text(string(key)) // so short a copy stays on the stack
	}
	if group, known := k.byText[string(key)]; known { // this conversion makes no copy
		return group
	}
	return k.lookUp(string(key))
}

func (k *Keys) lookUp(key string) uint32 {
	group, known := k.byText[key]
	if !known {
		own := strings.Clone(key) // the key points into a reader's memory
		group = uint32(len(k.texts))
		k.texts = append(k.texts, own)
		k.byText[own] = group
	}
	return group
}

// GroupTexts sets groups[i] to the group of the i'th of the strings that follow one another
// from the start of text. Its length is offsets[i+1] − offsets[i], as in Arrow.
func GroupTexts[Offset int32 | int64](k *Keys, groups []uint32, offsets []Offset, text []byte) {
	for i := 0; i < len(groups); i++ {
		i += findTexts(&k.short, groups[i:], offsets[i:], text[offsets[i]-offsets[0]:])
		if i < len(groups) {
			groups[i] = k.Bytes(text[offsets[i]-offsets[0] : offsets[i+1]-offsets[0]])
		}
	}
}

// A Notation is a way to write keys that are stored as integers, such as days since 1970.
type Notation struct {
	keys  *Keys
	text  func(int64) string
	tag   uint64            // tells its short keys from those of strings and of other notations
	small [smallKeys]uint32 // the groups of the integers that index it
}

// smallKeys covers the usual numbers of desks and books, which then need no hash.
const smallKeys = 4096

// Notation returns the notation of this name, such as "date32" or "decimal(2)". If the name
// is new, text is how it writes a value. A uint64 reaches text with its bits as they are.
func (k *Keys) Notation(name string, text func(int64) string) *Notation {
	n := k.notations[name]
	if n == nil {
		n = &Notation{keys: k, text: text, tag: numberTag | uint64(len(k.notations))}
		k.notations[name] = n
	}
	return n
}

// An Integer is a type that stores a key or a code.
type Integer interface {
	~int8 | ~int16 | ~int32 | ~int64 | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

// GroupNumbers sets groups[i] to the group of values[i].
func GroupNumbers[T Integer](n *Notation, groups []uint32, values []T) {
	for i := 0; i < len(groups); i++ {
		i += findNumbers(n, groups[i:], values[i:])
		if i < len(groups) {
			groups[i] = n.learn(uint64(values[i]))
		}
	}
}

// learn returns the group of a value that findNumbers does not know.
func (n *Notation) learn(value uint64) uint32 {
	group := n.keys.lookUp(n.text(int64(value)))
	if value < smallKeys {
		n.small[value] = group
	} else {
		n.keys.short.insert(shortKey{lo: value, hi: n.tag}, group)
	}
	return group
}

// A Dictionary remembers the groups of a dictionary's entries, so that each is looked up
// once however many rows use it. That happens at its first use, so an entry that no row
// uses makes no group.
type Dictionary struct {
	groups []uint32 // by code
	lookUp func(code int) uint32
}

const notLookedUp = math.MaxUint32

// Reset readies d for a dictionary of so many entries. lookUp returns the group of one.
func (d *Dictionary) Reset(entries int, lookUp func(code int) uint32) {
	d.groups, d.lookUp = slices.Grow(d.groups[:0], entries)[:entries], lookUp
	for code := range d.groups {
		d.groups[code] = notLookedUp
	}
}

// GroupCodes sets groups[i] to the group of the entry codes[i]. It stops at a code that is
// not in the dictionary, and returns false.
func GroupCodes[T Integer](d *Dictionary, groups []uint32, codes []T) bool {
	for i := 0; i < len(groups); i++ {
		i += findCodes(d.groups, groups[i:], codes[i:])
		if i == len(groups) {
			break
		}
		if uint64(codes[i]) >= uint64(len(d.groups)) {
			return false
		}
		groups[i] = d.lookUp(int(codes[i]))
		d.groups[codes[i]] = groups[i]
	}
	return true
}

// findCodes sets the groups of codes up to the first that byCode does not have, and returns
// how many it has set.
func findCodes[T Integer](byCode, groups []uint32, codes []T) int {
	for i, code := range codes[:len(groups)] {
		if uint64(code) >= uint64(len(byCode)) || byCode[code] == notLookedUp {
			return i
		}
		groups[i] = byCode[code]
	}
	return len(groups)
}
