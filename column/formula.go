package column

import (
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/widemath/widemath/internal/formula"
	"github.com/widemath/widemath/kernel"
)

// ErrNull reports a null row where the result has no bitmap to mark it in.
var ErrNull = formula.ErrNull

// A Formula is compiled text. It is safe for concurrent use and starts no goroutine. Once
// it has run at some scales, it allocates nothing there for rows that do not fail.
type Formula struct {
	expr  *formula.Expr
	names []string
	used  []int                   // for each name of expr, its place in names
	plans atomic.Pointer[[]*plan] // newest first; a stored list is never changed
}

// Compile reads a formula. The names are its inputs, in the order in which calls give
// them. It need not use them all.
//
// The grammar is in docs/column.md. Bad text is a [kernel.ErrSyntax] with the place and the
// cause. A name given twice is a [kernel.ErrDomain].
func Compile(text string, names ...string) (*Formula, error) {
	expr, err := formula.ParseWith(text, names)
	if err != nil {
		return nil, err
	}
	places := make(map[string]int, len(names))
	for i, name := range names {
		_, seen := places[name]
		if seen {
			return nil, fmt.Errorf("%w: two inputs are named %q", kernel.ErrDomain, name)
		}
		places[name] = i
	}
	f := &Formula{expr: expr, names: slices.Clone(names)}
	for _, name := range expr.Names {
		f.used = append(f.used, places[name])
	}
	return f, nil
}
