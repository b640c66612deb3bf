package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/widemath/widemath/batch/wideduck/internal/capi"
	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
)

// A call is one function's work on one chunk of rows.
type call struct {
	inputs capi.Vector // the struct
	names  []string    // of its fields
	result capi.Vector
	valid  []byte // the bitmap of the result, in which a row is null until it has a value
	*scratch
}

// A job is what some rows of a call have in common.
type job struct {
	formula *compiled
	fields  []capi.Vector // for each of its names
	scale   fixed.Scale
	mode    kernel.Rounding
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// handle answers a call of any of the functions.
func handle(chunk capi.Chunk, result capi.Vector) error {
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	s.reset()

	c := call{result: result, scratch: s}
	if err := c.run(readArguments(chunk, result)); err != nil {
		return fmt.Errorf("%s: %w", c.function(), err)
	}
	return nil
}

func (c *call) function() string {
	if c.result.Type == capi.Varchar {
		return textFunction
	}
	return decimalFunction(c.result.Scale)
}

var errNoStruct = errors.New("the inputs must be a struct with named fields, such as struct_pack(qty, price) or {qty: 2, price: 1.50}")

func (c *call) run(a arguments) error {
	if a.inputs.Type != capi.Struct {
		return errNoStruct
	}
	c.inputs, c.names = a.inputs, a.inputs.FieldNames(nil)
	c.valid = borrow[byte](c.scratch, bitmapSize(c.result.Rows))
	clear(c.valid)

	rows := a.withoutNulls(c.scratch, c.everyRow(c.result.Rows))
	for _, g := range a.groups(rows) {
		j, err := c.prepare(g.request)
		if err != nil {
			return err
		}
		if err := c.evaluate(&j, g.rows); err != nil {
			return err
		}
	}

	if bitmap := c.newBitmap(); bitmap != nil {
		c.result.SetValid(bitmap)
	}
	return nil
}

// newBitmap returns what the result's bitmap must become, or nil if it has none and needs none.
// What follows in the query is quicker on such a vector. DuckDB's API does not promise that a
// bitmap which is already there has lost the nulls of an earlier chunk, so that is replaced.
func (c *call) newBitmap() []byte {
	if c.result.Valid == nil && !hasNulls(c.valid, c.result.Rows) {
		return nil
	}
	fillPast(c.valid, c.result.Rows)
	return c.valid
}

// prepare checks a request, and finds the fields that its formula names.
func (c *call) prepare(r request) (j job, err error) {
	if j.formula, err = formulas.get(r.formula); err != nil {
		return j, fmt.Errorf("%w, in %s", err, quote(r.formula))
	}
	if r.scale < 0 || r.scale > int64(fixed.MaxScale) {
		return j, fmt.Errorf("the scale must be from 0 to %d, not %d", fixed.MaxScale, r.scale)
	}
	j.scale = fixed.Scale(r.scale)
	if j.mode, err = kernel.ParseRounding(r.mode); err != nil {
		return j, err
	}
	j.fields = make([]capi.Vector, len(j.formula.names))
	for i, name := range j.formula.names {
		if j.fields[i], err = c.field(name); err != nil {
			return j, err
		}
	}
	return j, nil
}

// field finds a field in either case, as SQL does. DuckDB folds only the case of ASCII, so two
// fields may differ in nothing else: then the spelling decides.
func (c *call) field(name string) (capi.Vector, error) {
	place := slices.Index(c.names, name)
	if place < 0 {
		place = slices.IndexFunc(c.names, func(field string) bool { return strings.EqualFold(field, name) })
	}
	switch {
	case place >= 0:
		v := c.inputs.Field(place)
		return v, checkType(name, v)
	case slices.Contains(c.names, ""):
		return capi.Vector{}, errNoStruct
	}
	return capi.Vector{}, fmt.Errorf("the formula uses %s, but the struct's fields are %s", name, strings.Join(c.names, ", "))
}

// evaluate gives some rows their results. If it cannot do them together, it does each half.
// That finds the first row that fails, and parts rows whose numbers no one type holds, such as
// the texts -1 and 2²⁵⁵.
func (c *call) evaluate(j *job, rows selection) error {
	err := c.evaluateTogether(j, rows)
	switch {
	case err == nil:
		return nil
	case len(rows) == 1:
		return c.rowError(j, rows[0], err)
	}
	half := len(rows) / 2
	if err := c.evaluate(j, rows[:half]); err != nil {
		return err
	}
	return c.evaluate(j, rows[half:])
}

func (c *call) evaluateTogether(j *job, rows selection) (err error) {
	defer c.giveBack(c.borrowed)
	in := make([]column.Column, len(j.fields))
	for i, v := range j.fields {
		if in[i], err = c.read(v, rows); err != nil {
			return fmt.Errorf("the field %s: %w", j.formula.names[i], err)
		}
	}
	if c.result.Type == capi.Varchar {
		return c.writeTexts(j, rows, in)
	}
	return c.writeDecimals(j, rows, in)
}
