package widebeam

import (
	"encoding/binary"
	"errors"
	"reflect"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/widemath/widemath/batch/widearrow"
)

func init() {
	beam.RegisterCoder(reflect.TypeFor[widearrow.Group](), encodeGroup, decodeGroup)
}

// appendKey appends the bytes by which a group is shuffled: a 0 for the null key, or else
// one more than the key's length, as a varint, and then the key. They need not be UTF-8.
func appendKey(b []byte, g widearrow.Group) []byte {
	if g.Null {
		return append(b, 0)
	}
	b = binary.AppendUvarint(b, uint64(len(g.Key))+1)
	return append(b, g.Key...)
}

// encodeGroup writes the key, and then the total in package fixed's binary encoding.
func encodeGroup(g widearrow.Group) ([]byte, error) {
	return g.Total.AppendBinary(appendKey(nil, g))
}

func decodeGroup(b []byte) (widearrow.Group, error) {
	size, n := binary.Uvarint(b)
	if n <= 0 || size > uint64(len(b)-n)+1 {
		return widearrow.Group{}, failed(errors.New("an encoded group is cut short"))
	}
	b = b[n:]
	g := widearrow.Group{Null: size == 0}
	if !g.Null {
		g.Key, b = string(b[:size-1]), b[size-1:]
	}
	err := g.Total.UnmarshalBinary(b)
	return g, failed(err)
}
