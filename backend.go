package widemath

import "github.com/widemath/widemath/internal/isa"

// Backend returns the name of the backend in use: "avx512", "avx2", "neon" or
// "generic". At start-up that is the one that WIDEMATH_BACKEND names if it can
// run, and otherwise the best that can.
func Backend() string { return isa.Current().String() }

// Backends returns the names of the backends that this CPU and build can run,
// best first. The last is always "generic".
func Backends() []string {
	var names []string
	for _, b := range isa.Available() {
		names = append(names, b.String())
	}
	return names
}

// SetBackend chooses the backend for the whole process, and refuses one that is
// not in [Backends]. It is safe to call at any time, as results do not depend on
// the backend.
func SetBackend(name string) error { return isa.Set(name) }
