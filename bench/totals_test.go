package bench

import (
	"fmt"
	"math/big"
	"math/bits"
	"runtime"
	"runtime/metrics"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

//go:noinline
func loopSum(a, _ []uint64) i256 {
	var lo, hi, carry uint64
	for _, x := range a {
		lo, carry = bits.Add64(lo, x, 0)
		hi, _ = bits.Add64(hi, 0, carry)
	}
	return i256{W0: lo, W1: hi}
}

//go:noinline
func loopDot(a, b []uint64) i256 {
	var lo, hi, top, carry uint64
	b = b[:len(a)]
	for i, x := range a {
		pHi, pLo := bits.Mul64(x, b[i])
		lo, carry = bits.Add64(lo, pLo, 0)
		hi, carry = bits.Add64(hi, pHi, carry)
		top, _ = bits.Add64(top, 0, carry)
	}
	return i256{W0: lo, W1: hi, W2: top}
}

//go:noinline
func loopDotInt(a, b []int64) i256 {
	var lo, hi, top, carry uint64
	b = b[:len(a)]
	for i, x := range a {
		pHi, pLo := bits.Mul64(uint64(x), uint64(b[i]))
		pHi -= uint64(x>>63&b[i] + b[i]>>63&x)
		lo, carry = bits.Add64(lo, pLo, 0)
		hi, carry = bits.Add64(hi, pHi, carry)
		top, _ = bits.Add64(top, uint64(int64(pHi)>>63), carry)
	}
	return i256{W0: lo, W1: hi, W2: top, W3: int64(top) >> 63}
}

//go:noinline
func loopMulWide(dst []u128, a, b []uint64) error {
	dst, b = dst[:len(a)], b[:len(a)]
	for i, x := range a {
		dst[i].Hi, dst[i].Lo = bits.Mul64(x, b[i])
	}
	return nil
}

func randomWords[T word](n int) (a, b []T) {
	src := oracle.NewSource(10)
	for range n {
		a, b = append(a, T(src.Uint64())), append(b, T(src.Uint64()))
	}
	return a, b
}

func ourDot[T word](a, b []T) i256 { return must(widemath.Dot(a, b)) }

func BenchmarkTotal(b *testing.B) {
	for _, n := range []int{8, 64, 1024, 64 << 10} {
		benchTotal(b, "Sum", "u64", n, loopSum, func(a, _ []uint64) i256 { return widemath.Sum(a) })
		benchTotal(b, "Dot", "u64", n, loopDot, ourDot)
		benchTotal(b, "Dot", "i64", n, loopDotInt, ourDot)
		eachImpl(b, fmt.Sprint("op=MulWide/in=64/mode=u64-exact/n=", n), loopMulWide, widemath.MulWide, func(b *testing.B, f func([]u128, []uint64, []uint64) error) {
			x, y := randomWords[uint64](n)
			dst := make([]u128, n)
			for b.Loop() {
				f(dst, x, y)
			}
			for i, p := range dst {
				if p.Big().Cmp(oracle.Mul(oracle.Word(x[i]), oracle.Word(y[i]))) != 0 {
					b.Fatal("wrong answers")
				}
			}
		})
	}
}

func benchTotal[T word](b *testing.B, op, typ string, n int, loop, ours func(a, b []T) i256) {
	eachImpl(b, fmt.Sprintf("op=%s/in=64/mode=%s-exact/n=%d", op, typ, n), loop, ours, func(b *testing.B, f func(a, b []T) i256) {
		x, y := randomWords[T](n)
		if op == "Sum" {
			y = slices.Repeat([]T{1}, n)
		}
		var got i256
		for b.Loop() {
			got = f(x, y)
		}
		want := new(big.Int)
		for i := range x {
			want.Add(want, oracle.Mul(oracle.Word(x[i]), oracle.Word(y[i])))
		}
		if got.Big().Cmp(want) != 0 {
			b.Fatalf("got %v, want %v", got, want)
		}
	})
}

// BenchmarkStopTheWorld collects garbage during calls on 64 million elements, and
// reports how long the runtime waited for all goroutines to stop, as upper bounds of
// its histogram's buckets. The worst wait is mostly the operating system's doing.
func BenchmarkStopTheWorld(b *testing.B) {
	eachBackend(b, "op=MulDivEach/n=64000000", func(b *testing.B) {
		a := slices.Repeat([]int64{1<<61 + 12345}, 64_000_000)
		var stop atomic.Bool
		done := make(chan error)
		go func() {
			var err error
			for again := true; again; again = err == nil && !stop.Load() {
				err = widemath.MulDivEach(a, a, a, a, kernel.HalfEven)
			}
			done <- err
		}()
		before := stoppingTimes()
		for b.Loop() {
			time.Sleep(time.Millisecond)
			runtime.GC()
		}
		after := stoppingTimes()
		stop.Store(true)
		if err := <-done; err != nil || slices.Min(a) != 1<<61+12345 || slices.Max(a) != a[0] {
			b.Fatal("wrong answers: ", err)
		}
		var waits []float64
		for i, n := range after.Counts {
			waits = append(waits, slices.Repeat([]float64{after.Buckets[i+1] * 1e6}, int(n-before.Counts[i]))...)
		}
		b.ReportMetric(waits[len(waits)/2], "median-µs")
		b.ReportMetric(waits[len(waits)*99/100], "p99-µs")
		b.ReportMetric(waits[len(waits)-1], "worst-µs")
	})
}

func stoppingTimes() *metrics.Float64Histogram {
	sample := []metrics.Sample{{Name: "/sched/pauses/stopping/gc:seconds"}}
	metrics.Read(sample)
	return sample[0].Value.Float64Histogram()
}
