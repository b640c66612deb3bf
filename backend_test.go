package widemath

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/widemath/widemath/internal/isa"
)

// CI names the backends that each of its runs must have, best first, so that a
// silent fallback fails.
func TestExpectedBackends(t *testing.T) {
	got := Backends()
	if want, ok := os.LookupEnv("WIDEMATH_TEST_BACKENDS"); ok && strings.Join(got, ",") != want {
		t.Errorf("Backends() = %v, want %s", got, want)
	}
	want := got[0]
	if named := os.Getenv("WIDEMATH_BACKEND"); slices.Contains(got, named) {
		want = named
	}
	if Backend() != want || got[len(got)-1] != "generic" {
		t.Errorf("Backend() = %s of %v, want %s", Backend(), got, want)
	}
}

func TestSetBackend(t *testing.T) {
	defer SetBackend(Backend())
	for _, name := range []string{"generic", "neon", "avx2", "avx512", "AVX2", ""} {
		before, err := Backend(), SetBackend(name)
		if slices.Contains(Backends(), name) {
			if err != nil || Backend() != name {
				t.Errorf("SetBackend(%q): %v, and %s is in use", name, err, Backend())
			}
		} else if err == nil || !strings.Contains(err.Error(), `"`+name+`"`) || Backend() != before {
			t.Errorf("SetBackend(%q) was not refused by name: %v", name, err)
		}
	}
}

// The generator lists the extensions that each routine uses.
func TestEveryExtensionIsGated(t *testing.T) {
	routine := regexp.MustCompile(`// Requires: (.*)\nTEXT ·(\w+)`)
	spelling := strings.NewReplacer("fma3", "fma", ",", "")
	for file, extra := range map[string]string{
		"kernel_amd64.s": "", "kernel128_amd64.s": "", "wide/steps_amd64.s": "adx",
		"internal/block/routines_amd64.s": "", "internal/limb/routines_amd64.s": "",
	} {
		text, err := os.ReadFile(file)
		found := routine.FindAllStringSubmatch(string(text), -1)
		if len(found) == 0 {
			t.Fatalf("%s: no routines: %v", file, err)
		}
		for _, m := range found {
			backend := isa.AVX2
			if strings.HasSuffix(m[2], "AVX512") {
				backend = isa.AVX512
			}
			gated := []string{"cmov", "sse", "sse2", "mmx+", extra} // the first four are part of amd64
			for _, f := range backend.Needs() {
				gated = append(gated, f.Name)
			}
			for used := range strings.FieldsSeq(spelling.Replace(strings.ToLower(m[1]))) {
				if !slices.Contains(gated, used) {
					t.Errorf("%s uses %s, which %v does not ask for", m[2], used, backend)
				}
			}
		}
	}
}
