package query

import (
	"flag"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/widemath/widemath/kernel"
)

func parse(args string) (Query, error) {
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.Bool("async", false, "")
	flags.String("id", "", "")
	Floats(flags)
	c, err := Parse(flags, strings.Fields(args))
	if err != nil {
		return Query{}, err
	}
	return c.Query()
}

func TestQuery(t *testing.T) {
	for args, want := range map[string]Query{
		"total a*b":                          {Formula: "a*b", AutoScale: true},
		"total -a --scale 2":                 {Formula: "-a", Scale: 2, Rounding: kernel.HalfEven},
		"eval --a*b --floats decimal":        {Formula: "--a*b", AutoScale: true},
		"total -a==b --id= --id 2":           {Formula: "-a==b", AutoScale: true},
		"--round Floor total --async -a*b":   {Formula: "-a*b", Rounding: kernel.Floor},
		"total a --scale=3 -round exact":     {Formula: "a", Scale: 3, Rounding: kernel.Exact},
		"total --by -k --async=false -- -in": {Formula: "-in", By: "-k", AutoScale: true},
	} {
		if got, err := parse(args); got != want || err != nil {
			t.Errorf("%s: got %+v, %v", args, got, err)
		}
	}
}

func TestWrongCalls(t *testing.T) {
	for args, part := range map[string]string{
		"total":                     "needs a formula",
		"total a b":                 `"b" follows`,
		"total a*":                  "character",
		"total a --scale 39":        "from 0 to 38",
		"total a --scale -1":        "from 0 to 38",
		"total a --round up":        "--round up",
		"total a --by":              "needs a value",
		"total a --by --scale 2":    "needs a value",
		"total a --by=":             "needs a value",
		"total a --in one --in two": "twice",
		"total --scael 2 a":         "unknown flag --scael",
		"mul -price 2":              "unknown flag -price",
		"total a --floats exact":    "binary or decimal",
		"total a --help=x":          "--help x",
	} {
		_, err := parse(args)
		if Exit("", err, io.Discard) != WrongCall || !strings.Contains(err.Error(), part) {
			t.Errorf("%s: got %v, want a wrong call with %q", args, err, part)
		}
	}
}

func TestGuardOut(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"a", "b", "other"} {
		if err := os.WriteFile(name, nil, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	statuses := map[string]int{"b": WrongCall, "./b": WrongCall, "gs://x/y": WrongCall, "other": Done, "new": Done, "-": Done, "": Done}
	if os.Symlink("b", "soft") == nil && os.Link("b", "hard") == nil {
		statuses["soft"], statuses["hard"] = WrongCall, WrongCall
	}
	for out, want := range statuses {
		c := Call{Command: "total", Out: out}
		if err := c.GuardOut("-", "a", "b", "gs://x/y"); Exit("", err, io.Discard) != want {
			t.Errorf("--out %q: got %v, want the status %d", out, err, want)
		}
	}
}
