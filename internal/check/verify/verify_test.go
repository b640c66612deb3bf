package verify

import (
	"strings"
	"testing"

	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tuning"
	"github.com/widemath/widemath/vectors"
)

func builtIn(t *testing.T) []vectors.Vector {
	all, err := vectors.All()
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func TestVectors(t *testing.T) {
	defer func(host tuning.CPU) { tuning.Host = host }(tuning.Host)
	all := builtIn(t)
	for backend := range isa.Each {
		for _, tuning.Host.SlowDivider = range []bool{false, true} {
			for _, v := range all {
				if err := Check(v); err != nil {
					t.Fatalf("%v %+v: %v", backend, tuning.Host, err)
				}
			}
		}
	}
}

func TestEveryOperationCanFail(t *testing.T) {
	tried := map[string]bool{}
	for _, v := range builtIn(t) {
		kind := v.Op + v.Type + map[bool]string{true: v.Want}[errorNames[v.Want] != nil]
		if tried[kind] {
			continue
		}
		tried[kind] = true
		for _, wrong := range []string{v.Want + "1", "syntax", "overflow", ""} {
			changed := v
			if changed.Want = wrong; changed != v && Check(changed) == nil {
				t.Errorf("%v passes with the answer %q", v, wrong)
			}
		}
	}
}

func TestMalformedRows(t *testing.T) {
	for cause, v := range map[string]vectors.Vector{
		`"cube"`:     {Op: "cube", Type: "u64", A: "1", Want: "1"},
		`"u32"`:      {Op: "add", Type: "u32", A: "1", B: "1", Want: "2"},
		`"up"`:       {Op: "sqrt", Type: "u64", Round: "up", A: "1", Want: "1"},
		`"x"`:        {Op: "add", Type: "i128", A: "x", B: "0", Want: "0"},
		`"-1"`:       {Op: "add", Type: "u64", A: "-1", B: "0", Want: "overflow"},
		`parsing ""`: {Op: "dround", Type: "u64", A: "1", Want: "1"},
	} {
		if err := Check(v); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%v does not name %s", err, cause)
		}
	}
}
