// Package stored holds today's code to the values that the released commit stored.
//
// The files in testdata were written by the program in the folder write, built inside a
// copy of that commit. ci/compat builds it there again, and fails if the files differ. So
// this package, apart from its tests, may use only what that commit exports.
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

// A Record is one value in one encoding.
type Record struct {
	Name  string // of the type, the value and the encoding
	Write func() (string, error)
	Open  func(data string) error // fails unless data decodes to the value
}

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
			Name:  name + " as " + c.name,
			Write: func() (string, error) { return c.encode(value) },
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
