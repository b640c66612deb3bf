// Report fills the generated sections of the README and the docs, and draws the chart, from
// the runs that are stored in bench/runs.
package main

import (
	"fmt"
	"log"
	"os"
	"regexp"
)

//go:generate go run .

var pages = []string{"../../README.md", "../../docs/performance.md", "../../docs/figures.md"}

func main() {
	log.SetFlags(0)
	r := read("measured", "engines")
	sections := map[string]string{
		"machine":      r.machine(),
		"jobs":         r.jobs(),
		"single":       r.singleValues(),
		"targets":      r.verdicts(),
		"everyday":     r.table("Job|Risk call=Eval", "job"),
		"calls":        r.calls(),
		"width":        r.table("Width", "in"),
		"fill":         r.fills(),
		"revalue":      r.table("Revalue|TryEval", "job", "in", "n"),
		"formulas":     r.table("Formula", "job"),
		"one-muldiv":   r.table("OneMulDiv", "n", "call"),
		"engines":      r.engines(),
		"csv":          r.table("Command|CSV", "op", "n"),
		"parquet":      r.table("Parquet", "op", "n"),
		"parquet-cost": r.parquetCosts(),
		"slices":       r.table("Slice|Total n=1024", "op", "in", "mode"),
		"slices128":    r.table("Slice128", "op", "in", "n"),
		"lengths":      r.table("Slice|Total n=1|8|64|65536|16777216", "op", "in", "mode", "n"),
		"steps":        r.table("Block", "op") + "\n" + r.table("Limb", "op"),
		"kernel":       r.table("Kernel", "op", "mode", "measure"),
		"wide":         r.table("Wide", "op", "mode", "in", "measure"),
		"decimal":      r.table("Decimal|Power", "op", "scale"),
		"finance":      r.table("Finance", "op"),
		"collector":    r.pauses(),
		"arm64":        read("modelled").cycles(),
	}
	marked := regexp.MustCompile(`(?s)<!-- generated: ([\w-]+) -->\n.*?<!-- end -->`)
	for _, name := range pages {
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
