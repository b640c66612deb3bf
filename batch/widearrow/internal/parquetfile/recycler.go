package parquetfile

import (
	"math/bits"
	"sync"
	"unsafe"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/memory"
)

// A recycler is an Arrow allocator that hands out freed memory again. Arrow's reader takes
// new buffers of a page's size for each column of each row group. Left to the collector,
// those keep it running all the time, which slows every store of a pointer too.
//
// The memory is not cleared. The reader fills a buffer before it reads it, which a test
// checks with an allocator of garbage.
type recycler struct {
	free [bits.UintSize]sync.Pool // free[k] has *[]byte of capacity 2^k
}

// Allocator has the memory of every file that is read. Tests wrap it to check for leaks.
var Allocator memory.Allocator = new(recycler)

// minBlock is Arrow's alignment. Go aligns a block whose size is a power of two to that size, up to a page.
const minBlock = 64

// class returns the least k for which a block of 2^k bytes serves.
func class(size int) int { return bits.Len(uint(max(size, minBlock) - 1)) }

func (r *recycler) Allocate(size int) []byte {
	k := class(size)
	block, found := r.free[k].Get().(*[]byte)
	if !found {
		return make([]byte, size, 1<<k)
	}
	return (*block)[:size]
}

func (r *recycler) Reallocate(size int, old []byte) []byte {
	if size <= cap(old) {
		return old[:size]
	}
	b := r.Allocate(size)
	copy(b, old)
	r.Free(old)
	return b
}

func (r *recycler) Free(b []byte) {
	k := class(cap(b))
	if cap(b) == 1<<k {
		r.free[k].Put(&b)
	}
}

// A scratch is a slice whose memory is from Allocator.
type scratch[T arrow.FixedWidthType] struct{ block []byte }

// sized returns the slice with the length n. It keeps its contents, and the rest is garbage.
func (s *scratch[T]) sized(n int) []T {
	var element T
	size := n * int(unsafe.Sizeof(element))
	if s.block == nil {
		s.block = Allocator.Allocate(max(size, minBlock))
	} else if size > len(s.block) {
		s.block = Allocator.Reallocate(size, s.block)
	}
	return arrow.GetData[T](s.block[:size])
}

func (s *scratch[T]) free() {
	if s.block != nil {
		Allocator.Free(s.block)
		s.block = nil
	}
}
