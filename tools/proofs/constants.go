package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"math/big"
)

// constants are exact values, by name.
type constants map[string]*big.Rat

// readConstants returns every constant of a Go file that imports nothing. Reading the source,
// and not importing it, means that a new constant cannot be overlooked.
func readConstants(path string) (constants, error) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, path, nil, 0)
	if err != nil {
		return nil, err
	}
	pkg, err := new(types.Config).Check(path, files, []*ast.File{file}, nil)
	if err != nil {
		return nil, err
	}
	values := constants{}
	for _, name := range pkg.Scope().Names() {
		values[name], err = evaluate(pkg, name)
		if err != nil {
			return nil, err
		}
	}
	return values, nil
}

// evaluate returns the value of a constant Go expression. pkg may be nil.
func evaluate(pkg *types.Package, expression string) (*big.Rat, error) {
	result, err := types.Eval(token.NewFileSet(), pkg, token.NoPos, expression)
	if err != nil {
		return nil, err
	}
	if result.Value == nil {
		return nil, fmt.Errorf("%s is not a constant", expression)
	}
	x, ok := new(big.Rat).SetString(result.Value.ExactString())
	if !ok {
		return nil, fmt.Errorf("%s is not a number", expression)
	}
	return x, nil
}

// with returns a copy in which one constant has the value of a Go expression.
func (c constants) with(name, expression string) (constants, error) {
	x, err := evaluate(nil, expression)
	if err != nil {
		return nil, err
	}
	changed := maps.Clone(c)
	changed[name] = x
	return changed, nil
}
