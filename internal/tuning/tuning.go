// Package tuning holds the choices that change speed but never results, and
// that feature bits do not reveal. Only tests assign to them.
package tuning

// Host describes the CPU that the program runs on.
var Host = detect()

// A CPU is what the tuning depends on.
type CPU struct {
	// Name is the CPU's brand, or empty if it is not known.
	Name string
	// SlowDivider is set where a 128-by-64-bit division costs more than a
	// floating-point estimate and its correction.
	SlowDivider bool
	// LastCache is the size in bytes of the outermost cache, or 0 if not known.
	LastCache int
}
