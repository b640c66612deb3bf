package fixed

import (
	"database/sql/driver"
	"errors"

	"github.com/widemath/widemath/internal/digits"
)

// A NullDecimal is a [Decimal] that may be an SQL NULL, a JSON null or empty text. The
// zero value is null. For [Int64] and its like, use sql.Null or a pointer.
type NullDecimal[T Integer] struct {
	Decimal Decimal[T]
	Valid   bool // false for null
}

// Value gives a database NULL or the decimal.
func (n NullDecimal[T]) Value() (driver.Value, error) {
	if !n.Valid {
		return nil, nil
	}
	return n.Decimal.Value()
}

// Scan reads NULL, or what [Decimal.Scan] does.
func (n *NullDecimal[T]) Scan(src any) error {
	text, err := digits.Column(src)
	switch {
	case errors.Is(err, digits.ErrNull):
		*n = NullDecimal[T]{}
		return nil
	case err != nil:
		return err
	}
	return n.validate(n.Decimal.set(ParseExact[T](text)))
}

// MarshalJSON returns null or the decimal.
func (n NullDecimal[T]) MarshalJSON() ([]byte, error) {
	if !n.Valid {
		return []byte("null"), nil
	}
	return n.Decimal.MarshalJSON()
}

// UnmarshalJSON reads null, or what [Decimal.UnmarshalJSON] does.
func (n *NullDecimal[T]) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return n.Scan(nil)
	}
	return n.validate(n.Decimal.UnmarshalJSON(data))
}

// MarshalText returns the decimal, or no text for null.
func (n NullDecimal[T]) MarshalText() ([]byte, error) {
	if !n.Valid {
		return []byte{}, nil
	}
	return n.Decimal.MarshalText()
}

// UnmarshalText reads empty text as null, and other text as [ParseExact] does.
func (n *NullDecimal[T]) UnmarshalText(text []byte) error {
	if len(text) == 0 {
		return n.Scan(nil)
	}
	return n.validate(n.Decimal.UnmarshalText(text))
}

// validate marks n as not null, unless the decoder that filled it failed.
func (n *NullDecimal[T]) validate(err error) error {
	n.Valid = n.Valid || err == nil
	return err
}
