package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/widemath/widemath/batch/wideduck/internal/capi"
	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// A reader makes a column of some rows of a vector, leaving aside which are null.
type reader func(s *scratch, v capi.Vector, rows selection) (column.Column, error)

// readers has every type that a field may be stored as.
var readers = map[capi.Type]reader{
	capi.Null:      readNarrow[int32],
	capi.Boolean:   readNarrow[uint8],
	capi.TinyInt:   readNarrow[int8],
	capi.SmallInt:  readNarrow[int16],
	capi.Integer:   readNarrow[int32],
	capi.UTinyInt:  readNarrow[uint8],
	capi.USmallInt: readNarrow[uint16],
	capi.UInteger:  readNarrow[uint32],
	capi.BigInt:    readSigned[int64],
	capi.HugeInt:   readSigned[wide.Int128],
	capi.UBigInt:   readUnsigned[uint64],
	capi.UHugeInt:  readUnsigned[wide.Uint128],
	capi.Varchar:   readStrings,
	capi.BigNum:    readStrings,
}

func checkType(name string, v capi.Vector) error {
	if v.Type == capi.Float || v.Type == capi.Double {
		return fmt.Errorf("the field %s is a float, which is not exact: cast it to a DECIMAL, or to a VARCHAR for the digits that it prints", name)
	}
	if readers[v.Storage] == nil {
		return fmt.Errorf("the field %s must be a DECIMAL, an integer, a BOOLEAN or a VARCHAR", name)
	}
	return nil
}

// read returns some rows of a field that has passed checkType.
func (s *scratch) read(v capi.Vector, rows selection) (column.Column, error) {
	c, err := readers[v.Storage](s, v, rows)
	if v.Valid == nil || rows.covers(v) {
		return c.WithValid(v.Valid, 0), err
	}
	valid := borrow[byte](s, bitmapSize(len(rows)))
	clear(valid)
	for i, row := range rows {
		if isValid(v.Valid, row) {
			setValid(valid, uint32(i))
		}
	}
	return c.WithValid(valid, 0), err
}

func readSigned[T int64 | wide.Int128](s *scratch, v capi.Vector, rows selection) (column.Column, error) {
	return column.Of(gather[T](s, v, rows), fixed.Scale(v.Scale)), nil
}

func readUnsigned[T uint64 | wide.Uint128](s *scratch, v capi.Vector, rows selection) (column.Column, error) {
	return column.OfWide(gather[T](s, v, rows), 0), nil
}

// gather returns the elements of some rows, in place if those are all.
func gather[T plain](s *scratch, v capi.Vector, rows selection) []T {
	elements := capi.Elements[T](v)
	if rows.covers(v) {
		return elements
	}
	picked := borrow[T](s, len(rows))
	for i, row := range rows {
		picked[i] = elements[row]
	}
	return picked
}

func readNarrow[T int8 | int16 | int32 | uint8 | uint16 | uint32](s *scratch, v capi.Vector, rows selection) (column.Column, error) {
	elements, units := capi.Elements[T](v), borrow[int64](s, len(rows))
	for i, row := range rows {
		units[i] = int64(elements[row])
	}
	return column.Of(units, fixed.Scale(v.Scale)), nil
}

var errLongNumber = errors.New("the number needs more than 256 bits")

// readStrings reads a Varchar or a BigNum, into the quickest type that holds all the rows.
func readStrings(s *scratch, v capi.Vector, rows selection) (column.Column, error) {
	units128, scale, err := parseRows[wide.Int128](s, v, rows)
	if !errors.Is(err, kernel.ErrOverflow) {
		return column.Of(units128, scale), err
	}
	signed, scale, err := parseRows[wide.Int256](s, v, rows)
	if !errors.Is(err, kernel.ErrOverflow) {
		return column.OfWide(signed, scale), err
	}
	unsigned, scale, err := parseRows[wide.Uint256](s, v, rows)
	if !errors.Is(err, kernel.ErrOverflow) {
		return column.OfWide(unsigned, scale), err
	}
	return column.Column{}, errLongNumber
}

// long are the types for numbers that are read from strings or written to them.
type long interface {
	wide.Int128 | wide.Int256 | wide.Uint256
}

// parseRows returns the units of some rows, at the largest scale that any is written to.
func parseRows[T long](s *scratch, v capi.Vector, rows selection) (units []T, scale fixed.Scale, err error) {
	elements := capi.Elements[capi.String](v)
	units, scales := borrow[T](s, len(rows)), borrow[fixed.Scale](s, len(rows))
	for i, row := range rows {
		var x fixed.Decimal[T]
		if isValid(v.Valid, row) {
			if x, err = parse[T](v.Type, &elements[row]); err != nil {
				return nil, 0, err
			}
		}
		units[i], scales[i] = x.Units(), x.Scale()
		scale = max(scale, x.Scale())
	}
	for i, own := range scales {
		if own == scale {
			continue
		}
		x, err := fixed.New(units[i], own)
		if err == nil {
			x, err = x.Rescale(scale, kernel.Exact)
		}
		if err != nil {
			return nil, 0, err
		}
		units[i] = x.Units()
	}
	return units, scale, nil
}

func parse[T long](t capi.Type, element *capi.String) (fixed.Decimal[T], error) {
	if t == capi.Varchar {
		// DuckDB's own casts allow space around a number.
		return fixed.ParseExact[T](strings.TrimSpace(element.View()))
	}
	units, err := wide.FromBig[T](element.BigNum())
	if err != nil {
		return fixed.Decimal[T]{}, err
	}
	return fixed.New(units, 0)
}
