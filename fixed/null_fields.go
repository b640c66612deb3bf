package fixed

import (
	"bytes"
	"encoding/binary"
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"

	"github.com/widemath/widemath/kernel"
)

// Users have stored a NullDecimal as its two fields, which is how an encoder writes a struct
// that has no text form. The readers below look no further than UnmarshalText where there is
// one, so each gets a method that takes both forms.

// nullFields is a NullDecimal without its methods.
type nullFields[T Integer] NullDecimal[T]

// A textReader has only UnmarshalText.
type textReader struct{ read func(text []byte) error }

func (r *textReader) UnmarshalText(text []byte) error { return r.read(text) }

// UnmarshalXML reads an element's text as [NullDecimal.UnmarshalText] does, without the
// space around it. It also reads the two fields as child elements, which is how
// encoding/xml writes a struct that has no text form, and refuses any other child.
func (n *NullDecimal[T]) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	var element struct {
		Text    []byte `xml:",chardata"`
		Decimal *Decimal[T]
		Valid   *bool
		Others  []xml.Name `xml:",any"`
	}
	if err := d.DecodeElement(&element, &start); err != nil {
		return err
	}
	text := bytes.TrimSpace(element.Text)
	switch {
	case element.Others != nil:
		return fmt.Errorf("%w: <%s> holds <%s>", kernel.ErrSyntax, start.Name.Local, element.Others[0].Local)
	case element.Decimal == nil && element.Valid == nil:
		return n.UnmarshalText(text)
	case element.Decimal == nil || element.Valid == nil || len(text) > 0:
		return fmt.Errorf("%w: <%s> must hold text, or else both <Decimal> and <Valid>", kernel.ErrSyntax, start.Name.Local)
	}
	*n = NullDecimal[T]{Decimal: *element.Decimal, Valid: *element.Valid}
	return nil
}

// UnmarshalYAML reads a scalar as [NullDecimal.UnmarshalText] does, or a mapping of the two
// fields.
func (n *NullDecimal[T]) UnmarshalYAML(decode func(any) error) error {
	var mapping map[string]any
	if decode(&mapping) != nil {
		return decode(&textReader{read: n.UnmarshalText})
	}
	var fields nullFields[T]
	if err := decode(&fields); err != nil {
		return err
	}
	*n = NullDecimal[T](fields)
	return nil
}

// UnmarshalTOML reads a string or a number as [NullDecimal.UnmarshalText] does, or a table of
// the two fields, for github.com/BurntSushi/toml.
func (n *NullDecimal[T]) UnmarshalTOML(value any) error {
	table, isTable := value.(map[string]any)
	if !isTable {
		text, err := tomlText(value)
		if err != nil {
			return err
		}
		return n.UnmarshalText([]byte(text))
	}
	var z NullDecimal[T]
	for name, field := range table {
		var err error
		switch valid, isBool := field.(bool); {
		case strings.EqualFold(name, "Valid") && isBool:
			z.Valid = valid
		case strings.EqualFold(name, "Decimal"):
			var text string
			if text, err = tomlText(field); err == nil {
				z.Decimal, err = ParseExact[T](text)
			}
		default:
			err = fmt.Errorf("%w: a TOML table with an unexpected field %q", kernel.ErrSyntax, name)
		}
		if err != nil {
			return err
		}
	}
	*n = z
	return nil
}

// tomlText returns the text that the reader would give to UnmarshalText. That has six
// decimals for a float, which is refused if it shows signs of lost digits.
func tomlText(value any) (string, error) {
	const floatDecimals, floatDigits = 6, 15
	switch v := value.(type) {
	case string:
		return v, nil
	case int64:
		return strconv.FormatInt(v, 10), nil
	case float64:
		text := strconv.FormatFloat(v, 'f', floatDecimals, 64)
		back, err := strconv.ParseFloat(text, 64)
		significant := strings.Trim(strings.Replace(text, ".", "", 1), "-0")
		if err == nil && back == v && len(significant) <= floatDigits {
			return text, nil
		}
	}
	return "", fmt.Errorf("%w: cannot read the TOML value %v exactly: want a number in quotes", kernel.ErrSyntax, value)
}

// The bytes that start a MessagePack value. The first three hold a count in their low bits.
const (
	packedMap    = 0x80
	packedArray  = 0x90
	packedString = 0xa0
	packedNil    = 0xc0
	packedFalse  = 0xc2
	packedTrue   = 0xc3
	packedBin8   = 0xc4
	packedBin16  = 0xc5
	packedStr8   = 0xd9
	packedStr16  = 0xda
)

var errPacked = fmt.Errorf("%w: a MessagePack value that is no nullable decimal", kernel.ErrSyntax)

// UnmarshalMsgpack reads nil, text as [NullDecimal.UnmarshalText] does, or a map or an array
// of the two fields, for github.com/vmihailenco/msgpack.
func (n *NullDecimal[T]) UnmarshalMsgpack(data []byte) error {
	if len(data) == 0 || data[0] == packedNil {
		return n.Scan(nil)
	}
	if text, rest, ok := cutPackedBytes(data); ok && len(rest) == 0 {
		return n.UnmarshalText(text)
	}

	names := []string{"Decimal", "Valid"}
	count := len(names)
	isMap := packedMap <= data[0] && int(data[0]) <= packedMap+count
	switch {
	case isMap: // an encoder may leave out the fields that are zero
		count = int(data[0] - packedMap)
	case int(data[0]) != packedArray+count:
		return errPacked
	}
	var z NullDecimal[T]
	rest := data[1:]
	for _, name := range names[:count] {
		if isMap {
			var key []byte
			key, rest, _ = cutPackedBytes(rest)
			name = string(key)
		}
		switch {
		case name == "Decimal":
			var encoded []byte
			encoded, rest, _ = cutPackedBytes(rest)
			if err := z.Decimal.UnmarshalBinary(encoded); err != nil {
				return err
			}
		case name == "Valid" && len(rest) > 0 && (rest[0] == packedFalse || rest[0] == packedTrue):
			z.Valid, rest = rest[0] == packedTrue, rest[1:]
		default:
			return errPacked
		}
	}
	*n = z
	return nil
}

// cutPackedBytes takes a string or a binary value of under 64 KiB off the front of data.
func cutPackedBytes(data []byte) (value, rest []byte, ok bool) {
	const maxShortString = 31
	var start, length int
	switch {
	case len(data) >= 1 && packedString <= data[0] && data[0] <= packedString+maxShortString:
		start, length = 1, int(data[0]-packedString)
	case len(data) >= 2 && (data[0] == packedBin8 || data[0] == packedStr8):
		start, length = 2, int(data[1])
	case len(data) >= 3 && (data[0] == packedBin16 || data[0] == packedStr16):
		start, length = 3, int(binary.BigEndian.Uint16(data[1:]))
	default:
		return nil, nil, false
	}
	if start+length > len(data) {
		return nil, nil, false
	}
	return data[start : start+length], data[start+length:], true
}
