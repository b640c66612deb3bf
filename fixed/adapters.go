package fixed

import (
	"encoding"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"unicode"

	"github.com/widemath/widemath/internal/digits"
	"github.com/widemath/widemath/kernel"
)

// A Decoder reads SQL, JSON, BSON or text into a decimal at a scale that the caller names, in
// place of the one that the input is written to. [Decimal.AtScale] and
// [NullDecimal.AtScale] make one.
type Decoder[T Integer] struct {
	into  *Decimal[T]
	null  *NullDecimal[T] // the owner of into, if it may be null
	scale Scale
	mode  kernel.Rounding
}

var errNoDestination = fmt.Errorf("%w: a fixed.Decoder must come from AtScale", kernel.ErrDomain)

// AtScale returns a decoder that stores into x at the scale s, rounding by r. Use it with
// databases, whose results may have any number of trailing zeros:
//
//	rows.Scan(price.AtScale(2, kernel.Exact))
func (x *Decimal[T]) AtScale(s Scale, r kernel.Rounding) *Decoder[T] {
	return &Decoder[T]{into: x, scale: s, mode: r}
}

// AtScale is [Decimal.AtScale] for a value that may be null.
func (n *NullDecimal[T]) AtScale(s Scale, r kernel.Rounding) *Decoder[T] {
	return &Decoder[T]{into: &n.Decimal, null: n, scale: s, mode: r}
}

// Scan reads a numeric, integer or text column as [Parse] does. It refuses floats.
func (d *Decoder[T]) Scan(src any) error {
	text, err := digits.Column(src)
	switch {
	case errors.Is(err, digits.ErrNull) && d.null != nil:
		return d.null.Scan(nil)
	case err != nil:
		return err
	}
	return d.store(Parse[T](text, d.scale, d.mode))
}

// UnmarshalText reads text as [Parse] does. For a [NullDecimal], empty text is null.
func (d *Decoder[T]) UnmarshalText(text []byte) error {
	if len(text) == 0 && d.null != nil {
		return d.null.Scan(nil)
	}
	return d.store(ParseBytes[T](text, d.scale, d.mode))
}

// UnmarshalJSON reads a JSON string or a bare number as [Parse] does. null makes a
// [NullDecimal] null, and leaves a [Decimal] as it is.
//
// In a struct, declare the field as a Decoder and set it to *x.AtScale(s, r). Given null
// for a pointer field, encoding/json clears the pointer and does not call this method.
func (d *Decoder[T]) UnmarshalJSON(data []byte) error {
	switch {
	case string(data) != "null":
		return d.store(ParseBytes[T](digits.Unquote(data), d.scale, d.mode))
	case d.null != nil:
		return d.null.Scan(nil)
	}
	return nil
}

func (d *Decoder[T]) store(z Decimal[T], err error) error {
	switch {
	case d.into == nil:
		return errNoDestination
	case d.null != nil:
		return d.null.validate(d.into.set(z, err))
	}
	return d.into.set(z, err)
}

// A JSONNumber holds any decimal of this package, and writes it to JSON as a bare number
// with all its digits, for an API that demands one. Many readers, JavaScript's among them,
// round such a number to a float.
type JSONNumber[D interface {
	Scale() Scale
	encoding.TextAppender
}] struct{ V D }

// MarshalJSON returns the decimal with no quotes.
func (n JSONNumber[D]) MarshalJSON() ([]byte, error) { return n.V.AppendText(nil) }

// UnmarshalJSON reads what the decimal itself reads: a bare number, a string or null.
func (n *JSONNumber[D]) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, &n.V) }

// FmtScanner lets fmt.Sscan and its relatives read into a decimal, or into an integer of
// package wide. They cannot do so directly, since they and database/sql each want a
// different method named Scan.
//
// It reads one run of letters, digits, signs and points, so 1.5kg is an error.
func FmtScanner(into encoding.TextUnmarshaler) fmt.Scanner { return fmtScanner{into: into} }

type fmtScanner struct{ into encoding.TextUnmarshaler }

func (s fmtScanner) Scan(state fmt.ScanState, verb rune) error {
	switch verb {
	case 'v', 's', 'd', 'f', 'F', 'g', 'G', 'e', 'E':
	default:
		return fmt.Errorf("%w: cannot scan a number with %%%c", kernel.ErrDomain, verb)
	}
	token, err := state.Token(true, func(c rune) bool {
		return unicode.IsLetter(c) || unicode.IsDigit(c) || c == '+' || c == '-' || c == '.' || c == '_'
	})
	if err != nil {
		return err
	}
	if len(token) > 0 {
		return s.into.UnmarshalText(token)
	}
	next, _, err := state.ReadRune()
	if err != nil {
		return io.ErrUnexpectedEOF
	}
	return digits.ParseError(string(next), kernel.ErrSyntax)
}
