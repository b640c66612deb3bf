// Package call reads the command line that widemath-parquet and widemath-beam share, and
// reports how a call ended. It needs neither Arrow nor Beam.
package call

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/formula"
	"github.com/widemath/widemath/kernel"
)

// A Call is a command line.
type Call struct {
	Command  string
	Operands []string
	Help     bool
	In, Out  string

	by       string
	scale    fixed.Scale
	rounding kernel.Rounding
	given    []string // the names of the flags
}

// flagShape matches a flag and captures its dashes, its name and any "=".
var flagShape = regexp.MustCompile(`^(--?)([A-Za-z][\w.-]*)(=|$)`)

// Parse adds the shared flags to a program's own, and reads args. Unlike package flag it
// takes flags after operands, and an operand that starts with a minus, as a formula may.
func Parse(flags *flag.FlagSet, args []string) (*Call, error) {
	c := new(Call)
	c.define(flags)
	var words []string
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		if arg == "--" {
			words = append(words, args...)
			break
		}
		match := flagShape.FindStringSubmatch(arg)
		if match == nil || match[1] == "-" && flags.Lookup(match[2]) == nil {
			words = append(words, arg)
			continue
		}
		f := flags.Lookup(match[2])
		if f == nil {
			return nil, Wrongf("unknown flag %s", arg)
		}
		value, joined := arg[len(match[0]):], match[3] == "="
		switch {
		case joined:
		case isSwitch(f):
			value = "true"
		case len(args) > 0 && !strings.HasPrefix(args[0], "--"):
			value, args = args[0], args[1:]
		default:
			return nil, Wrongf("--%s needs a value", f.Name)
		}
		if err := flags.Set(f.Name, value); err != nil {
			return nil, Wrongf("--%s %s: %w", f.Name, value, err)
		}
		c.given = append(c.given, f.Name)
	}
	if len(words) > 0 {
		c.Command, c.Operands = words[0], words[1:]
	}
	c.Help = c.Help || c.Command == "help"
	return c, nil
}

func isSwitch(f *flag.Flag) bool {
	value, ok := f.Value.(interface{ IsBoolFlag() bool })
	return ok && value.IsBoolFlag()
}

func (c *Call) define(flags *flag.FlagSet) {
	// once defines a flag that would change the answer if it were repeated or left empty.
	once := func(name, usage string, set func(string) error) {
		flags.Func(name, usage, func(value string) error {
			if c.Has(name) {
				return errors.New("it is given twice")
			}
			if value == "" {
				return errors.New("it needs a value")
			}
			return set(value)
		})
	}
	text := func(p *string) func(string) error {
		return func(value string) error {
			*p = value
			return nil
		}
	}
	once("in", "the Parquet files", text(&c.In))
	once("out", "the file to write", text(&c.Out))
	once("by", "the column of keys", text(&c.by))
	once("round", "the rounding mode", func(value string) error {
		return c.rounding.UnmarshalText([]byte(strings.ToLower(value)))
	})
	once("scale", "the number of decimals", func(value string) error {
		n, err := strconv.ParseUint(value, 10, 8)
		if err != nil || fixed.Scale(n) > fixed.MaxScale {
			return fmt.Errorf("want a number of decimals from 0 to %d", fixed.MaxScale)
		}
		c.scale = fixed.Scale(n)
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

// A Query converts to a widearrow.Query, which this module cannot import.
type Query struct {
	Formula   string
	By        string
	Scale     fixed.Scale
	Rounding  kernel.Rounding
	AutoScale bool
}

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
	q := Query{Formula: c.Operands[0], By: c.by, Scale: c.scale, Rounding: c.rounding, AutoScale: c.isExact()}
	if c.Has("scale") && !c.Has("round") {
		q.Rounding = kernel.HalfEven
	}
	return q, nil
}

func (c *Call) isExact() bool { return !c.Has("scale") && !c.Has("round") }

// Advise adds the remedy to the error of a row that has no exact result. It goes by the
// text, which is all that comes back from a Beam worker.
func (c *Call) Advise(err error) error {
	if err != nil && c.isExact() && strings.HasSuffix(err.Error(), kernel.ErrInexact.Error()) {
		return fmt.Errorf("%w: pass --scale to round it", err)
	}
	return err
}

// A wrongError is a fault of the call, and not of the data.
type wrongError struct{ error }

func (e wrongError) Unwrap() error { return e.error }

// Wrongf returns the error for a wrong call.
func Wrongf(format string, args ...any) error { return wrongError{fmt.Errorf(format, args...)} }

// Exit reports err, if there is one, and returns the exit status: 0 if done, 1 for bad
// data, and 2 for a wrong call.
func Exit(program string, err error, stderr io.Writer) int {
	if err == nil {
		return 0
	}
	fmt.Fprintf(stderr, "%s: %v\n", program, err)
	if _, wrong := errors.AsType[wrongError](err); !wrong {
		return 1
	}
	fmt.Fprintf(stderr, "Run %s --help for usage.\n", program)
	return 2
}
