//go:build purego || !amd64

package wide

import "github.com/widemath/widemath/internal/tail"

// Only amd64 has a whole mul-div in assembly. Here its call is compiled away.

func hasMulDivAsm() bool                                         { return false }
func mulDivAsm(_, _, _ Uint256) (q Uint256, t tail.Tail, _ bool) { return q, t, false }
