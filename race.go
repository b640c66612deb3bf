//go:build race

package widemath

// The race detector cannot see into assembly, so what that may touch is also copied,
// which it does see. (runtime.RaceReadRange would move the slices to the heap.)

func raceRead[T element](s []T) {
	var scratch [256]T
	for len(s) > 0 {
		s = s[copy(scratch[:], s):]
	}
}

func raceWrite[T element](s []T) { copy(s, s[:len(s):len(s)]) }
