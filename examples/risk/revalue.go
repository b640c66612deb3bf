package main

import (
	"cmp"
	"errors"
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// shocks are moves of every price, in basis points.
var shocks = [...]int64{-3000, -2000, -1000, -500, -200, -100, 100, 200, 500, 1000, 2000, 3000}

// A total is exact, so adding totals in any order gives the same bits. That is what lets
// a cluster split the job as it likes.
type total struct {
	pnl, margin wide.Int256
	liquidated  int
}

// totals has one total for each shock.
type totals [len(shocks)]total

func (t *total) add(u total) {
	// 256 bits hold the sum of more 64-bit terms than there can be.
	t.pnl, t.margin, t.liquidated = t.pnl.WrappingAdd(u.pnl), t.margin.WrappingAdd(u.margin), t.liquidated+u.liquidated
}

// A block's three input and four working columns take 28 KiB, and stay in the first cache
// through every shock.
const block = 512

// A method adds a block of accounts to the totals, at the marks given.
type method func(s shard, marks *[len(shocks)]int64, sums *totals, w *workspace) error

type workspace struct{ size, pnl, margin, spare [block]int64 }

// withKernels truncates as finance.Position does with kernel.Trunc.
func withKernels(s shard, marks *[len(shocks)]int64, sums *totals, w *workspace) error {
	n := len(s.base)
	size, pnl, margin, spare := w.size[:n], w.pnl[:n], w.margin[:n], w.spare[:n]
	for i, base := range s.base {
		if size[i] = max(base, -base); size[i] < 0 {
			return kernel.ErrOverflow
		}
	}
	for k, mark := range marks {
		if err := cmp.Or(
			widemath.MulRatio(pnl, s.base, mark, baseUnit, kernel.Trunc),
			widemath.Add(pnl, pnl, s.entry),
			widemath.MulRatio(margin, size, mark, baseUnit, kernel.Trunc),
			widemath.MulRatio(margin, margin, s.maintenanceBPS, bps, kernel.Trunc),
			widemath.Add(spare, pnl, s.collateral),
			widemath.Sub(spare, margin, spare),
		); err != nil {
			return err
		}
		sums[k].add(total{widemath.Sum(pnl), widemath.Sum(margin), n - countNegative(spare)})
	}
	return nil
}

func countNegative(s []int64) int {
	var n int64
	for ; len(s) >= 4; s = s[4:] {
		n -= s[0]>>63 + s[1]>>63 + s[2]>>63 + s[3]>>63
	}
	for _, x := range s {
		n -= x >> 63
	}
	return int(n)
}

// withLoop is the same job on math/bits, with every step checked.
func withLoop(s shard, marks *[len(shocks)]int64, sums *totals, _ *workspace) error {
	for k, mark := range marks {
		var pnlSum, marginSum wide.Int128
		liquidated := 0
		for i, base := range s.base {
			sign := base >> 63
			hi, lo := bits.Mul64(uint64(base^sign-sign), uint64(mark))
			if hi >= baseUnit/2 {
				return kernel.ErrOverflow
			}
			notional, _ := bits.Div64(hi, lo, baseUnit)
			if hi, lo = bits.Mul64(notional, uint64(s.maintenanceBPS)); hi >= bps/2 {
				return kernel.ErrOverflow
			}
			margin, _ := bits.Div64(hi, lo, bps)
			value, entry, collateral := int64(notional)^sign-sign, s.entry[i], s.collateral[i]
			pnl := value + entry
			equity := pnl + collateral
			if (pnl^value)&(pnl^entry)|(equity^pnl)&(equity^collateral) < 0 {
				return kernel.ErrOverflow
			}
			pnlSum, marginSum = pnlSum.WrappingAdd(wide.Int128From64(pnl)), marginSum.WrappingAdd(wide.Int128{Lo: margin})
			if equity <= int64(margin) {
				liquidated++
			}
		}
		pnl, _ := wide.Convert[wide.Int256](pnlSum)
		margin, _ := wide.Convert[wide.Int256](marginSum)
		sums[k].add(total{pnl, margin, liquidated})
	}
	return nil
}

// revalue hands shards to workers as they come free.
func revalue(shards []shard, workers int, m method) (totals, error) {
	var next atomic.Int64
	var group sync.WaitGroup
	parts, failures := make([]totals, workers), make([]error, workers)
	for worker := range workers {
		group.Go(func() {
			var sums totals
			var w workspace
			var err error
			for i := next.Add(1) - 1; i < int64(len(shards)) && err == nil; i = next.Add(1) - 1 {
				err = revalueShard(shards[i], m, &sums, &w)
			}
			parts[worker], failures[worker] = sums, err
		})
	}
	group.Wait()
	var all totals
	for _, part := range parts {
		for k := range all {
			all[k].add(part[k])
		}
	}
	return all, errors.Join(failures...)
}

func revalueShard(s shard, m method, sums *totals, w *workspace) (err error) {
	var marks [len(shocks)]int64
	for k := 0; k < len(marks) && err == nil; k++ {
		marks[k], err = kernel.MulDivInt(s.price, bps+shocks[k], bps, kernel.HalfEven)
	}
	for from := 0; from < len(s.base) && err == nil; from += block {
		err = m(s.slice(from, min(from+block, len(s.base))), &marks, sums, w)
	}
	return err
}
