package main

import (
	"cmp"
	"errors"
	"math/bits"
	"sync"
	"sync/atomic"
	"unsafe"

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

// A block's three input and three working columns take 48 KiB, and stay in cache through
// every shock.
const block = 1024

// A method adds a block of accounts to the totals, at the marks given.
type method func(s shard, marks *[len(shocks)]int64, sums *totals, w *workspace) error

type workspace struct {
	size        [block]uint64
	pnl, margin [block]int64
}

// withKernels truncates as finance.Position does with kernel.Trunc.
func withKernels(s shard, marks *[len(shocks)]int64, sums *totals, w *workspace) error {
	n := len(s.base)
	size, pnl, margin := w.size[:n], w.pnl[:n], w.margin[:n]
	for i, base := range s.base {
		size[i] = uint64(max(base, -base))
	}
	for k, mark := range marks {
		if err := cmp.Or(
			widemath.MulRatio(pnl, s.base, mark, baseUnit, kernel.Trunc),
			widemath.Add(pnl, pnl, s.entry),
			// The notional is the size of a value that fits, and the margin is a part of it.
			widemath.MulRatio(unsigned(margin), size, uint64(mark), baseUnit, kernel.Trunc),
			widemath.MulRatio(unsigned(margin), unsigned(margin), uint64(s.maintenanceBPS), bps, kernel.Trunc),
		); err != nil {
			return err
		}
		t := total{pnl: widemath.Sum(pnl), margin: widemath.Sum(margin)}
		equity, shortfall := pnl, margin // worked out in place
		if err := cmp.Or(widemath.Add(equity, pnl, s.collateral), widemath.Sub(shortfall, margin, equity)); err != nil {
			return err
		}
		t.liquidated = n - countNegative(shortfall)
		sums[k].add(t)
	}
	return nil
}

// unsigned views the same memory. The kernels are quicker where they need no signs.
func unsigned(s []int64) []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(s))), len(s))
}

// countNegative uses that a negative element is 2⁶⁴ more when read as unsigned.
func countNegative(s []int64) int {
	return int(widemath.Sum(unsigned(s)).WrappingSub(widemath.Sum(s)).W1)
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
