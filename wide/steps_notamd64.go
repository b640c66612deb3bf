//go:build purego || !amd64

package wide

import "github.com/widemath/widemath/internal/tail"

// Only amd64 has these routines. Here their calls are compiled away.

func hasMULX() bool                                                         { return false }
func multiplyAsm(_, _ Uint256) (hi, lo Uint256)                             { return }
func mulDivAsm(_, _, _ Uint256, _ bool) (q Uint256, t tail.Tail, done bool) { return }
