package kernel_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/widemath/widemath/kernel"
)

// The division fails too, on the zero that the sum left, but the cause is kept.
func ExampleCatch() {
	var err error
	do := kernel.Catch[int64](&err)
	fmt.Println(do(kernel.MulInt(do(kernel.AddInt(2, 3)), 4)), err)

	sum := do(kernel.AddInt(math.MaxInt64, 1))
	do(kernel.MulDivInt(1, 1, sum, kernel.Floor))
	fmt.Println(do(kernel.AddInt(sum, 1)), err)
	// Output:
	// 20 <nil>
	// 1 result overflows its type
}

// := assigns to an err that its block already has, so a caught error needs another name.
func ExampleCatch_erased() {
	var err error
	do := kernel.Catch[uint64](&err)
	balance := do(kernel.Sub(5, 7))
	total, err := kernel.Add(balance, 1) // wrong: the overflow is gone
	fmt.Println(total, err)

	var failed error
	do = kernel.Catch[uint64](&failed)
	balance = do(kernel.Sub(5, 7))
	total, err = kernel.Add(balance, 1)
	fmt.Println(total, err, failed)
	// Output:
	// 1 <nil>
	// 1 <nil> result overflows its type
}

func TestCatchDoesNotAllocate(t *testing.T) {
	allocations := testing.AllocsPerRun(3, func() {
		var err error
		do := kernel.Catch[uint64](&err)
		if do(kernel.Sub(1, 2)) != 0 || err != kernel.ErrOverflow {
			t.Error("the overflow is lost")
		}
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}
