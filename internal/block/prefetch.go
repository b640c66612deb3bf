package block

import (
	"unsafe"

	"github.com/widemath/widemath/internal/isa"
)

// A Stream is a slice that a call goes through from end to end.
type Stream struct {
	first unsafe.Pointer
	size  int // of an element
}

// StreamOf returns the Stream of s.
func StreamOf[T any](s []T) Stream {
	return Stream{first: unsafe.Pointer(unsafe.SliceData(s)), size: int(unsafe.Sizeof(s[0]))}
}

// Prefetch starts to bring n > 0 rows of each stream into the cache, where the backend
// can. The rows must exist. It has no other effect, and so no generic twin.
func Prefetch(streams []Stream, from, n int) {
	const line = 64
	asm := backends[isa.Current()]
	if asm == nil {
		return
	}
	for _, s := range streams {
		asm.prefetch(unsafe.Add(s.first, from*s.size), (n*s.size+line-1)/line)
	}
}
