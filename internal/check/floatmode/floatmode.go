// Package floatmode runs a test under each rounding mode of the floating-point unit.
//
// Go assumes rounding to nearest and never sets it. But a C or C++ program that embeds
// Go may have called fesetround, and its threads keep that mode when they call us.
package floatmode

import "runtime"

// A Mode is a rounding direction of IEEE 754.
type Mode uint8

// The modes, numbered as x86 numbers them.
const (
	Nearest Mode = iota
	Downward
	Upward
	TowardZero
)

// String returns the mode's name.
func (m Mode) String() string {
	return [...]string{"to nearest", "downward", "upward", "toward zero"}[m]
}

// Each sets every mode in turn on the calling goroutine's thread, and then restores
// Nearest. Other goroutines, subtests among them, do not see the mode. On CPUs other
// than amd64 and arm64 it yields Nearest alone.
func Each(yield func(Mode) bool) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer set(Nearest)
	for mode := Nearest; mode <= lastMode; mode++ {
		set(mode)
		if !yield(mode) {
			return
		}
	}
}
