//go:build !linux && !darwin

package guarded

import "testing"

// Page skips the test, as this system has no guard pages here.
func Page(t testing.TB) []uint64 {
	t.Skip("guard pages need Linux or macOS")
	return nil
}
