//go:build !purego

package wide

import "github.com/widemath/widemath/internal/isa"

func divideLong(n *uint512, div *divisor) {
	if !isa.Wide() || !divideLongAsm(n, div) {
		divideLongGeneric(n, div)
	}
}

// divideLongAsm gives up, with n unchanged, at equal top words and at an add-back.
// Each comes about once in 2⁶³ random digits.
//
//go:noescape
func divideLongAsm(n *uint512, div *divisor) (done bool)
