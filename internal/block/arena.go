package block

import "unsafe"

// An Arena hands out a block's working memory, and takes it all back at once.
type Arena struct {
	memory []int64
	used   int // words of memory
	taken  int // bytes since the last Reset, in any memory
}

// Memory is handed out in cache lines.
const lineWords = 8

// Take returns n > 0 elements of any value. T must hold no pointer.
func Take[T any](a *Arena, n int) []T {
	// One more line keeps equal rows of two columns out of the same set of the cache.
	size := Stride((n*int(unsafe.Sizeof(*new(T))) + 7) / 8)
	if a.used+size > len(a.memory) {
		a.grow(size)
	}
	first := &a.memory[a.used]
	a.used += size
	a.taken += 8 * size
	return unsafe.Slice((*T)(unsafe.Pointer(first)), n)
}

// Stride returns how many words Take sets aside for so many.
func Stride(words int) int { return (words+lineWords-1)&^(lineWords-1) + lineWords }

// grow moves to new memory. What is in use keeps the old alive.
func (a *Arena) grow(size int) {
	const least = 8 << 10 // the allocator aligns this much to a page
	a.memory, a.used = make([]int64, max(2*len(a.memory)+size, least)), 0
}

// Mask returns an empty set.
func (a *Arena) Mask() *Mask {
	m := &Take[Mask](a, 1)[0]
	*m = Mask{}
	return m
}

// Taken returns the bytes that were handed out since the last Reset.
func (a *Arena) Taken() int { return a.taken }

// Reset takes back all that was handed out.
func (a *Arena) Reset() { a.used, a.taken = 0, 0 }

// As views a slice as n elements of another type, in the same memory.
func As[To, From any](s []From, n int) []To {
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(s))), n)
}

// From views the memory that starts at a word as n elements.
func From[T any](first *int64, n int) []T { return unsafe.Slice((*T)(unsafe.Pointer(first)), n) }

// Columns of one value, which nothing may write to. The heap aligns them to cache lines.
var (
	Zeros     = filled[int64](0)
	Zeros128  = filled(int128{})
	Ones      = filled[int64](1)
	FloatOnes = filled[float64](1)
)

// filled returns a column of x. Inlined, the column could become static data, which is not
// aligned to cache lines.
//
//go:noinline
func filled[T any](x T) *[Rows]T {
	var column [Rows]T
	Fill(column[:], x)
	return &column
}

// Fill sets every element of s, which is not empty, to x.
func Fill[T any](s []T, x T) {
	s[0] = x
	for done := 1; done < len(s); done *= 2 {
		copy(s[done:], s[:done])
	}
}
