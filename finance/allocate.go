package finance

import (
	"cmp"
	"fmt"
	"slices"
	"unsafe"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

var errWeight = domain("a negative weight")

// Allocate splits total in proportion to weights, so that parts sums to it exactly.
//
// Each part is its exact share, truncated. The units that are left go one each to the
// largest remainders, and among equal ones to the earliest. A negative total is split
// as its magnitude is.
//
// A negative weight is a [kernel.ErrDomain], weights that sum to zero are a
// [kernel.ErrDivideByZero], and a sum past 256 bits is a [kernel.ErrOverflow]. parts
// must have the length of weights and be apart from it ([widemath.ErrLength],
// [widemath.ErrOverlap]). On an error it is untouched.
//
// It takes time in n·log n. For a 64-bit T that holds the sum of the weights, it does
// not allocate.
func Allocate[T fixed.Integer](parts []T, total T, weights []T) error {
	if len(parts) != len(weights) {
		return fmt.Errorf("%w: %d parts and %d weights", widemath.ErrLength, len(parts), len(weights))
	}
	gap := uintptr(unsafe.Pointer(unsafe.SliceData(parts))) - uintptr(unsafe.Pointer(unsafe.SliceData(weights)))
	if min(gap, -gap) < uintptr(len(parts))*unsafe.Sizeof(total) {
		return widemath.ErrOverlap
	}
	done := false
	switch p := any(&parts).(type) {
	case *[]uint64:
		done = allocateWords(*p, *any(&total).(*uint64), *any(&weights).(*[]uint64))
	case *[]int64:
		done = allocateWords(*p, *any(&total).(*int64), *any(&weights).(*[]int64))
	}
	if done {
		return nil
	}
	return allocateWide(parts, total, weights)
}

// allocateWords leaves every error, and any sum that T does not hold, to allocateWide.
func allocateWords[T int64 | uint64](parts []T, total T, weights []T) (done bool) {
	var sum T
	for _, w := range weights {
		if sum += w; w < 0 || sum < w {
			return false
		}
	}
	if sum == 0 {
		return false
	}
	abs, unit := uint64(total), T(1)
	if total < 0 {
		abs, unit = -abs, -unit
	}
	largestRemainders(parts, cmp.Compare[T], abs, func(i int) (uint64, T) {
		q, rem, _ := kernel.MulDivRem(abs, uint64(weights[i]), uint64(sum)) // at most abs
		return q, T(rem)
	}, func(i int, q, extra uint64) { parts[i] = T(q+extra) * unit })
	return true
}

func allocateWide[T fixed.Integer](parts []T, total T, weights []T) error {
	var f formula[wide.Uint256]
	var sum wide.Uint256
	given := make([]wide.Uint256, len(weights))
	for i, w := range weights {
		if whole(w).Sign() < 0 {
			return errWeight
		}
		given[i] = f.do(wide.Convert[wide.Uint256](w))
		sum = f.do(sum.Add(given[i]))
	}
	if f.err == nil && sum.IsZero() {
		f.err = kernel.ErrDivideByZero
	}
	if f.err != nil {
		return f.err
	}

	// No part is larger than the total, so nothing below can fail.
	abs, _ := wide.Convert[wide.Uint256](total)
	signed, _ := wide.Convert[wide.Int256](total)
	if signed.Sign() < 0 {
		abs = signed.Magnitude()
	}
	var q wide.Uint256
	largestRemainders(make([]wide.Uint256, len(parts)), wide.Uint256.Cmp, abs.W0, func(i int) (low uint64, rem wide.Uint256) {
		q, rem, _ = abs.MulDivRem(given[i], sum)
		return q.W0, rem
	}, func(i int, _, extra uint64) {
		q = q.WrappingAdd(wide.Uint256From64(extra))
		if parts[i], _ = wide.Convert[T](q); signed.Sign() < 0 {
			minus := wide.Uint256{}.WrappingSub(q)
			parts[i], _ = wide.Convert[T](wide.Int256{W0: minus.W0, W1: minus.W1, W2: minus.W2, W3: int64(minus.W3)})
		}
	})
	return nil
}

// largestRemainders calls share and then give for each part in turn, with 1 as extra if
// it gets one of the units left over. Those are fewer than the parts, so the low words
// of the total and of each quotient are enough to count them. scratch may be the parts.
func largestRemainders[R any](scratch []R, compare func(R, R) int, left uint64, share func(i int) (q uint64, rem R), give func(i int, q, extra uint64)) {
	for i := range scratch {
		var q uint64
		q, scratch[i] = share(i)
		left -= q
	}
	var least R // that wins a unit
	ties := 0   // the units for remainders equal to it
	if left > 0 {
		slices.SortFunc(scratch, compare)
		winners := scratch[len(scratch)-int(left):]
		for least = winners[0]; ties < len(winners) && compare(winners[ties], least) == 0; {
			ties++
		}
	}
	for i := range scratch {
		q, rem := share(i)
		var extra uint64
		if side := compare(rem, least); left > 0 && side > 0 {
			extra = 1
		} else if side == 0 && ties > 0 {
			extra, ties = 1, ties-1
		}
		give(i, q, extra)
	}
}
