//go:build purego || !(amd64 || arm64)

package wide

func divideLong(n *uint512, div *divisor) { divideLongGeneric(n, div) }
