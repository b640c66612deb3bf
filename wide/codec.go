package wide

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/widemath/widemath/internal/bsonvalue"
	"github.com/widemath/widemath/internal/digits"
	"github.com/widemath/widemath/kernel"
)

func (n number) json() []byte { return append(n.append(append(make([]byte, 0, 48), '"')), '"') }

func parseJSON(data []byte, set func(number) error) error {
	if string(data) == "null" {
		return nil
	}
	return parse(digits.Unquote(data), set)
}

func scan(src any, set func(number) error) error {
	text, err := digits.Column(src)
	if err != nil {
		return err
	}
	// A NUMERIC column with a scale pads its integers with zeros.
	if whole, fraction, _ := strings.Cut(text, "."); fraction != "" && strings.Trim(fraction, "0") == "" {
		text = whole
	}
	return parse(text, set)
}

func (n number) bson() (typ byte, data []byte, err error) {
	typ, data = bsonvalue.Encode(n.String(), false)
	return typ, data, nil
}

// parseBSON reads a number by x's set, or a document of x's words. The driver writes that
// for a struct with no BSON form, under these names, and may leave out the zeros.
func parseBSON[T Integer](x *T, set func(number) error, typ byte, data []byte, names ...string) error {
	v := bsonvalue.Value{Type: typ, Data: data}
	if !v.IsDocument() {
		text, err := v.Number()
		if err != nil {
			return err
		}
		return scan(text, set)
	}
	fields, err := v.Fields(names...)
	if err != nil {
		return err
	}
	var bytes []byte
	for i, field := range slices.Backward(fields) {
		word, err := parseBSONWord(field, signed[T]() && i == len(fields)-1)
		if err != nil {
			return fmt.Errorf("the field %s: %w", names[i], err)
		}
		bytes = binary.BigEndian.AppendUint64(bytes, word)
	}
	*x, _ = FromBytes[T](bytes) // of the type's own width
	return nil
}

func parseBSONWord(v bsonvalue.Value, isSigned bool) (uint64, error) {
	text, err := v.Number()
	if err != nil {
		return 0, err
	}
	value, err := ParseInt128(text)
	switch {
	case err != nil:
		return 0, err
	case isSigned:
		word, err := Convert[int64](value)
		return uint64(word), err
	}
	return Convert[uint64](value)
}

// appendWords and readWords take words least significant first.
func appendWords(b []byte, words ...uint64) []byte {
	for _, w := range slices.Backward(words) {
		b = binary.BigEndian.AppendUint64(b, w)
	}
	return b
}

func readWords(data []byte, words ...*uint64) error {
	if len(data) != 8*len(words) {
		return fmt.Errorf("%w: a binary integer of %d bytes, want %d", kernel.ErrSyntax, len(data), 8*len(words))
	}
	for i, w := range words {
		*w = binary.BigEndian.Uint64(data[len(data)-8*(i+1):])
	}
	return nil
}
