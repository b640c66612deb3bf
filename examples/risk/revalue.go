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

// A position whose exposure is above this, in the base currency, is a breach.
const limit = 75_000_000

// A report is exact, so adding reports in any order gives the same bits. That is what
// lets a cluster split the job as it likes.
type report struct {
	values   [accounts]wide.Int256 // after haircuts, each position rounded to cents
	breaches wide.Int256
}

func (r *report) add(other *report) {
	// 256 bits hold the sum of more such terms than there can be.
	for i, value := range other.values {
		r.values[i] = r.values[i].WrappingAdd(value)
	}
	r.breaches = r.breaches.WrappingAdd(other.breaches)
}

// A method adds a shard of positions to a report.
type method func(p *portfolio, s shard, r *report) error

// byFormulas returns the method that uses package column.
func byFormulas() (method, error) {
	value, valueErr := column.Compile("qty * price * fx * (1 - haircut)", "qty", "price", "fx", "haircut")
	breach, breachErr := column.Compile("abs(qty * price * fx) > limit", "qty", "price", "fx", "limit")
	most, limitErr := fixed.New(int64(limit), 0)

	return func(p *portfolio, s shard, r *report) error {
		qty := column.Of(p.qty[s.from:s.to], qtyScale)
		price := column.Of(p.price[s.from:s.to], priceScale).WithValid(p.priced, s.from)
		fx := column.Of(p.rates, rateScale).Take(p.currency[s.from:s.to])
		haircut := column.Of(p.haircut[s.from:s.to], haircutScale)

		err := value.SumBy(r.values[:], p.account[s.from:s.to], valueScale, kernel.HalfEven, qty, price, fx, haircut)
		if err != nil {
			return err
		}
		count, err := breach.Sum(0, kernel.Exact, qty, price, fx, column.Constant(most))
		r.breaches = r.breaches.WrappingAdd(count.Units())
		return err
	}, errors.Join(valueErr, breachErr, limitErr)
}

// byLoop is the same job written out on package wide, with every step checked. Unlike
// the formulas, it fails where an intermediate needs more than 128 bits.
func byLoop(p *portfolio, s shard, r *report) error {
	const exposureScale = qtyScale + priceScale + rateScale
	var err error
	try := kernel.Catch[wide.Int128](&err)
	whole := try(wide.Pow10[wide.Int128](haircutScale))
	toCents := try(wide.Pow10[wide.Int128](exposureScale + haircutScale - valueScale))
	most := try(wide.Int128From64(limit).Mul(try(wide.Pow10[wide.Int128](exposureScale))))

	for i := s.from; i < s.to; i++ {
		if p.priced[i/8]>>(i%8)&1 == 0 {
			continue
		}
		exposure := try(try(p.qty[i].Mul(p.price[i])).Mul(p.rates[p.currency[i]]))
		kept := try(whole.Sub(wide.Int128From64(p.haircut[i])))
		value := try(exposure.MulDiv(kept, toCents, kernel.HalfEven))
		size := try(exposure.Abs())
		if err != nil {
			return err
		}
		total := &r.values[p.account[i]]
		extended, _ := wide.Convert[wide.Int256](value) // widening cannot fail
		*total = total.WrappingAdd(extended)
		if most.Less(size) {
			r.breaches = r.breaches.WrappingAdd(wide.Int256From64(1))
		}
	}
	return nil
}

// revalue hands shards to workers as they come free.
func revalue(p *portfolio, shards []shard, workers int, m method) (*report, error) {
	var next atomic.Int64
	var group sync.WaitGroup
	parts, failures := make([]report, workers), make([]error, workers)
	for worker := range workers {
		group.Go(func() {
			for i := next.Add(1) - 1; i < int64(len(shards)); i = next.Add(1) - 1 {
				if err := m(p, shards[i], &parts[worker]); err != nil {
					failures[worker] = fmt.Errorf("the shard at position %d: %w", shards[i].from, err)
					return
				}
			}
		})
	}
	group.Wait()
	all := new(report)
	for i := range parts {
		all.add(&parts[i])
	}
	return all, errors.Join(failures...)
}
