//go:build race

package widemath

import (
	"runtime"
	"unsafe"
)

// The race detector cannot see into assembly, so it is told what was touched.

func raceRead(s []uint64) {
	if len(s) > 0 {
		runtime.RaceReadRange(unsafe.Pointer(&s[0]), 8*len(s))
	}
}

func raceWrite(s []uint64) {
	if len(s) > 0 {
		runtime.RaceWriteRange(unsafe.Pointer(&s[0]), 8*len(s))
	}
}

func raceDone(j *job, from, to int) {
	if from < to {
		raceRead(span(j.a, from, to))
		raceRead(span(j.b, from, to))
		raceRead(span(j.d, from, to))
		raceWrite(span(j.dst, from, to))
	}
}
