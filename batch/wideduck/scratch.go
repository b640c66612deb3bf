package main

import (
	"unsafe"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/wide"
)

// A scratch is memory that one call after another uses, so that the collector seldom has to run
// inside the host. It points to nothing of DuckDB's.
type scratch struct {
	words    []uint64
	borrowed int       // how many of them are in use
	counting selection // 0, 1, 2, …
}

// plain are the types that a scratch can hold: they have no pointers, and need no more
// alignment than a word.
type plain interface {
	byte | uint32 | int64 | uint64 | fixed.Scale | wide.Int128 | wide.Uint128 | wide.Int256 | wide.Uint256
}

// borrow returns n elements, which may hold anything. n is not zero.
func borrow[T plain](s *scratch, n int) []T {
	var element T
	from := s.borrowed
	s.borrowed += (n*int(unsafe.Sizeof(element)) + 7) / 8
	if s.borrowed > len(s.words) {
		s.words = make([]uint64, 2*s.borrowed) // earlier borrowers keep the old array
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&s.words[from])), n)
}

// giveBack frees all that was borrowed since s.borrowed had this value.
func (s *scratch) giveBack(borrowed int) { s.borrowed = borrowed }

func (s *scratch) reset() { s.giveBack(0) }

func (s *scratch) everyRow(n int) selection {
	for len(s.counting) < n {
		s.counting = append(s.counting, uint32(len(s.counting)))
	}
	return s.counting[:n]
}
