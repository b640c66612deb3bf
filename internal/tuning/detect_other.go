//go:build !amd64 || purego

package tuning

import "runtime"

// Only on amd64 is bits.Div64 one instruction.
func detect() CPU { return CPU{SlowDivider: runtime.GOARCH != "amd64"} }
