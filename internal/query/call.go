package query

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/formula"
	"github.com/widemath/widemath/internal/outfile"
	"github.com/widemath/widemath/kernel"
)

// A Call is a command line.
type Call struct {
	Command  string
	Operands []string
	Help     bool

	In, Out, By string
	Scale       fixed.Scale
	Rounding    kernel.Rounding // half-even if only --scale is given

	given []string // the names of the flags
}

// Parse adds the shared flags to a program's own, and reads args.
func Parse(flags *flag.FlagSet, args []string) (*Call, error) {
	c := new(Call)
	c.define(flags)
	words, err := c.readArgs(flags, args)
	if err != nil {
		return nil, err
	}
	if len(words) > 0 {
		c.Command, c.Operands = words[0], words[1:]
	}
	c.Help = c.Help || c.Command == "help"
	if c.Has("scale") && !c.Has("round") {
		c.Rounding = kernel.HalfEven
	}
	return c, nil
}

func (c *Call) define(flags *flag.FlagSet) {
	OnceText(flags, &c.In, "in", "what to read")
	OnceText(flags, &c.Out, "out", "the file to write")
	OnceText(flags, &c.By, "by", "the column of keys")
	Once(flags, "round", "the rounding mode", func(value string) error {
		return c.Rounding.UnmarshalText([]byte(strings.ToLower(value)))
	})
	Once(flags, "scale", "the number of decimals", func(value string) error {
		n, err := strconv.ParseUint(value, 10, 8)
		if err != nil || fixed.Scale(n) > fixed.MaxScale {
			return fmt.Errorf("want a number of decimals from 0 to %d", fixed.MaxScale)
		}
		c.Scale = fixed.Scale(n)
		return nil
	})
	flags.BoolVar(&c.Help, "help", false, "show how to call the command")
	flags.BoolVar(&c.Help, "h", false, "the same as --help")
}

// Has reports whether a flag was given.
func (c *Call) Has(name string) bool { return slices.Contains(c.given, name) }

// Need checks that each of these flags was given.
func (c *Call) Need(names ...string) error {
	for _, name := range names {
		if !c.Has(name) {
			return Wrongf("%s needs --%s", c.Command, name)
		}
	}
	return nil
}

// Only checks that no flags but these were given.
func (c *Call) Only(names ...string) error {
	for _, name := range c.given {
		if !slices.Contains(names, name) {
			return Wrongf("%s takes no --%s", c.Command, name)
		}
	}
	return nil
}

// IsExact reports whether the call has neither --scale nor --round.
func (c *Call) IsExact() bool { return !c.Has("scale") && !c.Has("round") }

// Query checks that the only operand is a formula, and returns what the call asks for.
func (c *Call) Query() (Query, error) {
	if len(c.Operands) == 0 {
		return Query{}, Wrongf("%s needs a formula, such as 'qty*price'", c.Command)
	}
	if len(c.Operands) > 1 {
		return Query{}, Wrongf("%s takes one formula, but %q follows it: put quotes around the formula, and around a pattern after --in", c.Command, c.Operands[1])
	}
	if _, err := formula.Parse(c.Operands[0]); err != nil {
		return Query{}, Wrongf("%w", err)
	}
	return Query{Formula: c.Operands[0], By: c.By, Scale: c.Scale, Rounding: c.Rounding, AutoScale: c.IsExact()}, nil
}

// GuardOut refuses an --out that is one of the inputs, under any name. It is for a command
// that writes only totals, and so would lose the rows.
func (c *Call) GuardOut(inputs ...string) error {
	if outfile.IsStandard(c.Out) {
		return nil
	}
	for _, in := range inputs {
		if sameFile(in, c.Out) {
			return Wrongf("%s prints only totals, which would replace the whole of %s", c.Command, in)
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	if a == b { // even if it is in a store, or on a disk that only the workers have
		return true
	}
	x, errX := os.Stat(a)
	y, errY := os.Stat(b)
	return errX == nil && errY == nil && os.SameFile(x, y)
}

// Advise adds the remedy to the error of a row that has no exact result. It goes by the
// text, which is all that comes back from a Beam worker.
func (c *Call) Advise(err error) error {
	if err != nil && c.IsExact() && strings.HasSuffix(err.Error(), kernel.ErrInexact.Error()) {
		return fmt.Errorf("%w: pass --scale to round it", err)
	}
	return err
}
