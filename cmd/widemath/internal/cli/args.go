package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/widemath/widemath/cmd/widemath/internal/table"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
)

// A call is the command line. Package flag cannot read it: operands may be negative,
// and flags may follow them.
type call struct {
	command string
	words   []string // after the command
	given   []string // the flags' names

	in, out, as, by           string
	totalRows                 table.Totals
	scale                     fixed.Scale
	mode                      kernel.Rounding
	allowEmpty, help, version bool
	form                      table.Options
}

func (c *call) has(flag string) bool { return slices.Contains(c.given, flag) }

func parseArgs(args []string) (*call, error) {
	c := new(call)
	switches := map[string]*bool{"allow-empty": &c.allowEmpty, "help": &c.help, "h": &c.help, "version": &c.version}
	var words []string
	for ; len(args) > 0; args = args[1:] {
		arg := args[0]
		if arg == "--" {
			words = append(words, args[1:]...)
			break
		}
		name, value, joined := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(arg, "-"), "-"), "=")
		if !strings.HasPrefix(arg, "-") || name == "" || !unicode.IsLetter(rune(name[0])) {
			words = append(words, arg)
			continue
		}
		set, known := c.setters()[name]
		switch on := switches[name]; {
		case on != nil && joined:
			return nil, usagef("--%s takes no value", name)
		case on != nil:
			*on = true
		case !known && awaitsFormula(words) && !strings.HasPrefix(arg, "--"): // such as -price*size
			words = append(words, arg)
			continue
		case !known:
			return nil, usagef("unknown flag %s", arg)
		case c.has(name):
			return nil, usagef("--%s is given twice", name)
		default:
			if !joined && len(args) > 1 && !strings.HasPrefix(args[1], "--") {
				value, args = args[1], args[1:]
			}
			if value == "" {
				return nil, usagef("--%s needs a value", name)
			}
			if err := set(value); err != nil {
				return nil, usagef("--%s %s: %w", name, value, err)
			}
		}
		c.given = append(c.given, name)
	}
	if len(words) > 0 {
		c.command, c.words = words[0], words[1:]
	}
	return c, nil
}

func awaitsFormula(words []string) bool {
	return len(words) == 1 && (words[0] == "eval" || words[0] == "total")
}

func (c *call) setters() map[string]func(string) error {
	text := func(p *string) func(string) error {
		return func(v string) error { *p = v; return nil }
	}
	return map[string]func(string) error{
		"in": text(&c.in), "out": text(&c.out), "as": text(&c.as), "by": text(&c.by),
		"round": func(v string) error {
			return c.mode.UnmarshalText([]byte(strings.ToLower(v)))
		},
		"scale": func(v string) error {
			n, err := strconv.ParseUint(v, 10, 8)
			if c.scale = fixed.Scale(n); err != nil || c.scale > fixed.MaxScale {
				return fmt.Errorf("want a number of decimals from 0 to %d", fixed.MaxScale)
			}
			return nil
		},
		"decimal": func(v string) error {
			c.form.Mark = map[string]table.Mark{"point": table.Point, ".": table.Point, "comma": table.Comma, ",": table.Comma}[v]
			if c.form.Mark == table.Undecided {
				return errors.New("want point or comma")
			}
			return nil
		},
		"sep": func(v string) error {
			if v == "tab" || v == `\t` {
				v = "\t"
			}
			if c.form.Separator = v[0]; len(v) != 1 || !strings.Contains(",;\t|: ~^", v) {
				return errors.New("want tab, a space or one of , ; | : ~ ^")
			}
			return nil
		},
		"header": func(v string) (err error) {
			if v == "none" {
				c.form.Header = table.NoHeader
			} else if c.form.Header, err = strconv.Atoi(v); err != nil || c.form.Header < 1 {
				return errors.New("want a line number or none")
			}
			return nil
		},
		"end": func(v string) (err error) {
			c.form.End, err = strconv.Atoi(v)
			if err != nil || c.form.End < 1 {
				return errors.New("want a line number")
			}
			return nil
		},
		"totals": func(v string) error {
			c.totalRows = map[string]table.Totals{"skip": table.SkipTotals, "keep": table.KeepTotals}[v]
			if c.totalRows == table.RefuseTotals {
				return errors.New("want skip or keep")
			}
			return nil
		},
		"encoding": func(v string) (err error) {
			c.form.CodePage, err = table.CodePage(v)
			return err
		},
	}
}
