package bench

import (
	"errors"
	"math"
	"math/bits"
)

// The peers of the slice operations: checked loops on math/bits, as a careful
// programmer would write them for one type and one mode. Divisors are arguments,
// as they are for the library.

var errLoop = errors.New("result does not fit")

func floorMulDiv(a, b, d uint64) (uint64, bool) {
	hi, lo := bits.Mul64(a, b)
	if hi >= d {
		return 0, false
	}
	q, _ := bits.Div64(hi, lo, d)
	return q, true
}

func magnitude(x int64) uint64 { return uint64(x ^ x>>63 - x>>63) }

// evenDiv rounds hi:lo/d half-even and gives it a sign. It is apart from the
// multiplication so that the compiler inlines both into the loops.
func evenDiv(hi, lo, d uint64, sign int64) int64 {
	q, rem := bits.Div64(hi, lo, d)
	_, up := bits.Sub64(d-rem, rem+q&1, 0)
	return int64(q+up) ^ sign - sign
}

// evenFits reports whether hi:lo/d is below 2⁶³ − 1, and so can be rounded up.
func evenFits(hi, lo, d uint64) bool { return hi<<1|lo>>63 < d-1 }

//go:noinline
func loopMulRatio(dst, a []uint64, m, d uint64) error {
	dst = dst[:len(a)]
	for i, x := range a {
		q, ok := floorMulDiv(x, m, d)
		if !ok {
			return errLoop
		}
		dst[i] = q
	}
	return nil
}

//go:noinline
func loopMulDiv(dst, a, b []uint64, d uint64) error {
	dst, b = dst[:len(a)], b[:len(a)]
	for i, x := range a {
		q, ok := floorMulDiv(x, b[i], d)
		if !ok {
			return errLoop
		}
		dst[i] = q
	}
	return nil
}

//go:noinline
func loopDivEach(dst, a []uint64, m uint64, d []uint64) error {
	dst, d = dst[:len(a)], d[:len(a)]
	for i, x := range a {
		q, ok := floorMulDiv(x, m, d[i])
		if !ok {
			return errLoop
		}
		dst[i] = q
	}
	return nil
}

//go:noinline
func loopMulDivEach(dst, a, b, d []uint64) error {
	dst, b, d = dst[:len(a)], b[:len(a)], d[:len(a)]
	for i, x := range a {
		q, ok := floorMulDiv(x, b[i], d[i])
		if !ok {
			return errLoop
		}
		dst[i] = q
	}
	return nil
}

// loopEven serves all four signed operations: a constant operand is a slice that
// repeats it, and the extra load hides behind the division.
//
//go:noinline
func loopEven(dst, a, b, d []int64) error {
	dst, b, d = dst[:len(a)], b[:len(a)], d[:len(a)]
	for i, x := range a {
		div := magnitude(d[i])
		hi, lo := bits.Mul64(magnitude(x), magnitude(b[i]))
		if div == 0 || !evenFits(hi, lo, div) {
			return errLoop
		}
		dst[i] = evenDiv(hi, lo, div, (x^b[i]^d[i])>>63)
	}
	return nil
}

//go:noinline
func loopDivide(dst, a []uint64, d uint64) error {
	dst = dst[:len(a)]
	for i, x := range a {
		dst[i] = x / d
	}
	return nil
}

// The compiler turns a division by a literal into a multiplication, which makes these the
// stronger peers of a plain division.

//go:noinline
func loopDivideLiteral(dst, a, _, _ []uint64) error {
	dst = dst[:len(a)]
	for i, x := range a {
		dst[i] = x / 1e9
	}
	return nil
}

//go:noinline
func loopDivideLiteralEven(dst, a, _, _ []int64) error {
	const d = 1e9
	dst = dst[:len(a)]
	for i, x := range a {
		q, rem := magnitude(x)/d, magnitude(x)%d
		_, up := bits.Sub64(d/2, rem+q&1, 0)
		dst[i] = int64(q+up) ^ x>>63 - x>>63
	}
	return nil
}

func floorSqrt(x uint64) uint64 {
	s := min(uint64(math.Sqrt(float64(x))), 1<<32-1)
	if s*s > x {
		s--
	}
	return s
}

//go:noinline
func loopSqrt(dst, a []uint64) error {
	dst = dst[:len(a)]
	for i, x := range a {
		dst[i] = floorSqrt(x)
	}
	return nil
}

//go:noinline
func loopSqrtEven(dst, a []int64) error {
	dst = dst[:len(a)]
	for i, x := range a {
		if x < 0 {
			return errLoop
		}
		s := int64(floorSqrt(uint64(x)))
		dst[i] = s - (s-(x-s*s))>>63
	}
	return nil
}

//go:noinline
func loopAdd(dst, a, b []uint64) error {
	dst, b = dst[:len(a)], b[:len(a)]
	for i, x := range a {
		sum := x + b[i]
		if sum < x {
			return errLoop
		}
		dst[i] = sum
	}
	return nil
}

//go:noinline
func loopAddInt(dst, a, b []int64) error {
	dst, b = dst[:len(a)], b[:len(a)]
	for i, x := range a {
		sum := x + b[i]
		if (sum^x)&(sum^b[i]) < 0 {
			return errLoop
		}
		dst[i] = sum
	}
	return nil
}

//go:noinline
func loopSub(dst, a, b []uint64) error {
	dst, b = dst[:len(a)], b[:len(a)]
	for i, x := range a {
		if x < b[i] {
			return errLoop
		}
		dst[i] = x - b[i]
	}
	return nil
}

//go:noinline
func loopSubInt(dst, a, b []int64) error {
	dst, b = dst[:len(a)], b[:len(a)]
	for i, x := range a {
		diff := x - b[i]
		if (x^b[i])&(x^diff) < 0 {
			return errLoop
		}
		dst[i] = diff
	}
	return nil
}
