package encoders

import (
	"bytes"
	"errors"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/check/stored"
	"github.com/widemath/widemath/wide"
)

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

// Types that are defined from the typed decimals, with no equals sign.
type (
	price fixed.Int64[fixed.E2]
	total fixed.Int128[fixed.E18]
	token fixed.Uint256[fixed.E18]
)

func samples() []stored.Sample {
	return append(stored.Samples(),
		stored.Sample{Name: "defined Int64[E2]", Value: price(fixed.MustParseInt64[fixed.E2]("-12.34"))},
		stored.Sample{Name: "defined Int128[E18]", Value: total(fixed.MustParseInt128[fixed.E18]("123456789012345678.000000000000000001"))},
		stored.Sample{Name: "defined Uint256[E18]", Value: token(fixed.MustParseUint256[fixed.E18]("1.000000000000000001"))},
	)
}

// A class is a set of samples.
type class func(stored.Sample) bool

func named(pattern string) class {
	re := regexp.MustCompile(pattern)
	return func(s stored.Sample) bool { return re.MatchString(s.Name) }
}

func either(a, b class) class { return func(s stored.Sample) bool { return a(s) || b(s) } }

// hasField is the class of samples that have a field like this, at any depth.
func hasField(is func(reflect.Value) bool) class {
	var search func(v reflect.Value) bool
	search = func(v reflect.Value) bool {
		found := is(v)
		if v.Kind() == reflect.Struct {
			for _, field := range v.Fields() {
				found = found || search(field)
			}
		}
		if v.Kind() == reflect.Array {
			for _, element := range v.Seq2() {
				found = found || search(element)
			}
		}
		return found
	}
	return func(s stored.Sample) bool { return search(reflect.ValueOf(s.Value)) }
}

var (
	hasDecimal   = named(`Decimal\[|\[E\d+\]|RateCurve`)
	hasSignedInt = hasField(func(v reflect.Value) bool { return v.CanInt() })
	hasLargeWord = hasField(func(v reflect.Value) bool { return v.CanUint() && v.Uint()>>63 != 0 })

	// largeUint64 has an amount of 2⁶³ or more in a plain uint64.
	largeUint64 = named(`^Vault\[uint64\]`)
)

// exceptions is the table of docs/encodings.md. Any other value comes back as it was.
var exceptions = map[string]struct {
	refused class // writing or reading fails
	unsafe  class // the value may change in silence
}{
	XML.Name:            {refused: named(`^(Rewards|Stake)`)},
	SigsYAML.Name:       {unsafe: named(`^JSONNumber`)},
	BurntSushiTOML.Name: {refused: largeUint64},
	PelletierTOML.Name:  {refused: largeUint64},
	BSON.Name:           {refused: largeUint64},
	BSON1.Name:          {refused: either(hasDecimal, hasLargeWord)},
	RLP.Name:            {refused: either(hasDecimal, hasSignedInt)},
	DynamoDB.Name:       {unsafe: hasDecimal},
}

func pointerTo(v any) reflect.Value {
	pointer := reflect.New(reflect.TypeOf(v))
	pointer.Elem().Set(reflect.ValueOf(v))
	return pointer
}

// shapes returns v as a field, behind a pointer, in a slice and in a map.
func shapes(v any) map[string]any {
	value := reflect.ValueOf(v)
	slice := reflect.Append(reflect.Zero(reflect.SliceOf(value.Type())), value, value)
	byName := reflect.MakeMap(reflect.MapOf(reflect.TypeFor[string](), value.Type()))
	byName.SetMapIndex(reflect.ValueOf("k"), value)
	return map[string]any{
		"field":   Row(v),
		"pointer": Row(pointerTo(v).Interface()),
		"slice":   Row(slice.Interface()),
		"map":     Row(byName.Interface()),
	}
}

// applies leaves out the shapes that an encoder has no way to tell apart, for any type.
func applies(e Encoder, shape string, s stored.Sample) bool {
	switch shape {
	case "map":
		return e.Name != XML.Name && e.Name != RLP.Name
	case "pointer": // a pointer to null is null, and gob omits a pointer to zero
		return !reflect.ValueOf(s.Value).IsZero()
	case "slice": // XML flattens a slice of slices, and some take a slice of modes for bytes
		kind := reflect.TypeOf(s.Value).Kind()
		return kind != reflect.Uint8 && (e.Name != XML.Name || kind != reflect.Slice)
	}
	return true
}

func TestEveryTypeThroughEveryEncoder(t *testing.T) {
	for _, e := range All {
		t.Run(e.Name, func(t *testing.T) {
			want := exceptions[e.Name]
			changed := false
			for _, sample := range samples() {
				for shape, row := range shapes(sample.Value) {
					if !applies(e, shape, sample) {
						continue
					}
					_, err := e.RoundTrip(row)
					switch {
					case want.unsafe != nil && want.unsafe(sample):
						changed = changed || errors.Is(err, ErrChanged)
					case want.refused != nil && want.refused(sample):
						if err == nil || errors.Is(err, ErrChanged) {
							t.Errorf("%s in a %s: got %v, want a refusal", sample.Name, shape, err)
						}
					case err != nil:
						t.Errorf("%s in a %s: %v", sample.Name, shape, err)
					}
				}
			}
			if want.unsafe != nil && !changed {
				t.Error("no value changes any more: take the warning out of the docs")
			}
		})
	}
}

// A bare number in a file that a person wrote reaches some readers as a float.
func TestBareNumbers(t *testing.T) {
	type row struct {
		V fixed.Int128[fixed.E18] `json:"v" yaml:"v" toml:"v"`
	}
	const long, small = "12345678901234567.89", "0.00000001"
	for _, c := range []struct {
		e           Encoder
		form        string
		long, small string // what each is read as
	}{
		{JSON, `{"v": #}`, long, small},
		{YAML, "v: #", long, small},
		{GoccyYAML, "v: #", "12345678901234568", small},
		{SigsYAML, "v: #", "12345678901234568", small},
		{BurntSushiTOML, "v = #", "12345678901234568", "0"},
		{PelletierTOML, "v = #", long, small},
	} {
		for number, bare := range map[string]string{long: c.long, small: c.small} {
			for text, want := range map[string]string{number: bare, `"` + number + `"`: number} {
				data := strings.Replace(c.form, "#", text, 1)
				if err := c.e.Open([]byte(data), row{fixed.MustParseInt128[fixed.E18](want)}); err != nil {
					t.Errorf("%s: %v", c.e.Name, err)
				}
			}
		}
	}
}

func TestMapKeys(t *testing.T) {
	type row struct {
		Levels map[fixed.Int64[fixed.E2]]int
		Owners map[wide.Uint256]int
	}
	book := row{
		Levels: map[fixed.Int64[fixed.E2]]int{fixed.MustParseInt64[fixed.E2]("12.30"): 1, {}: 2},
		Owners: map[wide.Uint256]int{{W3: 1}: 3},
	}
	for _, e := range []Encoder{JSON, Gob, YAML, Msgpack, CBOR, BSON} {
		if _, err := e.RoundTrip(book); err != nil {
			t.Errorf("%s: %v", e.Name, err)
		}
	}
}

// These declarations lose the methods, or take them over.
func TestTypesOfYourOwn(t *testing.T) {
	type (
		decimal fixed.Decimal[int64]
		wei     wide.Uint256
		money   struct {
			fixed.Int64[fixed.E2]
			Currency string
		}
	)
	if _, err := JSON.RoundTrip(Row(wei{W3: 1})); err != nil {
		t.Error(err)
	}
	if err := JSON.Unmarshal([]byte("12.34"), new(price)); err == nil {
		t.Error("a defined type reads a bare number: take the limit out of the docs")
	}
	for _, v := range []any{decimal(fixed.MustParse[int64]("1")), money{Currency: "EUR"}} {
		for _, e := range []Encoder{JSON, BSON} {
			if _, err := e.RoundTrip(Row(v)); !errors.Is(err, ErrChanged) {
				t.Errorf("%s: a %T gives %v: take the warning out of the docs", e.Name, v, err)
			}
		}
	}
}

// A label has a text form of its own, which nothing that it inherits may outrank.
type label fixed.Int64[fixed.E2]

func (l label) MarshalText() ([]byte, error) { return []byte("$" + l.String()), nil }

func (l *label) UnmarshalText(text []byte) error {
	return (*fixed.Int64[fixed.E2])(l).UnmarshalText(bytes.TrimPrefix(text, []byte("$")))
}

func TestOwnTextForm(t *testing.T) {
	for _, e := range []Encoder{JSON, XML, YAML, GoccyYAML, SigsYAML, BurntSushiTOML, PelletierTOML, DynamoDBText} {
		data, err := e.RoundTrip(Row(label(fixed.MustParseInt64[fixed.E2]("1.5"))))
		if err != nil || !bytes.Contains(data, []byte("$1.50")) {
			t.Errorf("%s: %q, %v", e.Name, data, err)
		}
	}
}
