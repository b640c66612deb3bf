package call

import (
	"flag"
	"io"
	"strings"
	"testing"

	"github.com/widemath/widemath/kernel"
)

func parse(args string) (Query, error) {
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.Bool("async", false, "")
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
		"total a --scale 39":        "from 0 to 38",
		"total a --scale -1":        "from 0 to 38",
		"total a --round up":        "--round up",
		"total a --by":              "needs a value",
		"total a --by --scale 2":    "needs a value",
		"total a --by=":             "needs a value",
		"total a --in one --in two": "twice",
		"total a --scael 2":         "unknown flag --scael",
	} {
		_, err := parse(args)
		if Exit("", err, io.Discard) != 2 || !strings.Contains(err.Error(), part) {
			t.Errorf("%s: got %v, want a wrong call with %q", args, err, part)
		}
	}
}
