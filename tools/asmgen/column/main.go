// Column writes the amd64 assembly of internal/block to the file that it is given. That
// package's generic twins say what each routine does, and hold the proofs.
//
// Operands are in Go's order, sources reversed and the destination last:
// VPSUBQ(b, a, c) is c = a − b.
package main

import (
	"log"
	"os"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: column FILE")
	}
	text, err := render()
	if err == nil {
		err = os.WriteFile(os.Args[1], text, 0o644)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func render() ([]byte, error) {
	ctx := build.NewContext()
	ctx.ConstraintExpr("!purego")
	for _, avx512 := range []bool{true, false} {
		g := &gen{Context: ctx, avx512: avx512}
		g.integerRoutines()
		g.floatRoutines()
	}
	file, err := ctx.Result()
	if err != nil {
		return nil, err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return nil, err
	}
	return printer.NewGoAsm(printer.Config{Name: "tools/asmgen/column"}).Print(file)
}
