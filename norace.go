//go:build !race

package widemath

func raceRead[T element]([]T)  {}
func raceWrite[T element]([]T) {}
