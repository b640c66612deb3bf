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
	for _, in := range [...][]uint64{j.a, j.b, j.d} {
		if in != nil {
			raceRead(in[from:to])
		}
	}
	raceWrite(j.dst[from:to])
}
