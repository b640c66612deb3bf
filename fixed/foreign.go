package fixed

import (
	"fmt"
	"io"

	"github.com/widemath/widemath/internal/bsonvalue"
	"github.com/widemath/widemath/kernel"
)

// This file serves the encoders that ignore package encoding's interfaces. Left alone, they
// write a decimal as an empty struct, and report nothing.

var (
	errNoDocument = fmt.Errorf("%w: a decimal is no BSON document: make it a field of one, and use version 2 of MongoDB's driver", kernel.ErrDomain)
	errNoRLP      = fmt.Errorf("%w: RLP cannot read a decimal back: encode its Units or its MarshalBinary", kernel.ErrDomain)
)

// MarshalBSONValue gives MongoDB's driver a Decimal128 if one has both x's value and its
// scale, as it does for any 34 digits. Otherwise it gives what String returns.
func (x Decimal[T]) MarshalBSONValue() (typ byte, data []byte, err error) {
	typ, data = bsonvalue.Encode(x.String(), true)
	return typ, data, nil
}

// UnmarshalBSONValue reads a Decimal128, a string or an integer as [ParseExact] does, and
// refuses a double. Null is 0, as it is for Go's own numbers.
func (x *Decimal[T]) UnmarshalBSONValue(typ byte, data []byte) error {
	text, err := bsonvalue.Value{Type: typ, Data: data}.Number()
	if err != nil {
		return err
	}
	return x.set(ParseExact[T](text))
}

// MarshalBSON always fails. It stops version 1 of MongoDB's driver, which cannot call
// [Decimal.MarshalBSONValue], from dropping the amount.
func (Decimal[T]) MarshalBSON() ([]byte, error) { return nil, errNoDocument }

// EncodeRLP always fails. It stops go-ethereum's rlp from dropping the amount: that package
// reads only into types that import it. Encode the units, or what MarshalBinary returns.
func (Decimal[T]) EncodeRLP(io.Writer) error { return errNoRLP }

// MarshalBSONValue gives MongoDB's driver null or the decimal.
func (n NullDecimal[T]) MarshalBSONValue() (typ byte, data []byte, err error) {
	if !n.Valid {
		return bsonvalue.Null, nil, nil
	}
	return n.Decimal.MarshalBSONValue()
}

// UnmarshalBSONValue reads null, or what [Decimal.UnmarshalBSONValue] does. It also reads a
// document of the two fields, which is how the driver writes a struct that has no BSON form.
func (n *NullDecimal[T]) UnmarshalBSONValue(typ byte, data []byte) error {
	v := bsonvalue.Value{Type: typ, Data: data}
	if v.IsDocument() {
		fields, err := v.Fields("decimal", "valid")
		if err != nil {
			return err
		}
		valid, isBool := fields[1].Bool()
		switch {
		case !isBool:
			return fmt.Errorf("%w: a BSON document that does not say whether it is valid", kernel.ErrSyntax)
		case !valid:
			return n.Scan(nil)
		}
		return n.validate(n.Decimal.UnmarshalBSONValue(fields[0].Type, fields[0].Data))
	}
	if v.IsNull() {
		return n.Scan(nil)
	}
	return n.validate(n.Decimal.UnmarshalBSONValue(typ, data))
}

// UnmarshalBSONValue reads a Decimal128, a string or an integer as [Parse] does. Null makes
// a [NullDecimal] null, and a [Decimal] 0.
func (d *Decoder[T]) UnmarshalBSONValue(typ byte, data []byte) error {
	v := bsonvalue.Value{Type: typ, Data: data}
	if v.IsNull() && d.null != nil {
		return d.null.Scan(nil)
	}
	text, err := v.Number()
	if err != nil {
		return err
	}
	return d.store(Parse[T](text, d.scale, d.mode))
}
