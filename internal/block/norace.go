//go:build !race

package block

// NoteRead does nothing without the race detector.
func NoteRead[T any]([]T) {}
