package fixed

import (
	"flag"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/wide"
)

var rounds = flag.Int("rounds", 1500, "inputs for each seeded test")

// eachType runs the six instances of a test.
func eachType(t *testing.T, instances ...func(*testing.T)) {
	for i, f := range instances {
		t.Run(oracle.Types[i].String(), f)
	}
}

func typeOf[T Integer]() oracle.Type {
	name := strings.ToLower(fmt.Sprintf("%T", *new(T)))
	return oracle.Type{Bits: 8 * int(size[T]()), Signed: !strings.Contains(name, "uint")}
}

func from[T Integer](x oracle.Decimal) Decimal[T] {
	units, err := wide.FromBig[T](x.Units)
	if err != nil {
		panic(err)
	}
	return Decimal[T]{units, Scale(x.Scale)}
}

func unitsOf[T Integer](x Decimal[T]) *big.Int {
	z, _ := new(big.Int).SetString(fmt.Sprint(x.Units()), 10)
	return z
}

// expect returns what holds a result to the oracle's units at a scale.
func expect[T Integer](t testing.TB, want oracle.Result, scale int, call string, args ...fmt.Stringer) func(Decimal[T], error) {
	if want.Err != nil {
		scale = 0
	}
	return func(got Decimal[T], err error) {
		text := oracle.Decimal{Units: want.Value, Scale: scale}.String()
		if !want.Is(unitsOf(got), err) || int(got.Scale()) != scale || got.String() != text {
			t.Helper()
			t.Fatalf("%T %s%v = %v, %v, want %s, %v", got.units, call, args, got, err, text, want.Err)
		}
	}
}
