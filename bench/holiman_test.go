package bench

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/holiman/uint256"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/wide"
)

// This test holds docs/holiman.md to the library itself, which only this module imports.

type quantity struct{ wide.Uint256 }

func (q quantity) MarshalJSON() ([]byte, error) { return fmt.Appendf(nil, `"%#x"`, q.Uint256), nil }

func TestPassageToHoliman(t *testing.T) {
	src := oracle.NewSource(16)
	for range 500 {
		value := src.Value(oracle.U256)
		theirs, our := uint256.MustFromBig(value), must(wide.FromBig[u256](value))
		if wide.Uint256FromWords(*theirs) != our || uint256.Int(our.Words()) != *theirs {
			t.Fatalf("%v has the words %v here, and %v there", value, our.Words(), [4]uint64(*theirs))
		}

		hex := must(json.Marshal(quantity{our}))
		if string(hex) != `"`+theirs.Hex()+`"` {
			t.Fatalf("%v in hex is %s", value, hex)
		}
		for _, data := range [][]byte{hex, must(json.Marshal(our)), must(json.Marshal(theirs)), []byte(value.String())} {
			var here quantity
			var there uint256.Int
			errHere, errThere := json.Unmarshal(data, &here), json.Unmarshal(data, &there)
			if errHere != nil || errThere != nil || here.Uint256 != our || there != *theirs {
				t.Fatalf("%s is %v, %v here, and %v, %v there", data, here, errHere, &there, errThere)
			}
		}
		if word, err := wide.ParseUint256(fmt.Sprintf("0x%064x", value)); err != nil || word != our {
			t.Fatalf("%v as a word of a log is %v, %v", value, word, err)
		}
	}
}
