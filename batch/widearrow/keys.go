package widearrow

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/bitutil"
)

// nullGroup is the group of the rows whose key is null, and of all rows if there is no key.
const nullGroup = 0

// A keyTable numbers the keys of a total as they come. A key is known by its text, so
// arrays of any width or layout, and totals from elsewhere, meet in the same groups.
type keyTable struct {
	texts   []string // by group
	hasNull bool     // whether nullGroup has been used
	byText  map[string]uint32
	short   shortTable // a quicker way to the same groups, for most keys
	byCode  []uint32   // the groups of one dictionary's values
}

func newKeyTable() *keyTable {
	return &keyTable{
		texts:  []string{nullGroup: ""},
		byText: map[string]uint32{},
		short:  newShortTable(),
	}
}

// A groupFunc sets groups[i] to the group of row from+i of some array.
type groupFunc func(groups []uint32, from int)

// grouper returns the groupFunc of an array whose type keyField accepts. It will be asked
// for about so many rows.
func (k *keyTable) grouper(a arrow.Array, rows int) groupFunc {
	if a.NullN() == a.Len() { // such an array may have no buffers at all
		return byRow(func(int) uint32 { return k.null() })
	}
	groupValid := k.validGrouper(a, rows)
	if a.NullN() == 0 {
		return groupValid
	}
	valid, offset := a.NullBitmapBytes(), a.Data().Offset()
	return func(groups []uint32, from int) {
		start := 0 // of a run of rows that are not null
		for i := range groups {
			if bitutil.BitIsNotSet(valid, offset+from+i) {
				groupValid(groups[start:i], from+start)
				groups[i] = k.null()
				start = i + 1
			}
		}
		groupValid(groups[start:], from+start)
	}
}

// validGrouper is grouper for rows that are not null.
func (k *keyTable) validGrouper(a arrow.Array, rows int) groupFunc {
	switch a := a.(type) {
	case *array.Dictionary:
		return k.dictionaryGrouper(a, rows)
	case *array.String:
		return textGrouper(k, a.ValueOffsets(), a.ValueBytes())
	case *array.LargeString:
		return textGrouper(k, a.ValueOffsets(), a.ValueBytes())
	case *array.StringView:
		return byRow(func(row int) uint32 { return k.text(a.Value(row)) })
	case interface{ Value(int) []byte }: // some writers do not mark their strings
		return byRow(func(row int) uint32 { return k.bytes(a.Value(row)) })
	case *array.Int64:
		return numberGrouper(k, a.Values(), integerTag)
	case *array.Int32:
		return numberGrouper(k, a.Values(), integerTag)
	case *array.Int16:
		return numberGrouper(k, a.Values(), integerTag)
	case *array.Int8:
		return numberGrouper(k, a.Values(), integerTag)
	case *array.Uint64:
		return numberGrouper(k, a.Values(), unsignedTag)
	case *array.Uint32:
		return numberGrouper(k, a.Values(), integerTag)
	case *array.Uint16:
		return numberGrouper(k, a.Values(), integerTag)
	case *array.Uint8:
		return numberGrouper(k, a.Values(), integerTag)
	case *array.Date32:
		return numberGrouper(k, a.Values(), dayTag)
	}
	// This is the only other type that keyField accepts.
	return numberGrouper(k, a.(*array.Date64).Values(), millisecondTag)
}

func byRow(groupOf func(row int) uint32) groupFunc {
	return func(groups []uint32, from int) {
		for i := range groups {
			groups[i] = groupOf(from + i)
		}
	}
}

// dictionaryGrouper looks up each value of a dictionary when a row first uses it, so that
// a value that no row uses makes no group.
func (k *keyTable) dictionaryGrouper(a *array.Dictionary, rows int) groupFunc {
	groupValues := k.grouper(a.Dictionary(), rows)
	// Clearing a table of all the codes pays only if they do not far outnumber the rows.
	const codesPerRow = 16
	if a.Dictionary().Len()/codesPerRow > rows {
		return func(groups []uint32, from int) {
			for i := range groups {
				groupValues(groups[i:i+1], a.GetValueIndex(from+i))
			}
		}
	}
	const unknown = math.MaxUint32
	byCode := resize(&k.byCode, a.Dictionary().Len())
	for code := range byCode {
		byCode[code] = unknown
	}
	return byRow(func(row int) uint32 {
		code := a.GetValueIndex(row)
		if byCode[code] == unknown {
			groupValues(byCode[code:code+1], code)
		}
		return byCode[code]
	})
}

// textGrouper takes the strings of an array. The first is at the start of text, whatever its offset.
func textGrouper[Offset int32 | int64](k *keyTable, offsets []Offset, text []byte) groupFunc {
	return func(groups []uint32, from int) {
		for i := 0; i < len(groups); i++ {
			rest := text[offsets[from+i]-offsets[0]:]
			i += findTexts(&k.short, groups[i:], offsets[from+i:], rest)
			if i == len(groups) {
				return
			}
			rest = text[offsets[from+i]-offsets[0]:]
			length := int(offsets[from+i+1] - offsets[from+i])
			groups[i] = k.bytes(rest[:length])
			if isShort(rest, length) {
				k.short.insert(textKey(rest, length), groups[i])
			}
		}
	}
}

func numberGrouper[T number](k *keyTable, values []T, tag uint64) groupFunc {
	return func(groups []uint32, from int) {
		for i := 0; i < len(groups); i++ {
			i += findNumbers(&k.short, groups[i:], values[from+i:], tag)
			if i == len(groups) {
				return
			}
			n := int64(values[from+i])
			groups[i] = k.text(numberText(n, tag))
			k.short.insert(numberKey(n, tag), groups[i])
		}
	}
}

func numberText(n int64, tag uint64) string {
	const secondsPerDay = 24 * 60 * 60
	switch tag {
	case unsignedTag:
		return strconv.FormatUint(uint64(n), 10)
	case dayTag:
		return time.Unix(n*secondsPerDay, 0).UTC().Format(time.DateOnly)
	case millisecondTag:
		return time.UnixMilli(n).UTC().Format(time.DateOnly)
	}
	return strconv.FormatInt(n, 10)
}

func (k *keyTable) null() uint32 {
	k.hasNull = true
	return nullGroup
}

func (k *keyTable) text(key string) uint32 {
	group, known := k.byText[key]
	if !known {
		key = strings.Clone(key) // it points into an array's memory
		group = uint32(len(k.texts))
		k.texts = append(k.texts, key)
		k.byText[key] = group
	}
	return group
}

func (k *keyTable) bytes(key []byte) uint32 {
	if group, known := k.byText[string(key)]; known { // this conversion makes no copy
		return group
	}
	return k.text(string(key))
}
