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

// groups sorts a chunk's rows by their request. A row with a null argument is in no group: its
// result is null, whatever the formula would make of its fields.
func (a *arguments) groups(all selection) []group {
	if a.bitmaps == nil && allSame(a.formulas) && allSame(a.scales) && allSame(a.modes) {
		return []group{{request: a.request(0), rows: all}}
	}
	var groups []group
	places := map[request]int{}
	place := 0 // of the last row's group, which is the likeliest
	for _, row := range all {
		if a.isNull(row) {
			continue
		}
		if r := a.request(row); groups == nil || r != groups[place].request {
			var seen bool
			if place, seen = places[r]; !seen {
				place = len(groups)
				places[r] = place
				groups = append(groups, group{request: r})
			}
		}
		groups[place].rows = append(groups[place].rows, row)
	}
	return groups
}

func (a *arguments) isNull(row uint32) bool {
	for _, bitmap := range a.bitmaps {
		if !isValid(bitmap, row) {
			return true
		}
	}
	return false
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
