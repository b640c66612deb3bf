package wide

import (
	"bytes"
	"errors"
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

func TestBytes(t *testing.T) {
	testBytes[int64](t)
	testBytes[uint64](t)
	testBytes[Int128](t)
	testBytes[Uint128](t)
	testBytes[Int256](t)
	testBytes[Uint256](t)
}

func testBytes[T Integer](t *testing.T) {
	typ, src := typeOf[T](), oracle.NewSource(6)
	expect[T](t, typ.Fit(oracle.Int(0)), "FromBytes(nil)")(FromBytes[T](nil))
	if PutBytes(nil, *new(T)) != nil || PutBytes(nil, from[T](oracle.Int(-1))) == nil {
		t.Errorf("%v: no bytes should hold 0 and nothing else", typ)
	}
	for length := 1; length <= 41; length++ {
		stored := oracle.Type{Bits: 8 * length, Signed: typ.Signed}
		values := append(besideLimits(), stored.Min(), stored.Max(), oracle.Add(stored.Max(), oracle.Int(1)), src.Value(stored))
		for _, a := range values {
			data := oracle.Type{Bits: stored.Bits}.Wrap(a).FillBytes(make([]byte, length))
			expect[T](t, typ.Fit(stored.Wrap(a)), "FromBytes", new(big.Int).SetBytes(data), stored)(FromBytes[T](data))
			if !typ.Holds(a) {
				continue
			}
			got := bytes.Repeat([]byte{0xa5}, length)
			var wantErr error
			if !stored.Holds(a) {
				data, wantErr = bytes.Clone(got), kernel.ErrOverflow
			}
			if err := PutBytes(got, from[T](a)); !errors.Is(err, wantErr) || !bytes.Equal(got, data) {
				t.Fatalf("%v: PutBytes(%v) = %x, %v, want %x, %v", typ, a, got, err, data, wantErr)
			}
		}
	}
}
