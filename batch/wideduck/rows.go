package main

import (
	"bytes"

	"github.com/widemath/widemath/batch/wideduck/internal/capi"
)

// A selection is some rows of a chunk, in rising order.
type selection []uint32

// covers reports whether the selection is the whole of a vector, which can then be used in place.
func (rows selection) covers(v capi.Vector) bool { return len(rows) == v.Rows }

// Bitmaps are Arrow's: a row is valid if its bit is set, or if the bitmap is nil.

func bitmapSize(rows int) int { return (rows + 7) / 8 }

func isValid(bitmap []byte, row uint32) bool {
	return bitmap == nil || bitmap[row/8]>>(row%8)&1 != 0
}

func setValid(bitmap []byte, row uint32) { bitmap[row/8] |= 1 << (row % 8) }

func hasNulls(bitmap []byte, rows int) bool {
	if bitmap == nil {
		return false
	}
	whole := rows / 8
	if bytes.Count(bitmap[:whole], []byte{0xff}) < whole {
		return true
	}
	return rows%8 != 0 && bitmap[whole]|bitsPast(rows) != 0xff
}

// fillPast sets the bits that follow the last row, as they are in a new bitmap of DuckDB's.
func fillPast(bitmap []byte, rows int) {
	if rows%8 != 0 {
		bitmap[rows/8] |= bitsPast(rows)
	}
}

func bitsPast(rows int) byte { return 0xff << (rows % 8) }
