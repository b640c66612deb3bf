// Package stored holds today's code to the values that the releases stored.
//
// Each release has a format number N. The file formatN.go has values of the types that it
// added, and the folder testdata/N what it wrote: that is, what the program in the folder
// write does when it is built inside a copy of the release. ci/compat builds it there again,
// without the files of later formats, and fails if the data differs. So formatN.go may use
// only what its release exports, and the rest of this package, but for its tests, only what
// the first one does.
package stored

import (
	"database/sql"
	"database/sql/driver"
	"encoding"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"reflect"
	"strconv"
	"strings"
)

// A Sample is a value that a user might store.
type Sample struct {
	Name  string // of the type and the value
	Value any
}

// A Record is one value in one encoding.
type Record struct {
	Sample
	Encoding string
	Write    func() (string, error)
	Open     func(data string) error // fails unless data decodes to the value
}

// formats has a function from each formatN.go.
var formats []func() []Record

// Records returns every type that can be stored, in each of its encodings.
func Records() []Record {
	var all []Record
	for _, format := range formats {
		all = append(all, format()...)
	}
	return all
}

// Samples returns each value of [Records] once.
func Samples() []Sample {
	var all []Sample
	for _, record := range Records() {
		if len(all) == 0 || all[len(all)-1].Name != record.Name {
			all = append(all, record.Sample)
		}
	}
	return all
}

// Key names the record in the test data.
func (r Record) Key() string { return r.Name + " as " + r.Encoding }

// A codec is one encoding of a type, as a line of text.
type codec[T any] struct {
	name   string
	encode func(T) (string, error)
	decode func(string, *T) error
}

// records returns a record of value in each of the encodings.
func records[T any](name string, value T, codecs ...codec[T]) []Record {
	var all []Record
	for _, c := range codecs {
		all = append(all, Record{
			Sample:   Sample{Name: name, Value: value},
			Encoding: c.name,
			Write:    func() (string, error) { return c.encode(value) },
			Open: func(data string) error {
				var got T
				if err := c.decode(data, &got); err != nil {
					return err
				}
				if !reflect.DeepEqual(got, value) {
					return fmt.Errorf("opens as %v, want %v", got, value)
				}
				return nil
			},
		})
	}
	return all
}

// The codecs reach a type as the standard library does, through its interfaces.

func asText[T encoding.TextMarshaler]() codec[T] {
	return codec[T]{
		name: "text",
		encode: func(x T) (string, error) {
			text, err := x.MarshalText()
			return string(text), err
		},
		decode: func(data string, x *T) error {
			return any(x).(encoding.TextUnmarshaler).UnmarshalText([]byte(data))
		},
	}
}

func asJSON[T any]() codec[T] {
	return codec[T]{
		name: "JSON",
		encode: func(x T) (string, error) {
			text, err := json.Marshal(x)
			return string(text), err
		},
		decode: func(data string, x *T) error { return json.Unmarshal([]byte(data), x) },
	}
}

// asBinary writes the bytes in hexadecimal.
func asBinary[T encoding.BinaryMarshaler]() codec[T] {
	return codec[T]{
		name: "binary",
		encode: func(x T) (string, error) {
			bytes, err := x.MarshalBinary()
			return hex.EncodeToString(bytes), err
		},
		decode: func(data string, x *T) error {
			bytes, err := hex.DecodeString(data)
			if err != nil {
				return err
			}
			return any(x).(encoding.BinaryUnmarshaler).UnmarshalBinary(bytes)
		},
	}
}

// asSQL writes what a driver is given: NULL, a quoted string or an integer.
func asSQL[T any]() codec[T] {
	return codec[T]{
		name: "SQL",
		encode: func(x T) (string, error) {
			column, err := driver.DefaultParameterConverter.ConvertValue(x)
			if column == nil {
				return "NULL", err
			}
			return fmt.Sprintf("%#v", column), err
		},
		decode: func(data string, x *T) error {
			column, err := readColumn(data)
			if err != nil {
				return err
			}
			if scanner, ok := any(x).(sql.Scanner); ok {
				return scanner.Scan(column)
			}
			var plain sql.Null[T] // converts as Rows.Scan does
			err = plain.Scan(column)
			*x = plain.V
			return err
		},
	}
}

func readColumn(data string) (driver.Value, error) {
	switch {
	case data == "NULL":
		return nil, nil
	case strings.HasPrefix(data, `"`):
		return strconv.Unquote(data)
	}
	return strconv.ParseInt(data, 10, 64)
}

// Notice starts each file of test data.
const Notice = "# Written by a release, through ci/compat. DO NOT EDIT.\n"

// Forms reads files of test data, whose lines are a key, a tab and data. It returns each
// key's data in the order of the files. A release's file has only the lines that no earlier
// one wrote.
func Forms(files ...string) map[string][]string {
	forms := map[string][]string{}
	for line := range strings.Lines(strings.Join(files, "")) {
		key, data, isRecord := strings.Cut(strings.TrimSuffix(line, "\n"), "\t")
		if isRecord {
			forms[key] = append(forms[key], data)
		}
	}
	return forms
}
