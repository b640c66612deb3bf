//go:build purego || !(amd64 || arm64)

package wide

func divideLong(n *uint512, div *divisor) { divideLongGeneric(n, div) }

// multiplyAsm is never reached, since the only backend here is the generic one.
func multiplyAsm(x, y Uint256) (hi, lo Uint256) { return multiplyGeneric(x, y) }
