package cli

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/widemath/widemath/cmd/widemath/internal/table"
	"github.com/widemath/widemath/internal/sheet"
	"github.com/widemath/widemath/wide"
)

// A tally is an exact running total of any size.
type tally struct {
	units    wide.Int256 // of 128-bit terms, so it would take 2¹²⁸ rows to overflow
	scale    int         // of those units
	rest     decimal     // the terms that were wider, or had another scale
	decimals int         // the most that any term is written with
}

func (t *tally) add(units wide.Int128, scale, decimals int) {
	if scale != t.scale {
		t.spill()
		t.scale = scale
	}
	term, _ := wide.Convert[wide.Int256](units) // it always fits
	t.units = t.units.WrappingAdd(term)
	t.decimals = max(t.decimals, decimals)
}

func (t *tally) addDecimal(x decimal) {
	t.rest.add(x)
	t.decimals = max(t.decimals, x.scale)
}

// spill moves the units into the rest.
func (t *tally) spill() {
	if !t.units.IsZero() {
		t.rest.add(decimal{units: t.units.Big(), scale: t.scale})
		t.units = wide.Int256{}
	}
}

func (t *tally) value() decimal {
	sum := decimal{units: t.units.Big(), scale: t.scale}
	if t.rest.units != nil {
		sum.add(t.rest)
	}
	return sum.at(t.decimals) // only zeros lie past them
}

// groups are the tallies by key. With no --by, the one key is empty.
type groups map[string]*tally

// A totaller is the worker that adds up the rows of its blocks. Sums are exact, so it does
// not matter which blocks those are.
type totaller struct {
	*evaluator
	groups  groups // by the key as it is in the file
	failure error
}

// total adds up a table's rows by key.
func (j *job) total(t *table.Table) (all groups, notices []string, err error) {
	var parts []groups
	var workers []table.Worker
	for range table.Workers() {
		e, err := newEvaluator(j, t)
		if err != nil {
			return nil, nil, err
		}
		w := &totaller{evaluator: e, groups: groups{}}
		workers, parts = append(workers, w), append(parts, w.groups)
	}
	notices, err = t.Each(workers)
	if err != nil {
		return nil, nil, err
	}
	all = groups{}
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

func (g groups) of(key string) *tally {
	sum := g[key]
	if sum == nil {
		sum = new(tally)
		g[strings.Clone(key)] = sum
	}
	return sum
}

// Compute adds a block's rows, up to any that fails.
func (w *totaller) Compute(b *table.Block) {
	w.evaluate(b)
	var sum *tally
	if w.by == "" {
		sum = w.groups.of("")
	}
	for i := range b.Rows {
		kind := b.Rows[i].Kind
		if w.by != "" && (kind == table.Data || kind == table.Empty) {
			sum = w.groups.of(b.Keys[i])
		}
		switch {
		case kind != table.Data:
		case w.isDone(i):
			sum.add(w.units[i], w.to, w.decimals(b, i))
		default:
			z, err := w.calculate(b, i)
			if err != nil {
				w.failure = err
				return
			}
			sum.addDecimal(z)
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
func (j *job) printTotals(t *table.Table, all groups, out io.Writer) error {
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
