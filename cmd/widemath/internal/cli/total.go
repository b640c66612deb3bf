package cli

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/widemath/widemath/cmd/widemath/internal/table"
	"github.com/widemath/widemath/internal/sheet"
)

// A totaller is the worker that adds up the rows of its blocks. Sums are exact, so it does
// not matter which blocks those are.
type totaller struct {
	*evaluator
	groups  groups   // by the key as it is in the file
	sums    []*tally // of each row of the block
	failure error
}

// total adds up a table's rows by key.
func (j *job) total(t *table.Table) (all map[string]*tally, notices []string, err error) {
	var parts []map[string]*tally
	var workers []table.Worker
	for range table.Workers() {
		e, err := newEvaluator(j, t)
		if err != nil {
			return nil, nil, err
		}
		w := &totaller{evaluator: e, groups: groups{byKey: map[string]*tally{}}}
		workers, parts = append(workers, w), append(parts, w.groups.byKey)
	}
	notices, err = t.Each(workers)
	if err != nil {
		return nil, nil, err
	}
	all = map[string]*tally{}
	for _, part := range parts {
		for cell, sum := range part {
			key := strings.TrimSpace(t.Unicode(cell))
			if all[key] == nil {
				all[key] = sum
			} else {
				all[key].addDecimal(sum.value())
			}
		}
	}
	return all, notices, nil
}

// Compute adds a block's rows, up to any that fails.
func (w *totaller) Compute(b *table.Block) {
	w.evaluate(b)
	w.findTallies(b)
	rows, units, sums := b.Rows, w.units[:len(b.Rows)], w.sums[:len(b.Rows)]
	for i := range rows {
		switch {
		case rows[i].Kind != table.Data:
		case w.isDone(i):
			if sums[i].scale != w.to {
				sums[i].rescale(w.to)
			}
			sums[i].add(units[i], w.decimals(b, i))
		default:
			z, err := w.calculate(b, i)
			if err != nil {
				w.failure = err
				return
			}
			sums[i].addDecimal(z)
		}
	}
}

// findTallies looks up each row's tally. A key has one even if its rows are all empty.
func (w *totaller) findTallies(b *table.Block) {
	w.sums = resized(w.sums, len(b.Rows))
	if w.by == "" {
		only := w.groups.of("")
		for i := range w.sums {
			w.sums[i] = only
		}
		return
	}
	for i := range b.Rows {
		if kind := b.Rows[i].Kind; kind == table.Data || kind == table.Empty {
			w.sums[i] = w.groups.of(b.Keys[i])
		}
	}
}

// Finish reports a failure in its turn.
func (w *totaller) Finish(*table.Block) error { return w.failure }

// roundTotal gives a total the decimals that were asked for. Where each row has been
// rounded, that changes no value.
func (j *job) roundTotal(sum decimal) (decimal, error) {
	if j.exact || sum.scale == int(j.scale) {
		return sum, nil
	}
	return sum.round(int(j.scale), j.mode)
}

// printTotals writes one number or, with --by, a table in the order of its keys' bytes.
func (j *job) printTotals(t *table.Table, all map[string]*tally, out io.Writer) error {
	keys := slices.Sorted(maps.Keys(all))
	var text []byte // whole before it is written, since rounding may fail
	if j.by != "" {
		text = fmt.Appendf(text, "%s,total\n", sheet.Cell(t.KeyName(), ','))
	}
	for _, key := range keys {
		sum, err := j.roundTotal(all[key].value())
		switch {
		case err != nil && j.by != "":
			return fmt.Errorf("the total of %q: %w", key, err)
		case err != nil:
			return err
		case j.by != "":
			text = append(append(text, sheet.Cell(key, ',')...), ',')
		}
		text = append(sum.appendText(text), '\n')
	}
	_, err := out.Write(text)
	return err
}
