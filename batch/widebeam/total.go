// Package widebeam totals an exact formula over Parquet files on Apache Beam.
//
// It is package widearrow's job, spread by a runner: files are split by row group, each
// bundle of row groups gives partial totals, and those are added by key. The additions are
// exact, so the result is the same bits however a runner cuts, orders and repeats the work.
//
// Files are found through Beam's file systems. Local files and gs:// are registered here.
// For another, import its package, and its files are then copied to a temporary file to be
// read.
package widebeam

import (
	"context"
	"fmt"
	"reflect"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/log"

	"github.com/widemath/widemath/batch/widearrow"
	"github.com/widemath/widemath/batch/widebeam/internal/store"
	"github.com/widemath/widemath/kernel"
)

func init() {
	beam.RegisterType(reflect.TypeFor[widearrow.RowGroup]())
	beam.RegisterDoFn(&splitFn{})
	beam.RegisterDoFn(&partialFn{})
	beam.RegisterFunction(addGroups)
	beam.RegisterFunction(finerGroup)
	beam.RegisterFunction(alignGroup)
}

// Total returns a collection of widearrow.Group, with the total of each key over the files
// of glob, which is a file, a folder or a pattern. All have the same scale. The job fails if
// there is no file, if the folder is that of a Delta or Iceberg table, or if widearrow refuses
// the query, a file or a row.
func Total(s beam.Scope, q widearrow.Query, glob string) beam.PCollection {
	return total(s, &partialFn{Query: q}, glob)
}

// TotalDecimalFloats is [Total], but reads each float as the shortest decimal that gives it
// back, as widearrow's Totals.UseDecimalFloats does.
func TotalDecimalFloats(s beam.Scope, q widearrow.Query, glob string) beam.PCollection {
	return total(s, &partialFn{Query: q, DecimalFloats: true}, glob)
}

func total(s beam.Scope, partial *partialFn, glob string) beam.PCollection {
	s = s.Scope("widebeam.Total")
	rowGroups := beam.ParDo(s, &splitFn{Query: partial.Query, Glob: glob}, beam.Impulse(s))
	// Without the shuffle, a runner would leave every row group on the worker that split them.
	partials := beam.ParDo(s, partial, beam.Reshuffle(s, rowGroups))
	return combine(s, partial.Query, partials)
}

// combine adds partial totals by key.
func combine(s beam.Scope, q widearrow.Query, partials beam.PCollection) beam.PCollection {
	groups := beam.DropKey(s, beam.CombinePerKey(s, addGroups, partials))
	if !q.AutoScale {
		return groups
	}
	// So far a key's scale depends on the rows that shared its bundles.
	finest := beam.Combine(s, finerGroup, groups)
	return beam.ParDo(s, alignGroup, groups, beam.SideInput{Input: finest})
}

// failed marks an error as this package's, among all that a runner wraps it in.
func failed(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s%w", store.ErrorMark, err)
}

// A splitFn checks the files, and emits their row groups.
type splitFn struct {
	Query widearrow.Query
	Glob  string
}

func (fn *splitFn) ProcessElement(ctx context.Context, _ []byte, emit func(widearrow.RowGroup)) error {
	files, warning, err := store.Find(ctx, fn.Glob)
	if err != nil {
		return failed(err)
	}
	if warning != "" {
		log.Warn(ctx, warning)
	}
	rowGroups, err := store.Split(ctx, fn.Query, files)
	for _, g := range rowGroups {
		emit(g)
	}
	return failed(err)
}

// A partialFn totals the row groups of a bundle. It emits nothing until the bundle is
// finished, and starts each from zero, so a bundle that is run again counts once.
type partialFn struct {
	Query         widearrow.Query
	DecimalFloats bool

	reader widearrow.ParquetReader
	totals *widearrow.Totals // nil until the bundle has a row group
}

func (fn *partialFn) StartBundle(_ func([]byte, widearrow.Group)) error {
	fn.totals = nil
	return failed(fn.reader.Close())
}

func (fn *partialFn) ProcessElement(ctx context.Context, g widearrow.RowGroup, _ func([]byte, widearrow.Group)) (err error) {
	if fn.totals == nil {
		fn.reader.Open = store.Opener(ctx)
		fn.totals, err = widearrow.NewTotals(fn.Query)
		if err != nil {
			return failed(err)
		}
		if fn.DecimalFloats {
			fn.totals.UseDecimalFloats()
		}
	}
	err = fn.reader.Add(fn.totals, g)
	if err != nil {
		fn.reader.Close() // Beam calls nothing more on a bundle that has failed
	}
	return failed(err)
}

func (fn *partialFn) FinishBundle(emit func([]byte, widearrow.Group)) error {
	if fn.totals == nil {
		return nil
	}
	for _, g := range fn.totals.Groups() {
		emit(appendKey(nil, g), g)
	}
	fn.totals = nil
	return failed(fn.reader.Close())
}

func addGroups(a, b widearrow.Group) (widearrow.Group, error) {
	sum, err := a.Total.AddAligned(b.Total)
	if err != nil {
		return widearrow.Group{}, failed(fmt.Errorf("the total of %q: %w", a.Key, err))
	}
	a.Total = sum
	return a, nil
}

func finerGroup(a, b widearrow.Group) widearrow.Group {
	if b.Total.Scale() > a.Total.Scale() {
		return b
	}
	return a
}

func alignGroup(g, finest widearrow.Group) (widearrow.Group, error) {
	aligned, err := g.Total.Rescale(finest.Total.Scale(), kernel.Exact)
	if err != nil {
		return widearrow.Group{}, failed(fmt.Errorf("the total of %q: %w", g.Key, err))
	}
	g.Total = aligned
	return g, nil
}
