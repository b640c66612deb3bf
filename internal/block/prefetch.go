package block

import "unsafe"

// A Stream is memory that a call goes through from end to end.
type Stream struct {
	First unsafe.Pointer
	Size  int // of an element
}

// StreamOf returns the Stream of s.
func StreamOf[T any](s []T) Stream {
	return Stream{First: unsafe.Pointer(unsafe.SliceData(s)), Size: int(unsafe.Sizeof(s[0]))}
}

// Prefetch starts to bring n > 0 rows of each stream into the cache, where the backend
// can. The rows must exist. It has no other effect, and so no generic twin.
func (r *Routines) Prefetch(streams []Stream, from, n int) {
	const line = 8 * lineWords
	if r.prefetch == nil {
		return
	}
	for _, s := range streams {
		r.prefetch((*byte)(unsafe.Add(s.First, from*s.Size)), (n*s.Size+line-1)/line)
	}
}
