//go:build race

package widemath

// The race detector cannot see into assembly, so what that touches is also copied,
// which it does see. (runtime.RaceReadRange would move the slices to the heap.)

func raceRead(s []uint64) {
	var scratch [256]uint64
	for len(s) > 0 {
		s = s[copy(scratch[:], s):]
	}
}

func raceWrite(s []uint64) { copy(s, s[:len(s):len(s)]) }

func raceDone(j *job, from, to int) {
	if from < to {
		raceRead(span(j.a, from, to))
		raceRead(span(j.b, from, to))
		raceRead(span(j.d, from, to))
		raceWrite(span(j.dst, from, to))
	}
}
