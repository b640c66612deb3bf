package fixed

import (
	"go/version"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

// tunedFor is the release that .github/workflows/ci.yml pins.
const tunedFor = "go1.26"

// A call would cost as much as these operations do, or several times that.
func TestInlining(t *testing.T) {
	if testing.Short() || runtime.GOARCH != "amd64" {
		t.Skip("asks the compiler, whose costs vary with the CPU")
	}
	// CI pins its release of Go, and so must never skip this.
	if version.Lang(runtime.Version()) != tunedFor && os.Getenv("CI") == "" {
		t.Skip("the costs were tuned for the inliner of " + tunedFor)
	}
	listing, err := exec.Command("go", "build", "-gcflags=-S", "./testdata/inlined").CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, listing)
	}
	// Only the slow paths may be calls.
	allowed := regexp.MustCompile(`^runtime\.(morestack|panic)|/fixed\.mul(Any|Widened)\[|/kernel\.MulDivInt\(|\.cmpAligned\(`)
	for _, name := range []string{"Typed", "Decimal"} {
		_, code, found := strings.Cut(string(listing), "/inlined."+name+" STEXT")
		code, _, _ = strings.Cut(code, " STEXT")
		if !found {
			t.Fatalf("the listing lacks %s", name)
		}
		for _, call := range regexp.MustCompile(`\tCALL\t(.*)`).FindAllStringSubmatch(code, -1) {
			if !allowed.MatchString(call[1]) {
				t.Errorf("%s calls %s", name, call[1])
			}
		}
	}
}
