package block

import "math/bits"

// A Mask is a set of a block's rows: row i is bit i%64 of word i/64.
type Mask [Rows / 64]uint64

// First returns the set of the first n rows.
func First(n int) (m Mask) {
	for i := 0; 64*i < n; i++ {
		m[i] = 1<<uint(n-64*i) - 1 // a shift of 64 or more gives 0
	}
	return m
}

// Add puts row i in the set.
func (m *Mask) Add(i int) { m[i>>6] |= 1 << (i & 63) }

// Lowest returns the first row in the set, or [Rows] if it is empty.
func (m *Mask) Lowest() int {
	for i, word := range m {
		if word != 0 {
			return 64*i + bits.TrailingZeros64(word)
		}
	}
	return Rows
}

// Has reports whether row i is in the set.
func (m *Mask) Has(i int) bool { return m[i>>6]>>(i&63)&1 != 0 }

// Include adds the rows of other.
func (m *Mask) Include(other *Mask) {
	for i := range m {
		m[i] |= other[i]
	}
}

// Exclude takes out the rows of other.
func (m *Mask) Exclude(other *Mask) {
	for i := range m {
		m[i] &^= other[i]
	}
}

// Keep takes out all but the rows of other.
func (m *Mask) Keep(other *Mask) {
	for i := range m {
		m[i] &= other[i]
	}
}

// Flip takes out the rows of other that the set has, and adds those that it lacks.
func (m *Mask) Flip(other *Mask) {
	for i := range m {
		m[i] ^= other[i]
	}
}

// Choose makes m the set that agrees with a on the rows of first, and with b on the others.
func (m *Mask) Choose(first, a, b *Mask) {
	for i := range m {
		m[i] = a[i]&first[i] | b[i]&^first[i]
	}
}

// Empty reports whether the set has no row.
func (m *Mask) Empty() bool {
	var union uint64
	for i := 0; i < len(m); i += 4 {
		union |= m[i] | m[i+1] | m[i+2] | m[i+3]
	}
	return union == 0
}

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

// rowsOf returns the elements that one word of a mask stands for. A loop that keeps the word
// in a variable is several times quicker than one that calls Add or Has.
func rowsOf[T any](s []T, word int) []T { return s[64*word : min(64*word+64, len(s))] }

// oneIf compiles to no branch, which on real data would be a coin toss.
func oneIf(holds bool) uint64 {
	if holds {
		return 1
	}
	return 0
}
