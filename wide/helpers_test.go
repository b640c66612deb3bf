package wide

import (
	"database/sql/driver"
	"encoding"
	"encoding/json"
	"fmt"
	"math/big"
	"reflect"
	"testing"

	"github.com/widemath/widemath/internal/check/methods"
	"github.com/widemath/widemath/internal/check/oracle"
)

// wideType is what the four types share.
type wideType[T any] interface {
	Int128 | Uint128 | Int256 | Uint256
	fmt.Stringer
	driver.Valuer
	json.Marshaler
	encoding.TextMarshaler
	encoding.BinaryMarshaler

	methods.Wide[T]
	Sign() int
	IsZero() bool
	Big() *big.Int
	Float64() float64
}

// Values go in and out by their fields, so that no conversion under test is trusted.

func fields(v reflect.Value) (words []reflect.Value) {
	if v.Kind() != reflect.Struct {
		return []reflect.Value{v}
	}
	for i := range v.NumField() {
		words = append(words, v.Field(i))
	}
	return words
}

func typeOf[T Integer]() oracle.Type {
	words := fields(reflect.Zero(reflect.TypeFor[T]()))
	return oracle.Type{Bits: 64 * len(words), Signed: words[len(words)-1].CanInt()}
}

func from[T Integer](x *big.Int) (z T) {
	for i, w := range fields(reflect.ValueOf(&z).Elem()) {
		if word := oracle.ToWord[uint64](new(big.Int).Rsh(x, uint(64*i))); w.CanInt() {
			w.SetInt(int64(word))
		} else {
			w.SetUint(word)
		}
	}
	return z
}

func value[T Integer](x T) *big.Int {
	z := new(big.Int)
	for i, w := range fields(reflect.ValueOf(x)) {
		word := new(big.Int)
		if w.CanInt() {
			word.SetInt64(w.Int())
		} else {
			word.SetUint64(w.Uint())
		}
		z.Add(z, word.Lsh(word, uint(64*i)))
	}
	return z
}

// expect returns what holds a result to the oracle's.
func expect[T Integer](t testing.TB, want oracle.Result, call string, args ...fmt.Stringer) func(T, error) {
	return func(got T, err error) {
		if !want.Is(value(got), err) {
			t.Helper()
			t.Fatalf("%T %s%v = %v, %v, want %v", got, call, args, value(got), err, want)
		}
	}
}
