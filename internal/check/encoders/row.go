package encoders

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/widemath/widemath/internal/check/stored"
)

// ErrChanged reports the worst outcome: another value was read, and nothing failed.
var ErrChanged = errors.New("changed in silence")

// Row returns a struct whose one field, V, has the type and the value of v.
func Row(v any) any {
	row := reflect.New(reflect.StructOf([]reflect.StructField{{Name: "V", Type: reflect.TypeOf(v)}})).Elem()
	row.Field(0).Set(reflect.ValueOf(v))
	return row.Interface()
}

// Key names a sample in the test data.
func (e Encoder) Key(s stored.Sample) string { return s.Name + " as " + e.Name }

// Open fails unless data decodes to want.
func (e Encoder) Open(data []byte, want any) error {
	got := reflect.New(reflect.TypeOf(want))
	if err := e.Unmarshal(data, got.Interface()); err != nil {
		return fmt.Errorf("reading %q: %w", data, err)
	}
	if !reflect.DeepEqual(got.Elem().Interface(), want) {
		return fmt.Errorf("%w: %q opens as %v, want %v", ErrChanged, data, got.Elem(), want)
	}
	return nil
}

// RoundTrip encodes v, and fails unless that opens as v.
func (e Encoder) RoundTrip(v any) ([]byte, error) {
	data, err := e.Marshal(v)
	if err != nil {
		return nil, fmt.Errorf("writing: %w", err)
	}
	return data, e.Open(data, v)
}
