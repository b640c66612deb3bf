package fixed

import (
	"math/big"
	"strings"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/wide"
)

func TestTextOfEveryLength(t *testing.T) {
	eachType(t, testEveryLength[uint64], testEveryLength[int64], testEveryLength[wide.Uint128], testEveryLength[wide.Int128], testEveryLength[wide.Uint256], testEveryLength[wide.Int256])
}

// The way that text is written depends on its length, the scale and the count of words.
func testEveryLength[T Integer](t *testing.T) {
	typ, src := typeOf[T](), oracle.NewSource(14)
	for scale := range 22 {
		var edges []*big.Int
		for n := range 41 {
			power := oracle.Pow10(n)
			edges = append(edges, power, oracle.Rem(src.Bits(200), power).Value)
		}
		// The last has a whole part of 2⁶⁴.
		edges = append(edges, oracle.Pow2(63), oracle.Pow2(64), oracle.Pow2(128), oracle.Mul(oracle.Pow2(64), oracle.Pow10(scale)))
		for _, edge := range edges {
			for _, units := range []*big.Int{edge, oracle.Sub(edge, oracle.Int(1)), oracle.Neg(edge), oracle.Sub(oracle.Int(1), edge)} {
				if typ.Holds(units) {
					checkText[T](t, oracle.Decimal{Units: units, Scale: scale})
				}
			}
		}
	}
}

// checkText also requires that AppendText leaves the rest of its buffer alone.
func checkText[T Integer](t *testing.T, a oracle.Decimal) {
	x, want, spare := from[T](a), a.String(), strings.Repeat("#", 20)
	buf := []byte(spare + strings.Repeat("#", len(want)) + spare)
	appended, _ := x.AppendText(buf[:len(spare)])
	grown, _ := x.AppendText([]byte{'='})
	if x.String() != want || string(appended) != spare+want || string(buf) != spare+want+spare || string(grown) != "="+want {
		t.Fatalf("%T %s is written as %s, %s and %s, and leaves %s", x.units, want, x.String(), appended, grown, buf)
	}
}
