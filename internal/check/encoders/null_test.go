package encoders

import (
	"errors"
	"testing"

	"github.com/widemath/widemath/fixed"
)

// A NullDecimal has methods of its own for these readers, which must take what a person writes.
func TestNullDecimalForms(t *testing.T) {
	type null = fixed.NullDecimal[int64]
	type row struct{ V null }
	valid := func(text string) null { return null{Decimal: fixed.MustParse[int64](text), Valid: true} }
	yamls := []Encoder{YAML, GoccyYAML}
	toml := []Encoder{BurntSushiTOML}
	packed := []Encoder{Msgpack}

	for _, c := range []struct {
		encoders []Encoder
		data     string
		want     null
	}{
		{[]Encoder{YAML}, "v: 1.50", valid("1.50")},
		{yamls, "v: '1.50'", valid("1.50")},
		{[]Encoder{YAML}, "v: 12345678901234567.89", valid("12345678901234567.89")},
		{yamls, "v: 7", valid("7")},
		{yamls, "v: ''", null{}},
		{yamls, "v: null", null{}},
		{yamls, "v:", null{}},
		{yamls, "v: {decimal: '1.50', valid: true}", valid("1.50")},
		{toml, "v = '1.50'", valid("1.50")},
		{toml, "v = -7", valid("-7")},
		{toml, "v = 1.5", valid("1.500000")},
		{toml, "v = ''", null{}},
		{toml, "v = {decimal = '1.50', valid = true}", valid("1.50")},
		{packed, "\x81\xa1V\xc0", null{}},
		{packed, "\x81\xa1V\xa0", null{}},
		{packed, "\x81\xa1V\xa41.50", valid("1.50")},
		{packed, "\x81\xa1V\xd9\x041.50", valid("1.50")},
		{packed, "\x81\xa1V\xc5\x00\x041.50", valid("1.50")},
		{packed, "\x81\xa1V\x80", null{}},
		{packed, "\x81\xa1V\x81\xa5Valid\xc3", valid("0")},
	} {
		for _, e := range c.encoders {
			if err := e.Open([]byte(c.data), row{c.want}); err != nil {
				t.Errorf("%s: %v", e.Name, err)
			}
		}
	}

	for _, c := range []struct {
		encoders []Encoder
		data     string
	}{
		{yamls, "v: cheap"},
		{yamls, "v: [1]"},
		{yamls, "v: {decimal: cheap, valid: true}"},
		{toml, "v = 0.00000001"},
		{toml, "v = 123456789012.0625"},
		{toml, "v = nan"},
		{toml, "v = true"},
		{toml, "v = {amount = '1.50'}"},
		{toml, "v = {decimal = 'cheap', valid = true}"},
		{packed, "\x81\xa1V\x07"},
		{packed, "\x81\xa1V\x91\xc3"},
		{packed, "\x81\xa1V\x81\xa5Other\xc3"},
		{packed, "\x81\xa1V\x81\xa5Valid\x01"},
		{packed, "\x81\xa1V\x92\xc4\x01\x00\xc3"},
	} {
		for _, e := range c.encoders {
			if err := e.Open([]byte(c.data), row{valid("9")}); err == nil || errors.Is(err, ErrChanged) {
				t.Errorf("%s: %q: got %v, want a refusal", e.Name, c.data, err)
			}
		}
	}
}
