package wide

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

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
