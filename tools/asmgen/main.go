// Asmgen writes the module's amd64 assembly. Its argument is the module's root.
//
// Operands are in Go's order, sources reversed and the destination last:
// VPSUBQ(b, a, c) is c = a − b.
package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

var files = map[string]func(*gen){
	"kernel_amd64.s": func(g *gen) {
		avx512{g}.elementwise()
		avx2{g}.elementwise()
		g.scalarLoops()
		g.totals()
	},
	"wide/steps_amd64.s": (*gen).wideSteps,
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: asmgen ROOT")
	}
	for name, routines := range files {
		text, err := render(routines)
		if err == nil {
			err = os.WriteFile(filepath.Join(os.Args[1], name), text, 0o644)
		}
		if err != nil {
			log.Fatalf("%s: %v", name, err)
		}
	}
}

func render(routines func(*gen)) ([]byte, error) {
	g := &gen{Context: build.NewContext(), width: 1, data: map[string]bool{}}
	g.ConstraintExpr("!purego")
	routines(g)
	file, err := g.Result()
	if err != nil {
		return nil, err
	}
	file.Includes = []string{"go_asm.h", "textflag.h"}
	for _, f := range file.Functions() { // one by one, so that an error names its routine
		if e := pass.Compile.Execute(&ir.File{Sections: []ir.Section{f}}); e != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", f.Name, e))
		}
	}
	if err != nil {
		return nil, err
	}
	text, err := printer.NewGoAsm(printer.Config{Name: "tools/asmgen"}).Print(file)
	if err != nil {
		return nil, err
	}
	return text, review(string(text))
}

var (
	reserved  = regexp.MustCompile(`\b(BP|R15)\b`)
	evexOnly  = regexp.MustCompile(`\b([XY](1[6-9]|[23]\d)|[ZK]\d+)\b`)
	vectorReg = regexp.MustCompile(`\b[XYZ]\d+\b`)
	legacySSE = regexp.MustCompile(`(?m)^\t[^V/].*\bX\d+\b`)
)

// review rejects faults that assemble cleanly and pass tests on a recent CPU.
func review(text string) (err error) {
	for _, routine := range strings.Split(text, "\nTEXT ·")[1:] {
		name, _, _ := strings.Cut(routine, "(")
		fault := ""
		switch {
		case reserved.MatchString(routine):
			fault = "uses BP or R15"
		case !strings.HasSuffix(name, "AVX512") && evexOnly.MatchString(routine):
			fault = "uses a register that needs AVX-512"
		case legacySSE.MatchString(routine):
			fault = "has a legacy SSE instruction"
		case vectorReg.MatchString(routine) && strings.Count(routine, "\tRET") != strings.Count(routine, "VZEROUPPER\n\tRET"):
			fault = "returns without VZEROUPPER"
		}
		if fault != "" {
			err = errors.Join(err, fmt.Errorf("%s %s", name, fault))
		}
	}
	return err
}
