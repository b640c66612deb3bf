package fixed

import (
	"database/sql/driver"
	"io"

	"github.com/widemath/widemath/internal/bsonvalue"
	"github.com/widemath/widemath/internal/digits"
	"github.com/widemath/widemath/kernel"
)

// An amount is all that an [Int64], an [Int128] or a [Uint256] holds, with the methods that
// encoders look for. It is embedded in them because a definition such as
//
//	type Price fixed.Int64[fixed.E2]
//
// keeps only promoted methods, and encoders write a Price that has none as an empty struct.
//
// The methods of JSON and fmt.Formatter are not here: they would outrank a MarshalText or a
// String that Price has of its own. S also keeps a Go conversion from changing the scale.
type amount[T Integer, S Places] struct{ units T }

func (x amount[T, S]) decimal() Decimal[T] {
	return Decimal[T]{units: x.units, scale: Scale(places[S]())}
}

// String returns x in plain notation, with all S fraction digits.
func (x amount[T, S]) String() string { return x.decimal().String() }

// MarshalText returns what String returns.
func (x amount[T, S]) MarshalText() ([]byte, error) { return x.decimal().MarshalText() }

// UnmarshalText reads any spelling of a value that the type holds. It does not round.
func (x *amount[T, S]) UnmarshalText(text []byte) error {
	return decodeText(&x.units, text, Scale(places[S]()))
}

// MarshalBinary returns what AppendBinary appends.
func (x amount[T, S]) MarshalBinary() ([]byte, error) { return x.decimal().MarshalBinary() }

// UnmarshalBinary reads a decimal of this width at any scale. It does not round.
func (x *amount[T, S]) UnmarshalBinary(data []byte) error {
	return decodeBinary(&x.units, data, Scale(places[S]()))
}

// Value gives a database what String returns.
func (x amount[T, S]) Value() (driver.Value, error) { return x.String(), nil }

// Scan reads what [Decimal.Scan] does, at the scale S and without rounding. For NULL there
// is sql.Null, and for fmt.Sscan [FmtScanner].
func (x *amount[T, S]) Scan(src any) error { return decodeColumn(&x.units, src, Scale(places[S]())) }

// MarshalBSONValue gives MongoDB's driver a Decimal128 if x has at most 34 digits, not counting
// zeros at either end. Otherwise it gives what String returns.
func (x amount[T, S]) MarshalBSONValue() (typ byte, data []byte, err error) {
	typ, data = bsonvalue.Encode(x.String(), false)
	return typ, data, nil
}

// UnmarshalBSONValue reads what [Decimal.UnmarshalBSONValue] does, at the scale S and without
// rounding.
func (x *amount[T, S]) UnmarshalBSONValue(typ byte, data []byte) error {
	return decodeBSON(&x.units, bsonvalue.Value{Type: typ, Data: data}, Scale(places[S]()))
}

// MarshalBSON always fails, as [Decimal.MarshalBSON] does.
func (amount[T, S]) MarshalBSON() ([]byte, error) { return nil, errNoDocument }

// EncodeRLP always fails, as [Decimal.EncodeRLP] does.
func (amount[T, S]) EncodeRLP(io.Writer) error { return errNoRLP }

// The decoders below store units at the scale s, and on an error store nothing. They are
// compiled once for each width, where the methods above are for each scale too.

func decodeText[T Integer, S digits.Text](units *T, text S, s Scale) error {
	z, err := parse[T](text, int(s), kernel.Exact)
	if err == nil {
		*units = z.units
	}
	return err
}

func decodeJSON[T Integer](units *T, data []byte, s Scale) error {
	if string(data) == "null" {
		return nil
	}
	return decodeText(units, digits.Unquote(data), s)
}

func decodeColumn[T Integer](units *T, src any, s Scale) error {
	text, err := digits.Column(src)
	if err != nil {
		return err
	}
	return decodeText(units, text, s)
}

func decodeBinary[T Integer](units *T, data []byte, s Scale) error {
	var stored Decimal[T]
	if err := stored.UnmarshalBinary(data); err != nil {
		return err
	}
	z, err := stored.Rescale(s, kernel.Exact)
	if err != nil {
		return digits.ParseError(stored.String(), err)
	}
	*units = z.units
	return nil
}

func decodeBSON[T Integer](units *T, v bsonvalue.Value, s Scale) error {
	text, err := v.Number()
	if err != nil {
		return err
	}
	return decodeText(units, text, s)
}
