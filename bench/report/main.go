// Report fills the tables of docs/performance.md and the README, and draws the chart, from
// the runs that are stored in bench/runs.
package main

import (
	"fmt"
	"log"
	"os"
	"regexp"
	"strings"

	"github.com/widemath/widemath/bench/internal/results"
)

//go:generate go run .

func main() {
	log.SetFlags(0)
	r, model := read("measured"), read("modelled")
	sections := map[string]string{
		"machine": fmt.Sprintf("%s, %s/%s, %s; the median of %d rounds.\n",
			r.Config["cpu"], r.Config["goos"], r.Config["goarch"], r.Config["go"], len(r.Sample(r.Names[0], "sec/op").Values)),
		"headline":  r.headline(),
		"targets":   r.targets(),
		"slices":    r.table(`^(Slice|Total)/.*/n=1024/`, "op", "in", "mode"),
		"lengths":   r.table(`^(Slice/op=(MulRatio/in=62x30|MulDiv/in=(44x36|mixed)|DivEach|MulDivEach/in=60|Sqrt|Add).*u64-floor|Total/op=Dot.*u64-exact)/n=(1|8|64|65536|16777216)/`, "op", "in", "n"),
		"kernel":    r.table(`^Kernel/`, "op", "mode", "measure"),
		"wide":      r.table(`^Wide/.*impl=([^a]|avx512)`, "op", "mode", "in", "measure"),
		"decimal":   r.table(`^Decimal/`, "op", "scale"),
		"command":   r.table(`^Command/`, "op", "n"),
		"collector": r.pauses(),
		"arm64":     model.cycles(),
	}
	marked := regexp.MustCompile(`(?s)<!-- generated: (\w+) -->\n.*?<!-- end -->`)
	for _, name := range []string{"../../README.md", "../../docs/performance.md"} {
		text, err := os.ReadFile(name)
		check(err)
		check(os.WriteFile(name, marked.ReplaceAllFunc(text, func(old []byte) []byte {
			key := string(marked.FindSubmatch(old)[1])
			if sections[key] == "" {
				log.Fatalf("%s: there is no section %s", name, key)
			}
			return fmt.Appendf(nil, "<!-- generated: %s -->\n%s<!-- end -->", key, sections[key])
		}), 0o644))
	}
	check(os.WriteFile("../../docs/speed.svg", []byte(r.chart()), 0o644))
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

type run struct{ *results.Run }

func read(name string) run {
	file, err := os.Open("../runs/" + name + ".txt")
	check(err)
	defer file.Close()
	r, err := results.Read(file)
	check(err)
	return run{r}
}

// key returns the value of one of a name's key=value parts.
func key(name, k string) string {
	_, rest, _ := strings.Cut(name, "/"+k+"=")
	value, _, _ := strings.Cut(rest, "/")
	return value
}

// with returns the name with one part changed.
func with(name, k, value string) string {
	return strings.Replace(name, "/"+k+"="+key(name, k), "/"+k+"="+value, 1)
}

// matching returns the names that a pattern finds.
func (r run) matching(pattern string) (names []string) {
	for re, i := regexp.MustCompile(pattern), 0; i < len(r.Names); i++ {
		if re.MatchString(r.Names[i]) {
			names = append(names, r.Names[i])
		}
	}
	return names
}

func (r run) median(name, unit string) float64 {
	s := r.Sample(name, unit)
	if s == nil {
		log.Fatalf("the run has no %s for %s", unit, name)
	}
	return results.Median(s)
}

// ns returns the time for one element or value.
func (r run) ns(name string) float64 {
	n := 1.0
	fmt.Sscan(key(name, "n"), &n)
	return r.median(name, "sec/op") * 1e9 / n
}

// speed returns how many times faster a benchmark is than another implementation of it.
func (r run) speed(name, peer string) float64 { return r.ns(with(name, "impl", peer)) / r.ns(name) }

// figure keeps three digits of a time, and two or three of a ratio.
func figure(x float64) string {
	switch {
	case x >= 100:
		return fmt.Sprintf("%.0f", x)
	case x >= 10:
		return fmt.Sprintf("%.1f", x)
	case x >= 0.1:
		return fmt.Sprintf("%.2f", x)
	}
	return fmt.Sprintf("%.3f", x)
}
