package wide

import "math/bits"

// shifted returns the high word of hi:lo << n, for n < 64.
func shifted(hi, lo uint64, n uint) uint64 { return hi<<(n&63) | lo>>1>>(^n&63) }

// unshifted returns the low word of hi:lo >> n, for n < 64.
func unshifted(hi, lo uint64, n uint) uint64 { return lo>>(n&63) | hi<<1<<(^n&63) }

// unshift is Rsh for n < 64.
func (x Uint128) unshift(n uint) Uint128 { return Uint128{unshifted(x.Hi, x.Lo, n), x.Hi >> (n & 63)} }

// WrappingLsh returns x·2ⁿ modulo 2^128, like Go's <<.
func (x Uint128) WrappingLsh(n uint) Uint128 {
	if n >= 64 {
		return Uint128{Hi: x.Lo << (n - 64)}
	}
	return Uint128{x.Lo << n, shifted(x.Hi, x.Lo, n)}
}

// Rsh returns ⌊x/2ⁿ⌋, like Go's >>.
func (x Uint128) Rsh(n uint) Uint128 {
	if n >= 64 {
		return Uint128{Lo: x.Hi >> (n - 64)}
	}
	return x.unshift(n)
}

// WrappingLsh returns x·2ⁿ modulo 2^256, like Go's <<.
func (x Uint256) WrappingLsh(n uint) Uint256 {
	for n = min(n, 256); n >= 64; n -= 64 {
		x = Uint256{0, x.W0, x.W1, x.W2}
	}
	return Uint256{x.W0 << n, shifted(x.W1, x.W0, n), shifted(x.W2, x.W1, n), shifted(x.W3, x.W2, n)}
}

// Rsh returns ⌊x/2ⁿ⌋, like Go's >>.
func (x Uint256) Rsh(n uint) Uint256 {
	for n = min(n, 256); n >= 64; n -= 64 {
		x = Uint256{x.W1, x.W2, x.W3, 0}
	}
	return Uint256{unshifted(x.W1, x.W0, n), unshifted(x.W2, x.W1, n), unshifted(x.W3, x.W2, n), x.W3 >> n}
}

// BitLen returns the number of bits in x, which is 0 for 0.
func (x Uint128) BitLen() int {
	if x.Hi != 0 {
		return 64 + bits.Len64(x.Hi)
	}
	return bits.Len64(x.Lo)
}

// BitLen returns the number of bits in x, which is 0 for 0.
func (x Uint256) BitLen() int {
	if x.W2|x.W3 != 0 {
		return 128 + x.high().BitLen()
	}
	return x.low().BitLen()
}
