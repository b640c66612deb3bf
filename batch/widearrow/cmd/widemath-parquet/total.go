package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/widemath/widemath/batch/widearrow"
	"github.com/widemath/widemath/internal/outfile"
	"github.com/widemath/widemath/kernel"
)

func (c console) total(line *commandLine) error {
	if err := cmp.Or(line.Only("in", "out", "by", "scale", "round", "floats"), line.Need("in")); err != nil {
		return err
	}
	j, err := c.newJob(line)
	if err != nil {
		return err
	}
	if err := line.GuardOut(j.files...); err != nil {
		return err
	}
	return outfile.Write(line.Out, c.stdout, func(out io.Writer) error {
		totals, err := c.addUp(j)
		if line.IsExact() && errors.Is(err, kernel.ErrOverflow) {
			return fmt.Errorf("%w: pass --scale for fewer decimals", err)
		}
		if err != nil {
			return err
		}
		return totals.WriteCSV(out)
	})
}

// addUp shares the row groups among the workers, each with totals of its own, and merges those.
func (c console) addUp(j *job) (*widearrow.Totals, error) {
	line := j.startProgress(c.stderr)
	defer line.Clear()
	readers := make([]widearrow.ParquetReader, c.workers)
	totals := make([]*widearrow.Totals, c.workers)
	for worker := range c.workers {
		readers[worker].Progress = line.Add
		defer readers[worker].Close()
		var err error
		totals[worker], err = widearrow.NewTotals(j.query)
		if err != nil {
			return nil, err
		}
		if j.decimalFloats {
			totals[worker].UseDecimalFloats()
		}
	}
	tasks := cutUp(j.rowGroups, c.workers)
	err := inParallel(c.workers, len(tasks), func(worker, task int) error {
		return readers[worker].Add(totals[worker], tasks[task])
	})
	if err != nil {
		return nil, err
	}
	for _, part := range totals[1:] {
		if err := totals[0].Merge(part.Groups()...); err != nil {
			return nil, err
		}
	}
	return totals[0], nil
}

// cutUp cuts each row group that is more than one worker's share of all the rows, so that
// no worker is idle. It cuts no finer, as two pieces may have to decompress the same page.
func cutUp(rowGroups []widearrow.RowGroup, workers int) (pieces []widearrow.RowGroup) {
	share := ceilDiv(countRows(rowGroups), int64(workers))
	for _, g := range rowGroups {
		if g.Rows == 0 {
			continue
		}
		size := ceilDiv(g.Rows, ceilDiv(g.Rows, share))
		for g.SkipFirst = 0; g.SkipFirst < g.Rows; g.SkipFirst += size {
			g.SkipLast = max(g.Rows-g.SkipFirst-size, 0)
			pieces = append(pieces, g)
		}
	}
	return pieces
}

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }
