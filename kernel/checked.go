package kernel

import "math/bits"

// Add returns a + b, or [ErrOverflow].
func Add(a, b uint64) (uint64, error) {
	if a+b < a {
		return 0, ErrOverflow
	}
	return a + b, nil
}

// Sub returns a − b, or [ErrOverflow] if that is below zero.
func Sub(a, b uint64) (uint64, error) {
	if a < b {
		return 0, ErrOverflow
	}
	return a - b, nil
}

// Mul returns a·b, or [ErrOverflow].
func Mul(a, b uint64) (uint64, error) {
	hi, lo := bits.Mul64(a, b)
	if hi != 0 {
		return 0, ErrOverflow
	}
	return lo, nil
}

// AddInt returns a + b, or [ErrOverflow].
func AddInt(a, b int64) (int64, error) {
	sum := a + b
	if (sum^a)&(sum^b) < 0 { // the sum's sign differs from that of both terms
		return 0, ErrOverflow
	}
	return sum, nil
}

// SubInt returns a − b, or [ErrOverflow].
func SubInt(a, b int64) (int64, error) {
	diff := a - b
	if (a^b)&(a^diff) < 0 { // a = diff + b, as in AddInt
		return 0, ErrOverflow
	}
	return diff, nil
}

// MulInt returns a·b, or [ErrOverflow].
func MulInt(a, b int64) (int64, error) {
	hi, lo := MulWideInt(a, b)
	if hi != int64(lo)>>63 {
		return 0, ErrOverflow
	}
	return int64(lo), nil
}

// MulWide returns the whole product: a·b = hi·2⁶⁴ + lo.
func MulWide(a, b uint64) (hi, lo uint64) {
	return bits.Mul64(a, b)
}

// MulWideInt returns the whole signed product: a·b = hi·2⁶⁴ + lo.
func MulWideInt(a, b int64) (hi int64, lo uint64) {
	// Read as unsigned, a negative factor is 2⁶⁴ too large, which adds the other
	// factor to the high word.
	h, lo := bits.Mul64(uint64(a), uint64(b))
	return int64(h) - a>>63&b - b>>63&a, lo
}
