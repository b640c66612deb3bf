package widemath

import (
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/floatmode"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

// Slices of hard elements, with their failures and without.
func TestSeeded(t *testing.T) {
	eachOperation(t, func(t *testing.T, op *operation, src oracle.Source) {
		for round := range scaled(8) {
			bits := sizes(op)[round/8%len(sizes(op))]
			if testing.Short() {
				bits = sizes(op)[src.N(len(sizes(op)))]
			}
			c := draw(src, op, oracle.Modes[round%8], bits, 80)
			c.checkEverywhere(t)
			c.good().checkEverywhere(t)
		}
	})
}

// A C program that embeds Go may have set any of these modes on the calling thread.
func TestThreadRoundingMode(t *testing.T) {
	eachOperation(t, func(t *testing.T, op *operation, src oracle.Source) {
		if !op.rounds() {
			return
		}
		for round := range scaled(2) {
			bits := append(sizes(op), 20)[round%7]
			calls := []call{drawGood(src, op, src.Mode(), bits, 45)}
			if round == 0 {
				for _, r := range oracle.Modes {
					calls = append(calls, ordinary(op, r, 45))
				}
			}
			for range floatmode.Each {
				before := roundingProbe()
				for _, c := range calls {
					c.checkEverywhere(t)
				}
				if roundingProbe() != before {
					t.Fatal("a call changed the thread's mode")
				}
			}
		}
	})
}

var probeOne, probeTiny = 1.0, 0x1p-60

// roundingProbe returns sums that differ in each mode of the thread.
//
//go:noinline
func roundingProbe() [3]float64 {
	return [3]float64{probeOne + probeTiny, probeOne - probeTiny, probeTiny - probeOne}
}

// ordinary returns a call on amounts as they come in business: fees of 25 in 10,000, which are
// exact, ties or neither, and roots at and beside squares.
func ordinary(op *operation, r kernel.Rounding, n int) call {
	c := call{op: op, r: r, m: oracle.Int(25), div: oracle.Int(10_000)}
	for i := range int64(n) {
		amount := 400 * (1041 + i) * (1 + i%2*(1040+i))
		if r != kernel.Exact {
			amount += []int64{0, 1, 200, 399, 0}[i%5]
		}
		c.push(oracle.Int(amount), c.m, c.div)
	}
	return c
}

// Every backend, the generic one included, is held to math/big, and so to each other.
func FuzzElementwise(f *testing.F) {
	f.Add(uint8(1), uint8(kernel.HalfEven), []byte{5}, []byte{1, 0, 0, 0, 0, 0}, []byte{59, 154, 202, 0}, uint64(1))
	f.Add(uint8(22), uint8(kernel.Ceil), []byte("thirteen byte"), []byte("twelve bytes"), []byte("ten bytes."), uint64(1<<60))
	f.Fuzz(func(t *testing.T, which, r uint8, a, b, d []byte, step uint64) {
		op := operations[int(which)%len(operations)]
		value := func(start []byte, i int) *big.Int {
			x := new(big.Int).SetBytes(start)
			return op.in.Wrap(oracle.Add(x, oracle.Mul(oracle.Int(int64(i)), oracle.Word(int64(step)))))
		}
		c := call{op: op, r: kernel.Rounding(r % modes), m: value(b, 0), div: value(d, 0)}
		if c.div.Sign() == 0 {
			c.div = oracle.Int(1)
		}
		for i := range 37 {
			c.push(value(a, i), value(b, -i/8), value(d, i%2))
		}
		c.checkEverywhere(t)
	})
}
