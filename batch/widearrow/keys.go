package widearrow

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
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
	byCode  []uint32   // the groups of one dictionary's values, or unknownGroup
}

const unknownGroup = math.MaxUint32

func newKeyTable() *keyTable {
	return &keyTable{
		texts:  []string{nullGroup: ""},
		byText: map[string]uint32{},
		short:  newShortTable(),
	}
}

// assign sets groups[i] to the group of row from+i of a, whose type keyField accepts.
func (k *keyTable) assign(groups []uint32, a arrow.Array, from int) {
	groupOf := k.lookup(a, len(groups))
	for i := range groups {
		groups[i] = groupOf(from + i)
	}
}

// lookup returns a function from a row of a to its group, for about the given number of calls.
func (k *keyTable) lookup(a arrow.Array, calls int) func(row int) uint32 {
	groupOf := k.lookupValid(a, calls)
	if a.NullN() == 0 {
		return groupOf
	}
	return func(row int) uint32 {
		if a.IsNull(row) {
			return k.null()
		}
		return groupOf(row)
	}
}

// lookupValid is lookup for the rows that are not null.
func (k *keyTable) lookupValid(a arrow.Array, calls int) func(row int) uint32 {
	switch a := a.(type) {
	case *array.Dictionary:
		return k.lookupCodes(a, calls)
	case *array.String:
		return lookupText(k, a.ValueOffsets(), a.ValueBytes())
	case *array.LargeString:
		return lookupText(k, a.ValueOffsets(), a.ValueBytes())
	case *array.StringView:
		return func(row int) uint32 { return k.text(a.Value(row)) }
	case interface{ ValueString(int) string }: // bytes: some writers do not mark their strings
		return func(row int) uint32 { return k.text(a.ValueString(row)) }
	case *array.Int64:
		return lookupIntegers(k, a.Values())
	case *array.Int32:
		return lookupIntegers(k, a.Values())
	case *array.Int16:
		return lookupIntegers(k, a.Values())
	case *array.Int8:
		return lookupIntegers(k, a.Values())
	case *array.Uint32:
		return lookupIntegers(k, a.Values())
	case *array.Uint16:
		return lookupIntegers(k, a.Values())
	case *array.Uint8:
		return lookupIntegers(k, a.Values())
	case *array.Uint64:
		return func(row int) uint32 { return k.unsigned(a.Value(row)) }
	case *array.Date32:
		return func(row int) uint32 { return k.day(int64(a.Value(row))) }
	case *array.Date64:
		return func(row int) uint32 { return k.day(dayOf(a.Value(row))) }
	}
	return func(int) uint32 { return k.null() } // the type that has nothing but nulls
}

// lookupCodes looks up each value of a dictionary when a row first uses it, so that a
// value that no row uses makes no group.
func (k *keyTable) lookupCodes(a *array.Dictionary, calls int) func(row int) uint32 {
	groupOf := k.lookup(a.Dictionary(), calls)
	// Clearing an entry of byCode costs under a sixteenth of a look-up by text. With more
	// entries than that for each call, it would cost more than it saves.
	const entriesPerCall = 16
	if a.Dictionary().Len()/entriesPerCall > calls {
		return func(row int) uint32 { return groupOf(a.GetValueIndex(row)) }
	}
	byCode := resize(&k.byCode, a.Dictionary().Len())
	for code := range byCode {
		byCode[code] = unknownGroup
	}
	return func(row int) uint32 {
		code := a.GetValueIndex(row)
		if byCode[code] == unknownGroup {
			byCode[code] = groupOf(code)
		}
		return byCode[code]
	}
}

// lookupText takes the strings of an array. The first is at the start of text, whatever its offset.
func lookupText[Offset int32 | int64](k *keyTable, offsets []Offset, text []byte) func(row int) uint32 {
	return func(row int) uint32 {
		rest, length := text[offsets[row]-offsets[0]:], int(offsets[row+1]-offsets[row])
		if length >= shortKeyBytes || len(rest) < shortKeyBytes {
			return k.bytes(rest[:length])
		}
		key := textKey(rest, length)
		if slot := k.short.find(key); slot.key == key {
			return slot.group
		}
		return k.short.insert(key, k.bytes(rest[:length]))
	}
}

func lookupIntegers[T smallInteger | ~int64](k *keyTable, values []T) func(row int) uint32 {
	return func(row int) uint32 { return k.integer(int64(values[row])) }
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

func (k *keyTable) integer(n int64) uint32 {
	key := numberKey(n, integerTag)
	if slot := k.short.find(key); slot.key == key {
		return slot.group
	}
	return k.short.insert(key, k.text(strconv.FormatInt(n, 10)))
}

func (k *keyTable) unsigned(key uint64) uint32 {
	if key > math.MaxInt64 {
		return k.text(strconv.FormatUint(key, 10))
	}
	return k.integer(int64(key))
}

const secondsPerDay = 24 * 60 * 60

// day takes a number of days since 1970.
func (k *keyTable) day(n int64) uint32 {
	key := numberKey(n, dayTag)
	if slot := k.short.find(key); slot.key == key {
		return slot.group
	}
	return k.short.insert(key, k.text(time.Unix(n*secondsPerDay, 0).UTC().Format(time.DateOnly)))
}

// dayOf returns the day in which a count of milliseconds falls.
func dayOf(date arrow.Date64) int64 {
	const perDay = 1000 * secondsPerDay
	day := int64(date) / perDay
	if date%perDay < 0 {
		day--
	}
	return day
}
