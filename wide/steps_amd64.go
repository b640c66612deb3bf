//go:build !purego

package wide

import (
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tail"
)

// A whole mul-div is one routine here, as compiled Go has too few registers to keep
// the steps together. Long division alone gains too little from assembly.
func hasMULX() bool { return isa.Wide() }

func divideLong(n *uint512, div *divisor) { divideLongGeneric(n, div) }

//go:noescape
func multiplyAsm(x, y Uint256) (hi, lo Uint256)

// mulDivAsm needs d ≥ 2¹²⁸. Beyond an overflow, it gives up at equal top words
// and at an add-back. Each comes about once in 2⁶³ random digits. Unless wantTail is
// set, t is None.
//
//go:noescape
func mulDivAsm(x, y, d Uint256, wantTail bool) (q Uint256, t tail.Tail, done bool)
