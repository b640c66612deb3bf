package cli

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/cmd/widemath/internal/table"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/query"
)

// identity is the formula that adds up or rounds numbers as they are.
const identity = "x"

// A totaller is the worker that adds up the rows of its blocks. Sums are exact, so it does
// not matter which blocks those are.
type totaller struct {
	*evaluator
	sums    *query.Totals           // of the rows that are done, by the key as it is in the file
	rest    map[uint32]query.Number // of the others, and of those that sums has no room for
	longest []fixed.Scale           // by group, the most decimals that a row in sums is written with
	groups  []uint32                // of each row of the block
	failure error
}

// totals are those of a whole file. Unlike query.Totals they may have any size, and each
// has its own scale.
type totals struct {
	keys *query.Keys
	sums []query.Number // by group
}

// total adds up a table's rows by key.
func (j *job) total(t *table.Table) (all *totals, notices []string, err error) {
	var parts []*totaller
	var workers []table.Worker
	for range table.Workers() {
		sums, err := query.NewTotals(query.Query{Formula: identity, By: j.By, AutoScale: true})
		if err != nil {
			return nil, nil, err
		}
		w := &totaller{evaluator: newEvaluator(j, t), sums: sums, rest: map[uint32]query.Number{}}
		workers, parts = append(workers, w), append(parts, w)
	}
	notices, err = t.Each(workers)
	if err != nil {
		return nil, nil, err
	}
	all = &totals{keys: query.NewKeys()}
	for _, w := range parts {
		for _, group := range w.sums.Keys.InUse() {
			all.add(strings.TrimSpace(t.Unicode(w.sums.Keys.Key(group))), w.sum(group))
		}
	}
	return all, notices, nil
}

// add takes an empty cell for the null key.
func (all *totals) add(key string, x query.Number) {
	var group uint32
	if key == "" {
		group = all.keys.Null()
	} else {
		group = all.keys.Text(key)
	}
	all.sums = grown(all.sums, all.keys.Len())
	all.sums[group].Add(x)
}

// grown returns s with zeros after it, up to the length n.
func grown[T any](s []T, n int) []T { return append(s, make([]T, n-len(s))...) }

// Compute adds a block's rows, up to any that fails.
func (w *totaller) Compute(b *table.Block) {
	w.evaluate(b)
	w.findGroups(b)
	for i, group := range w.groups {
		switch {
		case !w.counts(b.Rows[i].Kind):
			w.done.remove(i)
		case !w.done.has(i):
			z, err := w.calculate(b, i)
			if err != nil {
				w.failure = err
				return
			}
			w.addToRest(group, z)
		case w.longest[group] < w.to:
			w.longest[group] = max(w.longest[group], w.decimals(i))
		}
	}
	for i := w.addResults(); i < len(w.groups); i++ {
		if w.done.has(i) {
			w.addToRest(w.groups[i], query.NumberOf(w.result(i)).At(int(w.decimals(i))))
		}
	}
}

// findGroups looks up each row's key. A key is listed even if its rows are all empty.
func (w *totaller) findGroups(b *table.Block) {
	keys := w.sums.Keys
	w.groups = resized(w.groups, len(b.Rows)) // with no key, these stay query.NullGroup
	if w.By != "" {
		for i := range b.Rows {
			if kind := b.Rows[i].Kind; kind == table.Data || kind == table.Empty {
				w.groups[i] = keys.Text(b.Keys[i])
			}
		}
	}
	w.longest = grown(w.longest, keys.Len())
}

// addResults adds the rows that are done to w.sums, and returns how far it got. Only a total
// that would leave 256 bits stops it short.
func (w *totaller) addResults() int {
	err := w.sums.Add(w.groups, w.results())
	if failure, ok := errors.AsType[*widemath.IndexError](err); ok {
		return failure.Index
	}
	if err != nil {
		panic(err) // it refuses only wrong arguments
	}
	return len(w.groups)
}

func (w *totaller) addToRest(group uint32, x query.Number) {
	if x.Units == nil {
		return
	}
	sum := w.rest[group]
	sum.Add(x)
	w.rest[group] = sum
}

// sum returns the total of a group, with the decimals of its longest row.
func (w *totaller) sum(group uint32) query.Number {
	w.longest = grown(w.longest, w.sums.Keys.Len())
	sum := query.NumberOf(w.sums.Total(group)).At(int(w.longest[group])) // only zeros lie past them
	sum.Add(w.rest[group])
	return sum
}

// Finish reports a failure in its turn.
func (w *totaller) Finish(*table.Block) error { return w.failure }

// printTotals writes one number or, with a name for the keys, a table. It gives each total the
// decimals that were asked for. Where each row has been rounded, that changes no value.
func (j *job) printTotals(out io.Writer, by string, all *totals) error {
	same, err := query.Compile(identity)
	if err != nil {
		return err
	}
	rounder := query.NewCalculator(same)
	var text bytes.Buffer // whole before it is written, since rounding may fail
	var failure error
	query.WriteCSV(&text, by, all.keys, func(group uint32) string {
		sum := all.sums[group]
		if j.exact || sum.Scale == int(j.Scale) {
			return sum.String()
		}
		sum, err := rounder.Round([]query.Number{sum}, int(j.Scale), j.Rounding)
		if err != nil && by != "" {
			err = fmt.Errorf("the total of %q: %w", all.keys.Key(group), err)
		}
		failure = cmp.Or(failure, err)
		return sum.String()
	})
	if failure != nil {
		return failure
	}
	_, err = text.WriteTo(out)
	return err
}
