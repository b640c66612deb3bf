package widebeam

import (
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/widemath/widemath/batch/widearrow"
	"github.com/widemath/widemath/batch/widebeam/internal/store"
)

func init() {
	beam.RegisterDoFn(&writeFn{})
}

// WriteCSV writes the result of [Total] for the same query to one file, as widearrow's
// Totals.WriteCSV does. One worker sorts all the keys in memory. A local file appears
// whole or not at all, and so does one in a store that commits on closing, as gs:// does.
func WriteCSV(s beam.Scope, q widearrow.Query, name string, groups beam.PCollection) {
	s = s.Scope("widebeam.WriteCSV")
	// As a side input, even no groups at all make a file.
	beam.ParDo0(s, &writeFn{Query: q, Name: name}, beam.Impulse(s), beam.SideInput{Input: groups})
}

type writeFn struct {
	Query widearrow.Query
	Name  string
}

func (fn *writeFn) ProcessElement(ctx context.Context, _ []byte, next func(*widearrow.Group) bool) error {
	totals, err := widearrow.NewTotals(fn.Query)
	if err != nil {
		return failed(err)
	}
	var g widearrow.Group
	for next(&g) {
		if err := totals.Merge(g); err != nil {
			return failed(err)
		}
	}
	return failed(store.Write(ctx, fn.Name, totals.WriteCSV))
}
