package query

import (
	"errors"
	"flag"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// Once defines a flag that would change the answer if it were repeated or left empty, so
// that [Parse] refuses both.
func Once(flags *flag.FlagSet, name, usage string, set func(value string) error) {
	flags.Var(onceFlag(set), name, usage)
}

type onceFlag func(value string) error

func (set onceFlag) Set(value string) error { return set(value) }
func (onceFlag) String() string             { return "" }

// OnceText is [Once] for a flag that takes any text.
func OnceText(flags *flag.FlagSet, p *string, name, usage string) {
	Once(flags, name, usage, func(value string) error {
		*p = value
		return nil
	})
}

// Switch defines a flag that is on if it is given.
func Switch(flags *flag.FlagSet, p *bool, name, usage string) {
	flags.BoolFunc(name, usage, func(value string) error {
		if value != "true" && value != "false" {
			return errors.New("it takes no value")
		}
		*p = value == "true"
		return nil
	})
}

// readArgs sets the flags in args, and returns the other words. Package flag cannot do
// that: an operand may be negative, and flags may follow it.
func (c *Call) readArgs(flags *flag.FlagSet, args []string) (words []string, err error) {
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		if arg == "--" {
			return append(words, args...), nil
		}
		name, value, joined := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(arg, "-"), "-"), "=")
		looksLikeFlag := strings.HasPrefix(arg, "-") && name != "" && unicode.IsLetter(rune(name[0]))
		f := flags.Lookup(name)
		switch {
		case !looksLikeFlag, f == nil && isNegatedFormula(words, arg):
			words = append(words, arg)
			continue
		case f == nil:
			return nil, Wrongf("unknown flag %s", arg)
		case joined:
		case isSwitch(f):
			value = "true"
		case len(args) > 0 && !strings.HasPrefix(args[0], "--"):
			value, args = args[0], args[1:]
		default:
			return nil, Wrongf("--%s needs a value", name)
		}
		if err := c.set(flags, f, value); err != nil {
			return nil, err
		}
	}
	return words, nil
}

var longFlag = regexp.MustCompile(`^--[\w.-]+(=|$)`)

// isNegatedFormula reports whether arg, which names no flag, is a formula such as -price*size.
func isNegatedFormula(before []string, arg string) bool {
	awaitsFormula := slices.Equal(before, []string{"eval"}) || slices.Equal(before, []string{"total"})
	return awaitsFormula && !longFlag.MatchString(arg)
}

func isSwitch(f *flag.Flag) bool {
	value, ok := f.Value.(interface{ IsBoolFlag() bool })
	return ok && value.IsBoolFlag()
}

func (c *Call) set(flags *flag.FlagSet, f *flag.Flag, value string) error {
	_, once := f.Value.(onceFlag)
	if once && c.Has(f.Name) {
		return Wrongf("--%s is given twice", f.Name)
	}
	if once && value == "" {
		return Wrongf("--%s needs a value", f.Name)
	}
	if err := flags.Set(f.Name, value); err != nil {
		return Wrongf("--%s %s: %w", f.Name, value, err)
	}
	c.given = append(c.given, f.Name)
	return nil
}

// Floats defines --floats for a command whose files may hold floats. The result is set if
// each is to be read as the shortest decimal that gives it back.
func Floats(flags *flag.FlagSet) (decimal *bool) {
	decimal = new(bool)
	Once(flags, "floats", "what a float stands for: binary or decimal", func(value string) error {
		if value != "binary" && value != "decimal" {
			return errors.New("want binary or decimal")
		}
		*decimal = value == "decimal"
		return nil
	})
	return decimal
}
