package fixed

import (
	"cmp"
	"unsafe"

	"github.com/widemath/widemath/internal/inline"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// These helpers tell the six types apart. Their sizes are known when a method is
// compiled, so only the test of signedness is left to run time.

func size[T Integer]() uintptr { return unsafe.Sizeof(*new(T)) }

func is[U, T Integer]() bool {
	_, same := any((*T)(nil)).(*U)
	return same
}

func signed[T Integer]() bool {
	switch unsafe.Sizeof(*new(T)) {
	case 8:
		return is[int64, T]()
	case 16:
		return is[wide.Int128, T]()
	}
	return is[wide.Int256, T]()
}

// at views x as another type, in place. A copy of 256 bits would be read in pieces
// wider than those just written, which stalls.
func at[U, T Integer](x *T) *U { return (*U)(unsafe.Pointer(x)) }

// as reads x as another type of its size.
func as[U, T Integer](x T) U { return *at[U](&x) }

// back returns a result as the T that it is.
func back[T, U Integer](x U, err error) (T, error) { return *(*T)(unsafe.Pointer(&x)), err }

// powers holds every power of ten that fits 256 bits.
var powers = func() (all [78]wide.Uint256) {
	for k := range all {
		all[k], _ = wide.Pow10[wide.Uint256](k)
	}
	return all
}()

// holdsPower reports whether 10^k is an integer of T's size, signed or not.
func holdsPower[T Integer](k int) bool { return uint(k) <= uint(unsafe.Sizeof(*new(T))*8-1)*3/10 }

// power returns 10^k, given holdsPower. Words lie least significant first.
func power[T Integer](k int) *T { return at[T](&powers[k]) }

// split returns the magnitude and the sign of x.
func split[T Integer](x T) (abs wide.Uint256, negative bool) {
	switch isSigned := signed[T](); {
	case size[T]() == 8 && isSigned:
		v := *at[int64](&x)
		return wide.Uint256{W0: uint64(max(v, -v))}, v < 0
	case size[T]() == 8:
		return wide.Uint256{W0: *at[uint64](&x)}, false
	case size[T]() == 16:
		m := *at[wide.Uint128](&x)
		if v := *at[wide.Int128](&x); isSigned {
			m, negative = v.Magnitude(), v.Hi < 0
		}
		return wide.Uint256{W0: m.Lo, W1: m.Hi}, negative
	case isSigned:
		v := *at[wide.Int256](&x)
		return v.Magnitude(), v.W3 < 0
	}
	return *at[wide.Uint256](&x), false
}

// join is the inverse of split, if T holds the value. −0 is 0.
func join[T Integer](abs wide.Uint256, negative bool) (x T, ok bool) {
	spare := 8*int(size[T]()) - abs.BitLen()
	if negative = negative && !abs.IsZero(); negative {
		abs = wide.Uint256{}.WrappingSub(abs)
	}
	words := abs.Words()
	readsNegative := signed[T]() && words[size[T]()/8-1]>>63 != 0
	return *(*T)(unsafe.Pointer(&words)), spare >= 0 && readsNegative == negative
}

// cmpInt64 is cmp.Compare with no branch, as the outcome is often a coin toss.
func cmpInt64(x, y int64) int {
	var above, below int
	if x > y {
		above = 1
	}
	if x < y {
		below = 1
	}
	return above - below
}

func compare[T Integer](x, y T) int {
	switch isSigned := signed[T](); {
	case size[T]() == 8 && isSigned:
		return cmpInt64(*at[int64](&x), *at[int64](&y))
	case size[T]() == 8:
		return cmp.Compare(*at[uint64](&x), *at[uint64](&y))
	case size[T]() == 16 && isSigned:
		return at[wide.Int128](&x).Cmp(*at[wide.Int128](&y))
	case size[T]() == 16:
		return at[wide.Uint128](&x).Cmp(*at[wide.Uint128](&y))
	case isSigned:
		return at[wide.Int256](&x).Cmp(*at[wide.Int256](&y))
	}
	return at[wide.Uint256](&x).Cmp(*at[wide.Uint256](&y))
}

func add[T Integer](x, y T) (T, error) {
	switch isSigned := signed[T](); {
	case size[T]() == 8 && isSigned:
		return back[T](kernel.AddInt(*at[int64](&x), *at[int64](&y)))
	case size[T]() == 8:
		return back[T](kernel.Add(*at[uint64](&x), *at[uint64](&y)))
	case size[T]() == 16 && isSigned:
		return back[T](at[wide.Int128](&x).Add(*at[wide.Int128](&y)))
	case size[T]() == 16:
		return back[T](at[wide.Uint128](&x).Add(*at[wide.Uint128](&y)))
	case isSigned:
		return back[T](at[wide.Int256](&x).Add(*at[wide.Int256](&y)))
	}
	return back[T](at[wide.Uint256](&x).Add(*at[wide.Uint256](&y)))
}

func sub[T Integer](x, y T) (T, error) {
	switch isSigned := signed[T](); {
	case size[T]() == 8 && isSigned:
		return back[T](kernel.SubInt(*at[int64](&x), *at[int64](&y)))
	case size[T]() == 8:
		return back[T](kernel.Sub(*at[uint64](&x), *at[uint64](&y)))
	case size[T]() == 16 && isSigned:
		return back[T](at[wide.Int128](&x).Sub(*at[wide.Int128](&y)))
	case size[T]() == 16:
		return back[T](at[wide.Uint128](&x).Sub(*at[wide.Uint128](&y)))
	case isSigned:
		return back[T](at[wide.Int256](&x).Sub(*at[wide.Int256](&y)))
	}
	return back[T](at[wide.Uint256](&x).Sub(*at[wide.Uint256](&y)))
}

func mul[T Integer](x, y T) (T, error) {
	switch isSigned := signed[T](); {
	case size[T]() == 8 && isSigned:
		return back[T](kernel.MulInt(*at[int64](&x), *at[int64](&y)))
	case size[T]() == 8:
		return back[T](kernel.Mul(*at[uint64](&x), *at[uint64](&y)))
	case size[T]() == 16 && isSigned:
		return back[T](at[wide.Int128](&x).Mul(*at[wide.Int128](&y)))
	case size[T]() == 16:
		return back[T](at[wide.Uint128](&x).Mul(*at[wide.Uint128](&y)))
	case isSigned:
		return back[T](at[wide.Int256](&x).Mul(*at[wide.Int256](&y)))
	}
	return back[T](at[wide.Uint256](&x).Mul(*at[wide.Uint256](&y)))
}

func mulDiv[T Integer](x, y, d T, r kernel.Rounding) (T, error) {
	switch isSigned := signed[T](); {
	case size[T]() == 8 && isSigned:
		return back[T](kernel.MulDivInt(*at[int64](&x), *at[int64](&y), *at[int64](&d), r))
	case size[T]() == 8:
		return back[T](kernel.MulDiv(*at[uint64](&x), *at[uint64](&y), *at[uint64](&d), r))
	case size[T]() == 16 && isSigned:
		return back[T](at[wide.Int128](&x).MulDiv(*at[wide.Int128](&y), *at[wide.Int128](&d), r))
	case size[T]() == 16:
		return back[T](at[wide.Uint128](&x).MulDiv(*at[wide.Uint128](&y), *at[wide.Uint128](&d), r))
	case isSigned:
		return back[T](at[wide.Int256](&x).MulDiv(*at[wide.Int256](&y), *at[wide.Int256](&d), r))
	}
	return back[T](at[wide.Uint256](&x).MulDiv(*at[wide.Uint256](&y), *at[wide.Uint256](&d), r))
}

// mulSqrt needs x, y ≥ 0. The root is no larger than the larger of them, so it fits.
func mulSqrt[T Integer](x, y T, r kernel.Rounding) (T, error) {
	switch size[T]() {
	case 8:
		hi, lo := kernel.MulWide(*at[uint64](&x), *at[uint64](&y))
		return back[T](kernel.SqrtWide(hi, lo, r))
	case 16:
		return back[T](at[wide.Uint128](&x).MulSqrt(*at[wide.Uint128](&y), r))
	}
	return back[T](at[wide.Uint256](&x).MulSqrt(*at[wide.Uint256](&y), r))
}

// fromSmall is join for a value that T is known to hold.
func fromSmall[T Integer](abs wide.Uint128, negative bool) T {
	return inline.Value(func() T {
		if negative {
			abs = wide.Uint128{}.WrappingSub(abs)
		}
		switch sign := uint64(int64(abs.Hi) >> 63); size[T]() {
		case 8:
			return as[T](abs.Lo)
		case 16:
			return as[T](abs)
		default:
			return as[T](wide.Uint256{W0: abs.Lo, W1: abs.Hi, W2: sign, W3: sign})
		}
	})
}
