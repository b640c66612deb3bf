// Asmgen writes the module's amd64 assembly, and the arm64 assembly of formulas. Its argument
// is the module's root. With -only it prints one package's amd64 routines that match a pattern
// instead, which is much quicker.
//
// Operands are in Go's order, sources reversed and the destination last:
// VPSUBQ(b, a, c) is c = a − b. A § is a section of docs/methods.md.
//
// gen.go and target.go hold the means of writing a step once for any number of vectors and
// either instruction set, and loop.go the frame of an elementwise routine. block.go and
// limb.go are written for any instruction set, on unit.go. The other files hold the
// formulas, a family each.
package main

import (
	"errors"
	"fmt"
	"log"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

var files = map[string]func(*gen){
	"kernel_amd64.s": func(g *gen) {
		g.on(avx512Target).mulDivAVX512()
		g.on(avx2Target).mulDivAVX2()
		g.ratioBMI2()
		for _, t := range vectorTargets {
			g.on(t).sqrt()
			g.on(t).addAndSub()
		}
		g.totals()
	},
	"kernel128_amd64.s": func(g *gen) {
		g.on(avx512Target).mulDiv128AVX512()
		g.on(avx2Target).mulDiv128AVX2()
		g.mulDiv128BMI2()
		for _, t := range vectorTargets {
			g.on(t).sqrt128()
			g.on(t).addAndSub128()
			g.on(t).resize()
		}
	},
	"wide/steps_amd64.s": (*gen).wideSteps,

	"internal/block/routines_amd64.s": blockPackage.onX86,
	"internal/limb/routines_amd64.s":  limbPackage.onX86,
}

func main() {
	log.SetFlags(0)
	var err error
	switch {
	case len(os.Args) == 2:
		err = writeFiles(os.Args[1])
	case len(os.Args) == 4 && os.Args[1] == "-only":
		err = printRoutines(os.Args[2], os.Args[3])
	default:
		err = errors.New("usage: asmgen ROOT, or asmgen -only DIR PATTERN")
	}
	if err != nil {
		log.Fatal(err)
	}
}

func writeFiles(root string) error {
	for name, routines := range files {
		text, err := render(routines, func(string) bool { return true })
		if err == nil {
			err = os.WriteFile(filepath.Join(root, name), text, 0o644)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return errors.Join(blockPackage.writeRest(root), limbPackage.writeRest(root))
}

func printRoutines(dir, pattern string) error {
	wanted, err := regexp.Compile(pattern)
	if err != nil {
		return err
	}
	all := func(g *gen) {
		for _, name := range slices.Sorted(maps.Keys(files)) {
			if path.Dir(name) == dir { // two packages may have routines of one name
				files[name](g)
			}
		}
	}
	text, err := render(all, wanted.MatchString)
	if err == nil {
		_, err = os.Stdout.Write(text)
	}
	return err
}

// render returns a file of those routines whose names are wanted.
func render(routines func(*gen), wanted func(name string) bool) ([]byte, error) {
	g := newGen(wanted)
	g.ConstraintExpr("!purego")
	routines(g)
	file, err := g.Result()
	if err != nil {
		return nil, err
	}
	file.Sections = slices.DeleteFunc(file.Sections, func(s ir.Section) bool {
		f, isRoutine := s.(*ir.Function)
		return isRoutine && !wanted(f.Name)
	})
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
	return text, review(string(text), g.inAnyMode)
}
