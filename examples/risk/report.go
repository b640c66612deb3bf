package main

import (
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// What is totalled by account.
const (
	afterHaircuts = iota
	exposure
	longCost
	longQty
	valueAtRisk
	measureCount
)

// Each position's measure is rounded once, to its scale and in its mode.
var measures = [measureCount]struct {
	formula *column.Formula
	scale   fixed.Scale
	mode    kernel.Rounding
}{
	// A larger holding is harder to sell. Equal parts of a formula are worked out once.
	afterHaircuts: {scale: cents, mode: kernel.Floor, formula: mustCompile(
		"qty*price*fx * if(qty < 0, 1, if(qty*price*fx <= 5e6, 0.98, if(qty*price*fx <= 20e6, 0.95, 0.90)))", inputs...)},
	exposure: {scale: cents, mode: kernel.Ceil, formula: mustCompile("abs(qty*price*fx)", inputs...)},

	// These two take the same rows, and round nothing: the long positions that have a price.
	longCost: {scale: qtyScale + priceScale, mode: kernel.Exact, formula: mustCompile("where(qty > 0 && price > 0, qty*price)", inputs...)},
	longQty:  {scale: qtyScale, mode: kernel.Exact, formula: mustCompile("where(qty > 0 && price > 0, qty)", inputs...)},

	// The loss that is passed once in a hundred, with no credit for diversification.
	valueAtRisk: {scale: cents, mode: kernel.Ceil, formula: mustCompile("2.33 * abs(qty*price*fx) * vol * sqrt(days)", inputs...)},
}

// An account with no long position has no average price.
var weightedAverage = mustCompile("where(qty != 0, cost / qty)", "cost", "qty")

// A report has a row for each account.
type report struct{ unpriced, afterHaircuts, averagePrice, largestExposure, valueAtRisk column.Column }

type totals [measureCount]*column.Totals

func newReport(p *portfolio, shardSize, workers int) (report, error) {
	all, err := total(p, shardSize, workers)
	if err != nil {
		return report{}, err
	}
	r := report{
		unpriced:        all[exposure].Nulls(),
		afterHaircuts:   all[afterHaircuts].Sum(),
		averagePrice:    column.Of(make([]wide.Int128, accounts), priceScale).WithValid(make([]byte, (accounts+7)/8), 0),
		largestExposure: all[exposure].Max(),
		valueAtRisk:     all[valueAtRisk].Sum(),
	}
	// Totals are columns, so their ratio is one more formula.
	return r, weightedAverage.Eval(r.averagePrice, kernel.HalfEven, all[longCost].Sum(), all[longQty].Sum())
}

// total hands shards to workers as they come free, and merges the workers' totals. They are
// exact, so any order gives the same bits. That is what lets a cluster split the job too.
func total(p *portfolio, shardSize, workers int) (totals, error) {
	var next atomic.Int64
	var group sync.WaitGroup
	parts, failures := make([]totals, workers), make([]error, workers)
	for worker := range workers {
		for k, m := range measures {
			parts[worker][k] = column.NewTotals(accounts, m.scale)
		}
		group.Go(func() {
			for failures[worker] == nil {
				from := int(next.Add(1)-1) * shardSize
				if from >= len(p.qty) {
					return
				}
				failures[worker] = parts[worker].add(p, from, min(from+shardSize, len(p.qty)))
			}
		})
	}
	group.Wait()

	all := parts[0]
	for _, part := range parts[1:] {
		for k := range all {
			failures = append(failures, all[k].Merge(part[k]))
		}
	}
	return all, errors.Join(failures...)
}

func (t totals) add(p *portfolio, from, to int) error {
	columns := p.columns(from, to)
	for k, m := range measures {
		if err := t[k].Add(m.formula, p.account[from:to], m.mode, columns...); err != nil {
			return fmt.Errorf("the shard at position %d: %w", from, err)
		}
	}
	return nil
}
