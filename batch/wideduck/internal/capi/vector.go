package capi

// #include "api.h"
import "C"

import (
	"math/big"
	"unsafe"
)

// A Type is a type of SQL, by its number in duckdb.h.
type Type int

// The types that the extension tells apart.
const (
	Boolean   Type = 1
	TinyInt   Type = 2
	SmallInt  Type = 3
	Integer   Type = 4
	BigInt    Type = 5
	UTinyInt  Type = 6
	USmallInt Type = 7
	UInteger  Type = 8
	UBigInt   Type = 9
	Float     Type = 10
	Double    Type = 11
	HugeInt   Type = 16
	Varchar   Type = 17
	Decimal   Type = 19
	Struct    Type = 25
	UHugeInt  Type = 32
	Any       Type = 34
	BigNum    Type = 35
	Null      Type = 36 // of a bare NULL
)

// A Chunk is the arguments of one call.
type Chunk struct {
	Rows   int // at least one
	handle C.handle
}

// Count returns the number of arguments.
func (c Chunk) Count() int { return int(C.duck_data_chunk_get_column_count(c.handle)) }

// Argument returns the argument at a place.
func (c Chunk) Argument(i int) Vector {
	return newVector(C.duck_data_chunk_get_vector(c.handle, C.uint64_t(i)), c.Rows)
}

// A Vector is a column of a chunk. DuckDB flattens it before a call, so that it has an element
// for each row even if it is a constant, or comes through a filter or a join.
type Vector struct {
	Rows    int
	Type    Type
	Storage Type   // the integer that holds a Decimal's units, or else Type
	Scale   uint8  // of a Decimal
	Valid   []byte // Arrow's bitmap, as DuckDB's is on a little-endian CPU; nil means no nulls
	handle  C.handle
	slots   []C.slot // of a result that is a Varchar
}

func newVector(handle C.handle, rows int) Vector {
	logical := C.duck_vector_get_column_type(handle)
	defer C.duck_destroy_logical_type(logical)
	id := Type(C.duck_get_type_id(logical))
	v := Vector{Rows: rows, Type: id, Storage: id, handle: handle}
	if id == Decimal {
		v.Storage = Type(C.duck_decimal_internal_type(logical))
		v.Scale = uint8(C.duck_decimal_scale(logical))
	}
	v.Valid = v.bitmap()
	return v
}

func (v Vector) bitmap() []byte {
	first := (*byte)(C.duck_vector_get_validity(v.handle))
	if first == nil {
		return nil
	}
	return unsafe.Slice(first, (v.Rows+7)/8)
}

// SetValid copies a bitmap into a result.
func (v Vector) SetValid(bitmap []byte) {
	C.duck_vector_ensure_validity_writable(v.handle)
	copy(v.bitmap(), bitmap)
}

// Elements returns a vector's own memory. T must have the layout of its Storage, and is [String]
// for a Varchar or a BigNum. The element of a null row may hold anything.
func Elements[T any](v Vector) []T {
	return unsafe.Slice((*T)(v.data()), v.Rows)
}

func (v Vector) data() unsafe.Pointer { return C.duck_vector_get_data(v.handle) }

// FieldNames appends the names of a Struct's fields.
func (v Vector) FieldNames(names []string) []string {
	logical := C.duck_vector_get_column_type(v.handle)
	defer C.duck_destroy_logical_type(logical)
	for i := range C.duck_struct_type_child_count(logical) {
		name := C.duck_struct_type_child_name(logical, i)
		names = append(names, C.GoString(name))
		C.duck_free(unsafe.Pointer(name))
	}
	return names
}

// Field returns the field of a Struct at a place.
func (v Vector) Field(i int) Vector {
	return newVector(C.duck_struct_vector_get_child(v.handle, C.uint64_t(i)), v.Rows)
}

// SetText copies the text of a number, of at most 80 bytes, into a row of a result.
func (v Vector) SetText(row int, text []byte) {
	slot := &v.slots[row]
	room := unsafe.Slice((*byte)(&slot.bytes[0]), len(slot.bytes))
	slot.length = C.uint8_t(copy(room[:len(text)], text))
}

// A String is duckdb_string_t: a length, and then either the bytes themselves, or their first
// four and a pointer to them all.
type String struct {
	length uint32
	inline [12]byte
}

// View returns the bytes without copying them, so they last only as long as the call.
func (s *String) View() string {
	first := &s.inline[0]
	if int(s.length) > len(s.inline) {
		first = *(**byte)(unsafe.Pointer(&s.inline[4]))
	}
	return unsafe.String(first, s.length)
}

// BigNum returns the integer that an element of a BigNum holds. Its bytes are a header of three
// and then the magnitude, big-endian. The first bit is set; but a negative number has every
// bit inverted.
func (s *String) BigNum() *big.Int {
	const header = 3
	data := []byte(s.View())
	if data[0]&0x80 != 0 {
		return new(big.Int).SetBytes(data[header:])
	}
	for i := range data {
		data[i] = ^data[i]
	}
	x := new(big.Int).SetBytes(data[header:])
	return x.Neg(x)
}
