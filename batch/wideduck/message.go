package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/batch/wideduck/internal/capi"
)

// rowError says why a row failed, and what its values are. SQL's rows have no numbers.
func (c *call) rowError(j *job, row uint32, cause error) error {
	if failure, ok := errors.AsType[*widemath.IndexError](cause); ok {
		cause = failure.Err
	}
	var values []string
	for i, name := range j.formula.names {
		values = append(values, name+" = "+c.show(j.fields[i], row))
	}
	if values == nil {
		return fmt.Errorf("%w, in %s", cause, quote(j.formula.text))
	}
	return fmt.Errorf("%w, in %s with %s", cause, quote(j.formula.text), strings.Join(values, ", "))
}

// longest bounds a text or a number in a message, in characters.
const longest = 200

func (s *scratch) show(v capi.Vector, row uint32) string {
	switch {
	case !isValid(v.Valid, row):
		return "NULL"
	case v.Type == capi.Varchar:
		return quote(capi.Elements[capi.String](v)[row].View())
	case v.Type == capi.BigNum:
		x := capi.Elements[capi.String](v)[row].BigNum()
		if x.BitLen() > 3*longest { // a digit is more than three bits
			return fmt.Sprintf("a number of %d bits", x.BitLen())
		}
		return x.String()
	}
	c, err := s.read(v, selection{row})
	if err != nil {
		return err.Error()
	}
	x, err := c.At(0)
	if err != nil {
		return err.Error()
	}
	return x.String()
}

func quote(text string) string {
	if start := fmt.Sprintf("%.*s", longest, text); len(start) < len(text) {
		text = start + "…"
	}
	return strconv.Quote(text)
}
