//go:build !purego && (amd64 || arm64)

package wide

import "github.com/widemath/widemath/internal/isa"

func (n *uint512) multiply() {
	if isa.Wide() {
		multiplyAsm(n)
	} else {
		multiplyGeneric(n)
	}
}

func (n *uint512) divideLong(div *divisor) {
	if !isa.Wide() || !divideLongAsm(n, div) {
		divideLongGeneric(n, div)
	}
}

//go:noescape
func multiplyAsm(n *uint512)

// divideLongAsm gives up, with n unchanged, at equal top words and at an add-back.
// Each comes about once in 2⁶³ random digits.
//
//go:noescape
func divideLongAsm(n *uint512, div *divisor) (done bool)
