// Package bsonvalue turns the text of a number into a BSON value, and back. It has what
// packages wide and fixed need to serve MongoDB's driver without importing it.
package bsonvalue

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"

	"github.com/widemath/widemath/kernel"
)

// The bytes by which BSON names its types.
const (
	topLevel   = 0x00 // the driver's name for a document that is inside no other
	double     = 0x01
	text       = 0x02
	document   = 0x03
	undefined  = 0x06
	boolean    = 0x08
	Null       = 0x0a
	integer32  = 0x10
	integer64  = 0x12
	decimal128 = 0x13
)

// lengthSize is the size of the length that starts a string or a document.
const lengthSize = 4

var (
	errMalformed = fmt.Errorf("%w: a malformed BSON value", kernel.ErrSyntax)
	errDouble    = fmt.Errorf("%w: a BSON double may have lost digits: want a Decimal128, a string or an integer", kernel.ErrDomain)
	errNoAmount  = fmt.Errorf("%w: an empty BSON document holds no amount", kernel.ErrSyntax)
)

// A Value is a BSON value, as the driver hands it over.
type Value struct {
	Type byte
	Data []byte
}

// IsNull reports whether v is null, or its obsolete twin.
func (v Value) IsNull() bool { return v.Type == Null || v.Type == undefined }

// IsDocument reports whether v is a document.
func (v Value) IsDocument() bool { return v.Type == document || v.Type == topLevel }

// Bool returns v, and whether it is a boolean.
func (v Value) Bool() (value, ok bool) {
	if v.Type != boolean || len(v.Data) != 1 {
		return false, false
	}
	return v.Data[0] != 0, true
}

// Encode returns a number in plain notation as a Decimal128 if one has its value, and
// otherwise as a string. With keepScale, the Decimal128 must have its fraction digits too.
func Encode(number string, keepScale bool) (typ byte, data []byte) {
	if data, ok := toDecimal128(number, keepScale); ok {
		return decimal128, data
	}
	data = binary.LittleEndian.AppendUint32(nil, uint32(len(number)+1))
	data = append(data, number...)
	return text, append(data, 0)
}

// Number returns a string as it is, and a Decimal128 or an integer in plain notation. Null
// is 0, as the driver reads it into Go's own numbers.
func (v Value) Number() (string, error) {
	switch {
	case v.IsNull():
		return "0", nil
	case v.Type == double:
		return "", errDouble
	case v.IsDocument() && len(v.Data) == lengthSize+1:
		return "", errNoAmount
	case v.Type != text && v.Type != integer32 && v.Type != integer64 && v.Type != decimal128:
		return "", fmt.Errorf("%w: BSON's type 0x%02x is no number: want a Decimal128, a string or an integer", kernel.ErrSyntax, v.Type)
	case size(v.Type, v.Data) != len(v.Data):
		return "", errMalformed
	case v.Type == integer32:
		return strconv.Itoa(int(int32(binary.LittleEndian.Uint32(v.Data)))), nil
	case v.Type == integer64:
		return strconv.FormatInt(int64(binary.LittleEndian.Uint64(v.Data)), 10), nil
	case v.Type == decimal128:
		return fromDecimal128(v.Data)
	}
	return string(v.Data[lengthSize : len(v.Data)-1]), nil
}

// Fields returns the values that a document has under these names, which are in lower case.
// One that is missing is null. It refuses any other name, and a name that is repeated.
func (v Value) Fields(names ...string) ([]Value, error) {
	if size(document, v.Data) != len(v.Data) {
		return nil, errMalformed
	}
	found := map[string]Value{}
	for rest := v.Data[lengthSize : len(v.Data)-1]; len(rest) > 0; {
		// An element is a type, a name that ends in a zero byte, and a value.
		typ := rest[0]
		name, data, _ := bytes.Cut(rest[1:], []byte{0})
		key := string(bytes.ToLower(name))
		_, repeated := found[key]
		n := size(typ, data)
		if n < 0 || repeated || !slices.Contains(names, key) {
			return nil, fmt.Errorf("%w: a BSON document with an unexpected field %q", kernel.ErrSyntax, name)
		}
		found[key], rest = Value{Type: typ, Data: data[:n]}, data[n:]
	}
	fields := make([]Value, len(names))
	for i, name := range names {
		field, ok := found[name]
		if !ok {
			field.Type = Null
		}
		fields[i] = field
	}
	return fields, nil
}

// size returns the length of the value that data starts with. It is −1 if the value is
// malformed, or of a type that no number is made of.
func size(typ byte, data []byte) int {
	var n int64
	switch typ {
	case Null, undefined:
		n = 0
	case boolean:
		n = 1
	case integer32:
		n = 4
	case integer64, double:
		n = 8
	case decimal128:
		n = 16
	case text, document:
		if len(data) < lengthSize {
			return -1
		}
		n = int64(binary.LittleEndian.Uint32(data))
		if typ == text { // only a document's length counts itself
			n += lengthSize
		}
		if n <= lengthSize || n > int64(len(data)) || data[n-1] != 0 {
			return -1
		}
	default:
		return -1
	}
	if n > int64(len(data)) {
		return -1
	}
	return int(n)
}
