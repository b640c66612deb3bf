package fixed

import (
	"database/sql/driver"
	"encoding/binary"
	"fmt"
	"slices"
	"unsafe"

	"github.com/widemath/widemath/internal/digits"
	"github.com/widemath/widemath/kernel"
)

// set stores the outcome of a decoder, unless that is an error.
func (x *Decimal[T]) set(z Decimal[T], err error) error {
	if err == nil {
		*x = z
	}
	return err
}

// MarshalText returns what String returns.
func (x Decimal[T]) MarshalText() ([]byte, error) { return x.AppendText(nil) }

// UnmarshalText reads text as [ParseExact] does.
func (x *Decimal[T]) UnmarshalText(text []byte) error {
	return x.set(parse[T](text, asWritten, kernel.Exact))
}

// MarshalJSON returns x as a JSON string, which no reader takes for a float.
func (x Decimal[T]) MarshalJSON() ([]byte, error) {
	b, err := x.AppendText(append(make([]byte, 0, 32), '"'))
	return append(b, '"'), err
}

// UnmarshalJSON reads a JSON string or a bare number as [ParseExact] does. null
// leaves x as it is.
func (x *Decimal[T]) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	return x.UnmarshalText(digits.Unquote(data))
}

// words returns the units' memory, least significant word first.
func (x *Decimal[T]) words() []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(&x.units)), size[T]()/8)
}

// AppendBinary appends a byte of scale, then the units as 8, 16 or 32 big-endian
// bytes in two's complement. It never fails.
func (x Decimal[T]) AppendBinary(b []byte) ([]byte, error) {
	b = append(b, byte(x.scale))
	for _, w := range slices.Backward(x.words()) {
		b = binary.BigEndian.AppendUint64(b, w)
	}
	return b, nil
}

// MarshalBinary returns what [Decimal.AppendBinary] appends.
func (x Decimal[T]) MarshalBinary() ([]byte, error) {
	return x.AppendBinary(make([]byte, 0, 1+size[T]()))
}

// UnmarshalBinary reads what [Decimal.AppendBinary] writes for the same T.
func (x *Decimal[T]) UnmarshalBinary(data []byte) error {
	if want := 1 + int(size[T]()); len(data) != want {
		return fmt.Errorf("%w: a binary decimal of %d bytes, want %d", kernel.ErrSyntax, len(data), want)
	}
	var z Decimal[T]
	for i := range z.words() {
		z.words()[i] = binary.BigEndian.Uint64(data[len(data)-8*(i+1):])
	}
	return x.set(New(z.units, Scale(data[0])))
}

// Value gives a database what String returns.
func (x Decimal[T]) Value() (driver.Value, error) { return x.String(), nil }

// Scan reads a numeric, integer or text column as [ParseExact] does, or a driver's own
// decimal if that is a [driver.Valuer]. It refuses floats, and NULL, for which there is
// [NullDecimal].
func (x *Decimal[T]) Scan(src any) error {
	text, err := digits.Column(src)
	if err != nil {
		return err
	}
	return x.set(ParseExact[T](text))
}
