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
