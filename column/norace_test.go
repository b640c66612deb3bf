//go:build !race

package column_test

const raceDetector = false
