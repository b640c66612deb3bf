// Package block holds the loops that package column runs on one block of rows, around
// the slice kernels: vector routines where they pay, each with a generic twin.
//
// The slices of a call are equally long, and no longer than [Rows] unless a function
// says otherwise. That bounds the time for which assembly holds up the scheduler.
package block

import "math/bits"

// Rows is the most rows in a block. A formula's few working columns then stay in the
// first-level cache.
const Rows = 512

// A Mask is a set of a block's rows: row i is bit i%64 of word i/64.
type Mask [Rows / 64]uint64

// Add puts row i in the set.
func (m *Mask) Add(i int) { m[i>>6] |= 1 << (i & 63) }

// Has reports whether row i is in the set.
func (m *Mask) Has(i int) bool { return m[i>>6]>>(i&63)&1 != 0 }

// Include adds the rows of other.
func (m *Mask) Include(other *Mask) {
	for i, word := range other {
		m[i] |= word
	}
}

// Exclude takes out the rows of other.
func (m *Mask) Exclude(other *Mask) {
	for i, word := range other {
		m[i] &^= word
	}
}

// Empty reports whether the set has no row.
func (m *Mask) Empty() bool { return *m == Mask{} }

// Count returns the number of rows in the set.
func (m *Mask) Count() (n int) {
	for _, word := range m {
		n += bits.OnesCount64(word)
	}
	return n
}

// All yields the rows in order.
func (m *Mask) All(yield func(int) bool) {
	for i, word := range m {
		for ; word != 0; word &= word - 1 {
			if !yield(64*i + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}
