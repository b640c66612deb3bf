package widearrow

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/bitutil"
	"github.com/apache/arrow-go/v18/arrow/extensions"

	"github.com/widemath/widemath/internal/query"
	"github.com/widemath/widemath/wide"
)

// A keyReader finds the groups of arrays of keys. A key is known by its text, so arrays of
// any width, scale, unit or layout, and totals from elsewhere, meet in the same groups.
type keyReader struct {
	*query.Keys
	codes      query.Dictionary
	dictionary arrow.ArrayData // the one that codes is for
}

// A groupFunc sets groups[i] to the group of row from+i of some array.
type groupFunc func(groups []uint32, from int)

// grouper returns the groupFunc of an array whose type keyField accepts. About so many rows
// will have its dictionary, if it has one.
func (k *keyReader) grouper(a arrow.Array, rows int64) groupFunc {
	if a.NullN() == a.Len() { // such an array may have no buffers at all
		return byRow(func(int) uint32 { return k.Null() })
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
				groups[i] = k.Null()
				start = i + 1
			}
		}
		groupValid(groups[start:], from+start)
	}
}

// validGrouper is grouper for rows that are not null.
func (k *keyReader) validGrouper(a arrow.Array, rows int64) groupFunc {
	switch a := a.(type) {
	case *array.Dictionary:
		return k.dictionaryGrouper(a, rows)
	case *array.String:
		return textGrouper(k, a.ValueOffsets(), a.ValueBytes())
	case *array.LargeString:
		return textGrouper(k, a.ValueOffsets(), a.ValueBytes())
	case *array.StringView:
		return byRow(func(row int) uint32 { return k.Text(a.Value(row)) })
	case *array.Binary, *array.LargeBinary, *array.BinaryView, *array.FixedSizeBinary:
		bytes := a.(interface{ Value(int) []byte })
		return byRow(func(row int) uint32 { return k.Bytes(bytes.Value(row)) })
	case *array.Boolean:
		return byRow(func(row int) uint32 { return k.Text(strconv.FormatBool(a.Value(row))) })
	case *extensions.UUIDArray:
		return byRow(func(row int) uint32 { return k.Text(a.Value(row).String()) })
	case *array.Decimal128, *array.Decimal256:
		scale := a.DataType().(arrow.DecimalType).GetScale()
		return byRow(func(row int) uint32 { return k.Text(decimalKey(decimalUnits(a, row), scale)) })
	case *array.Decimal64:
		return numberGrouper(k, a, a.Values())
	case *array.Decimal32:
		return numberGrouper(k, a, a.Values())
	case *array.Int64:
		return numberGrouper(k, a, a.Values())
	case *array.Int32:
		return numberGrouper(k, a, a.Values())
	case *array.Int16:
		return numberGrouper(k, a, a.Values())
	case *array.Int8:
		return numberGrouper(k, a, a.Values())
	case *array.Uint64:
		return numberGrouper(k, a, a.Values())
	case *array.Uint32:
		return numberGrouper(k, a, a.Values())
	case *array.Uint16:
		return numberGrouper(k, a, a.Values())
	case *array.Uint8:
		return numberGrouper(k, a, a.Values())
	case *array.Date32:
		return numberGrouper(k, a, a.Values())
	case *array.Date64:
		return numberGrouper(k, a, a.Values())
	case *array.Timestamp:
		return numberGrouper(k, a, a.Values())
	}
	panic(fmt.Sprintf("widearrow: keyField has accepted %s", a.DataType()))
}

func byRow(groupOf func(row int) uint32) groupFunc {
	return func(groups []uint32, from int) {
		for i := range groups {
			groups[i] = groupOf(from + i)
		}
	}
}

// dictionaryGrouper looks up each value of a dictionary once, when a row first uses it.
func (k *keyReader) dictionaryGrouper(a *array.Dictionary, rows int64) groupFunc {
	if dictionary := a.Data().Dictionary(); dictionary != k.dictionary {
		groupValues := k.grouper(a.Dictionary(), rows)
		// Clearing a table of all the codes pays only if they do not far outnumber the rows.
		const codesPerRow = 16
		if int64(dictionary.Len()/codesPerRow) > rows {
			return func(groups []uint32, from int) {
				for i := range groups {
					groupValues(groups[i:i+1], a.GetValueIndex(from+i))
				}
			}
		}
		group := make([]uint32, 1)
		k.dictionary = dictionary
		k.codes.Reset(dictionary.Len(), func(code int) uint32 {
			groupValues(group, code)
			return group[0]
		})
	}
	// A code is never negative, so its sign can be ignored.
	switch indices := a.Indices().Data(); indices.DataType().(arrow.FixedWidthDataType).BitWidth() {
	case 8:
		return codeGrouper(k, arrow.GetValues[uint8](indices, 1))
	case 16:
		return codeGrouper(k, arrow.GetValues[uint16](indices, 1))
	case 32:
		return codeGrouper(k, arrow.GetValues[uint32](indices, 1))
	case 64:
		return codeGrouper(k, arrow.GetValues[uint64](indices, 1))
	default:
		panic("widearrow: no case for this width of dictionary index")
	}
}

// forgetDictionary lets go of an array, whose memory may be used again for other values.
func (k *keyReader) forgetDictionary() {
	k.dictionary = nil
	k.codes.Reset(0, nil)
}

func codeGrouper[T query.Integer](k *keyReader, codes []T) groupFunc {
	return func(groups []uint32, from int) {
		if !query.GroupCodes(&k.codes, groups, codes[from:]) {
			panic("widearrow: an array has a code that is not in its dictionary")
		}
	}
}

// textGrouper takes the strings of an array. The first is at the start of text, whatever its offset.
func textGrouper[Offset int32 | int64](k *keyReader, offsets []Offset, text []byte) groupFunc {
	return func(groups []uint32, from int) {
		query.GroupTexts(k.Keys, groups, offsets[from:], text[offsets[from]-offsets[0]:])
	}
}

func numberGrouper[T query.Integer](k *keyReader, a arrow.Array, values []T) groupFunc {
	t := a.DataType()
	notation := k.Notation(t.String(), func(n int64) string { return numberKey(t, n) })
	return func(groups []uint32, from int) { query.GroupNumbers(notation, groups, values[from:]) }
}

// numberKey returns the text of a key that its type stores as an integer.
func numberKey(t arrow.DataType, n int64) string {
	switch t := t.(type) {
	case *arrow.Uint64Type:
		return strconv.FormatUint(uint64(n), 10)
	case arrow.DecimalType:
		return decimalKey(wide.Int256From64(n), t.GetScale())
	case *arrow.Date32Type:
		const secondsPerDay = 24 * 60 * 60
		return time.Unix(n*secondsPerDay, 0).UTC().Format(time.DateOnly)
	case *arrow.Date64Type:
		return time.UnixMilli(n).UTC().Format(time.DateOnly)
	case *arrow.TimestampType:
		perSecond := int64(time.Second / t.Unit.Multiplier())
		text := time.Unix(n/perSecond, n%perSecond*int64(t.Unit.Multiplier())).UTC().Format(time.RFC3339Nano)
		if t.TimeZone == "" {
			return strings.TrimSuffix(text, "Z")
		}
		return text
	}
	return strconv.FormatInt(n, 10)
}

// decimalKey has no zeros at the end of its fraction, so that 1.5 and 1.50 are one key.
func decimalKey(units wide.Int256, scale int32) string {
	x := query.Number{Units: units.Big(), Scale: int(scale)}
	if scale <= 0 {
		return x.At(0).String()
	}
	return strings.TrimSuffix(strings.TrimRight(x.String(), "0"), ".")
}
