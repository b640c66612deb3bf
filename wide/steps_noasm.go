//go:build purego || !(amd64 || arm64)

package wide

func (n *uint512) multiply()               { multiplyGeneric(n) }
func (n *uint512) divideLong(div *divisor) { divideLongGeneric(n, div) }
