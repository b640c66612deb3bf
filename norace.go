//go:build !race

package widemath

func raceRead([]uint64)       {}
func raceWrite([]uint64)      {}
func raceDone(*job, int, int) {}
