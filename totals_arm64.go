//go:build !purego

package widemath

import (
	"unsafe"

	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tally"
)

// Each function here does a prefix of n elements and returns its length, which is a multiple
// of the routine's step.
const wordsNEON, productsARM64 = 8, 2

func sumWords(sums *wordSums, a unsafe.Pointer, n int, flipEven, flipOdd uint64) (done int) {
	if isa.Current() == isa.NEON && n >= wordsNEON {
		done = n - n%wordsNEON
		sumNEON(sums, a, done, flipEven, flipOdd)
	}
	return done
}

func dotPrefix(a, b unsafe.Pointer, n int, signed bool) (done int, lo, hi, top uint64) {
	if isa.Current() == isa.NEON && n >= productsARM64 {
		done = n - n%productsARM64
		lo, hi, top = dotARM64(a, b, done, signed)
		tally.Add(tally.Assembly, done)
	}
	return done, lo, hi, top
}

func mulWidePrefix(dst, a, b unsafe.Pointer, n int, signed bool) (done int) {
	if isa.Current() == isa.NEON && n >= productsARM64 {
		done = n - n%productsARM64
		mulWideARM64(dst, a, b, done, signed)
		tally.Add(tally.Assembly, done)
	}
	return done
}

//go:noescape
func sumNEON(sums *wordSums, a unsafe.Pointer, n int, flipEven, flipOdd uint64)

//go:noescape
func dotARM64(a, b unsafe.Pointer, n int, signed bool) (lo, hi, top uint64)

//go:noescape
func mulWideARM64(dst, a, b unsafe.Pointer, n int, signed bool)
