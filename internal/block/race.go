//go:build race

package block

// The race detector cannot see into assembly, so what that reads is also copied, which it
// does see. What assembly writes here is never shared.
func raceRead[T any](s []T) {
	var scratch [Rows]T
	copy(scratch[:], s)
}
