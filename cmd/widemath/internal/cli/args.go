package cli

import (
	"errors"
	"flag"
	"strconv"
	"strings"

	"github.com/widemath/widemath/cmd/widemath/internal/table"
	"github.com/widemath/widemath/internal/query"
)

// A call is the command line, with the flags that only this command has.
type call struct {
	*query.Call
	as                  string
	totalRows           table.Totals
	allowEmpty, version bool
	form                table.Options
}

func parseArgs(args []string) (c *call, err error) {
	c = new(call)
	flags := flag.NewFlagSet(program, flag.ContinueOnError)
	query.OnceText(flags, &c.as, "as", "")
	query.Switch(flags, &c.allowEmpty, "allow-empty", "")
	query.Switch(flags, &c.version, "version", "")
	for name, set := range c.setters() {
		query.Once(flags, name, "", set)
	}
	c.Call, err = query.Parse(flags, args)
	return c, err
}

// setters has the flags that say how a file is read.
func (c *call) setters() map[string]func(string) error {
	return map[string]func(string) error{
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
