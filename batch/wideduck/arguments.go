package main

import (
	"bytes"
	"unsafe"

	"github.com/widemath/widemath/batch/wideduck/internal/capi"
	"github.com/widemath/widemath/kernel"
)

// arguments are those of a call, each with an element for every row.
type arguments struct {
	inputs   capi.Vector
	formulas []capi.String
	scales   []int64       // nil if the function has a scale of its own
	modes    []capi.String // nil if none is named
	scale    uint8         // the function's own
	bitmaps  [][]byte      // of the arguments that have nulls
}

func readArguments(chunk capi.Chunk, result capi.Vector) arguments {
	a := arguments{scale: result.Scale}
	taken := 0
	next := func() capi.Vector {
		v := chunk.Argument(taken)
		taken++
		if hasNulls(v.Valid, v.Rows) {
			a.bitmaps = append(a.bitmaps, v.Valid)
		}
		return v
	}
	a.formulas = capi.Elements[capi.String](next())
	a.inputs = next()
	if result.Type == capi.Varchar {
		a.scales = capi.Elements[int64](next())
	}
	if taken < chunk.Count() {
		a.modes = capi.Elements[capi.String](next())
	}
	return a
}

// A request is what a row asks for. Its strings are DuckDB's memory.
type request struct {
	formula, mode string
	scale         int64
}

var defaultMode = kernel.HalfEven.String()

func (a *arguments) request(row uint32) request {
	r := request{formula: a.formulas[row].View(), mode: defaultMode, scale: int64(a.scale)}
	if a.scales != nil {
		r.scale = a.scales[row]
	}
	if a.modes != nil {
		r.mode = a.modes[row].View()
	}
	return r
}

// A group is the rows that make one request.
type group struct {
	request request
	rows    selection
}

// withoutNulls leaves out the rows that have a null argument. Their results are null, whatever
// the formula would make of their fields.
func (a *arguments) withoutNulls(s *scratch, rows selection) selection {
	for _, bitmap := range a.bitmaps {
		kept := borrow[uint32](s, len(a.formulas))[:0]
		for _, row := range rows {
			if isValid(bitmap, row) {
				kept = append(kept, row)
			}
		}
		rows = kept
	}
	return rows
}

// groups sorts rows by their request.
func (a *arguments) groups(rows selection) []group {
	if len(rows) > 0 && allSame(a.formulas) && allSame(a.scales) && allSame(a.modes) {
		return []group{{request: a.request(rows[0]), rows: rows}}
	}
	var groups []group
	places := map[request]int{}
	for _, row := range rows {
		r := a.request(row)
		place, seen := places[r]
		if !seen {
			place = len(groups)
			places[r] = place
			groups = append(groups, group{request: r})
		}
		groups[place].rows = append(groups[place].rows, row)
	}
	return groups
}

// allSame reports whether each element has the bytes of the next, as those of a constant do.
func allSame[T capi.String | int64](elements []T) bool {
	if len(elements) == 0 {
		return true
	}
	size := int(unsafe.Sizeof(elements[0]))
	memory := unsafe.Slice((*byte)(unsafe.Pointer(&elements[0])), size*len(elements))
	return bytes.Equal(memory[size:], memory[:len(memory)-size])
}
