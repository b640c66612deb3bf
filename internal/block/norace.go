//go:build !race

package block

func raceRead[T any]([]T) {}
