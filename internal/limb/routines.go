package limb

import (
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/wide"
)

type int128 = wide.Int128

// Routines are one backend's loops. The twin of each, whose name it has, says what it does.
// They take whole turns of rows, as those of package block do.
type Routines struct {
	inFloats bool // whether a plane's words are the bits of floats

	// Each is named for the words that it takes, and the limbs that it gives.
	split1To1, split1To2, split2To2, split2To3, split4To6 splitter

	sum     func(approx []float64, program []instruction, scale float64)
	digit   func(dst []int64, rest, inverse []float64, scale, offset, multiplier float64)
	decide  func(dst, boundary []int64, rest, inverse, numerator []float64, positive, negative float64)
	join64  func(dst, low, high []int64)
	join128 func(dst []int128, low, middle, high []int64)
}

type splitter func(approx []float64, dst *int64, stride int, src *int64, signed int64)

var generic = Routines{
	split1To1: split1To1, split1To2: split1To2, split2To2: split2To2, split2To3: split2To3, split4To6: split4To6,
	sum: sum, digit: digit, decide: decide, join64: join64, join128: join128,
}

var tables = func() (all [isa.AVX512 + 1]Routines) {
	for b := range all {
		r := &all[b]
		*r = generic
		r.inFloats = r.useAssembly(isa.Backend(b))
	}
	return all
}()
