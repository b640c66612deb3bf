package finance

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func TestAllocate(t *testing.T) {
	testAllocate[uint64](t, oracle.U64)
	testAllocate[int64](t, oracle.I64)
	testAllocate[wide.Uint128](t, oracle.U128)
	testAllocate[wide.Int256](t, oracle.I256)
}

func testAllocate[T fixed.Integer](t *testing.T, typ oracle.Type) {
	src := oracle.NewSource(2)
	for round := range 600 {
		total, n, sum := src.Value(typ), 1+src.N(20), new(big.Int)
		weights, parts := make([]T, n), make([]T, n)
		for i := range weights {
			w := src.Value(oracle.Type{Bits: []int{2, 30, min(typ.Bits-1, 250)}[round%3]})
			weights[i], sum = from[T](w), sum.Add(sum, w)
		}
		if sum.Sign() == 0 {
			continue
		}
		want, rems, order, left := make([]*big.Int, n), make([]*big.Int, n), make([]int, n), total
		for i, w := range weights {
			want[i], rems[i] = new(big.Int).QuoRem(oracle.Mul(total, toBig(w)), sum, new(big.Int))
			order[i], left = i, oracle.Sub(left, want[i])
		}
		slices.SortStableFunc(order, func(i, j int) int { return rems[j].CmpAbs(rems[i]) })
		for _, i := range order[:max(left.Int64(), -left.Int64())] {
			want[i] = oracle.Add(want[i], oracle.Int(int64(total.Sign())))
		}
		err, given := Allocate(parts, from[T](total), weights), new(big.Int)
		for i, part := range parts {
			if given.Add(given, toBig(part)); err != nil || toBig(part).Cmp(want[i]) != 0 {
				t.Fatalf("Allocate(%v, %v) = %v, %v, want %v", total, weights, parts, err, want)
			}
		}
		if given.Cmp(total) != 0 {
			t.Fatalf("%v do not sum to %v", parts, total)
		}
	}
}

func TestAllocateRefuses(t *testing.T) {
	memory := []int64{7, 7, 7}
	for _, c := range []struct {
		weights []int64
		want    error
	}{
		{[]int64{1}, widemath.ErrLength}, {memory[:2], widemath.ErrOverlap}, {memory[1:], widemath.ErrOverlap},
		{[]int64{2, -1}, kernel.ErrDomain}, {[]int64{0, 0}, kernel.ErrDivideByZero},
	} {
		if err := Allocate(memory[:2], 5, c.weights); !errors.Is(err, c.want) || !slices.Equal(memory, []int64{7, 7, 7}) {
			t.Errorf("%v: got %v and %v, want %v", c.weights, memory, err, c.want)
		}
	}
	most := wide.Uint256{}.Not()
	if err := Allocate(make([]wide.Uint256, 2), most, []wide.Uint256{most, most}); !errors.Is(err, kernel.ErrOverflow) {
		t.Error(err)
	}
	if n := testing.AllocsPerRun(5, func() {
		var parts [3]int64
		Allocate(parts[:], 100, []int64{1, 1, 1})
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
