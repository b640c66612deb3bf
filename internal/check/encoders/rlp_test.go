package encoders

import (
	"fmt"

	"github.com/ethereum/go-ethereum/rlp"
	"github.com/holiman/uint256"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/wide"
)

// Ethereum's form of an amount is one integer of units.
func Example_ethereumRLP() {
	type transfer struct{ Amount uint256.Int }
	amount := fixed.MustParseUint256[fixed.E18]("1.5")

	data := must(rlp.EncodeToBytes(transfer{Amount: amount.Units().Words()}))

	var read transfer
	err := rlp.DecodeBytes(data, &read)
	back := fixed.Uint256FromUnits[fixed.E18](wide.Uint256FromWords(read.Amount))
	fmt.Printf("%x %v %v\n", data, back, err)

	// On its own, an integer of package wide is a list of its words.
	fmt.Printf("%x\n", must(rlp.EncodeToBytes(amount.Units())))
	// Output:
	// c98814d1120d7b160000 1.500000000000000000 <nil>
	// cc8814d1120d7b160000808080
}
