//go:build race

package block

// NoteRead tells the race detector of a caller's memory that assembly will read. It cannot
// see into assembly, but does see a copy. What assembly writes here is never shared.
func NoteRead[T any](s []T) {
	var scratch [Rows]T
	copy(scratch[:], s)
}
