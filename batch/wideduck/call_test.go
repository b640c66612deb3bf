package main

import (
	"bytes"
	"testing"

	"github.com/widemath/widemath/batch/wideduck/internal/capi"
)

// No query is known in which DuckDB 1.5.6 or 2.0 leaves old nulls in a result, so this test
// makes the vector itself.
func TestNullsOfAnEarlierChunkAreReplaced(t *testing.T) {
	const rows = 10
	for name, c := range map[string]struct{ old, valid, want []byte }{
		"no nulls":          {nil, []byte{0xff, 0x03}, nil},
		"new nulls":         {nil, []byte{0xff, 0x01}, []byte{0xff, 0xfd}},
		"old nulls":         {[]byte{0x0f, 0x00}, []byte{0xff, 0x03}, []byte{0xff, 0xff}},
		"old and new nulls": {[]byte{0x0f, 0x00}, []byte{0xfe, 0x03}, []byte{0xfe, 0xff}},
	} {
		chunk := call{result: capi.Vector{Rows: rows, Valid: c.old}, valid: c.valid}
		if got := chunk.newBitmap(); !bytes.Equal(got, c.want) {
			t.Errorf("%s: got %x, want %x", name, got, c.want)
		}
	}
}
