// Package tally lets a test see which code did the work of a public call. Every tier gives
// the same bits, so results alone cannot show that a fast one has stopped running.
package tally

// A Kind is a sort of work that is counted.
type Kind uint8

// Each element counts as one of the first three. The others count some elements again.
const (
	Vector   Kind = iota // by a vector routine
	Scalar               // by a scalar routine, in Go or assembly
	Checked              // by the definition, one call for each element
	Assembly             // by a scalar routine in assembly
	Streamed             // by a vector routine that stores past the caches
	Narrowed             // 128-bit elements, by the 64-bit routines

	// The rows of a formula that leave their block.
	Again // for a second pass
	Alone // for math/big
	kinds
)

// Counts holds a number of elements for each Kind.
type Counts [kinds]int

// active is nil outside [Of], so that counting costs one predicted branch a call.
var active *Counts

// Add counts n elements.
func Add(kind Kind, n int) {
	if active != nil {
		active[kind] += n
	}
}

// Of returns what f counts. Nothing else may use the library meanwhile.
func Of(f func()) Counts {
	active = new(Counts)
	defer func() { active = nil }()
	f()
	return *active
}
