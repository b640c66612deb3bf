package fixed_test

import (
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"math/big"
	"testing"
	"time"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// A driverDecimal is a driver's own type of number, such as clickhouse-go passes to Scan.
type driverDecimal struct {
	value driver.Value
	err   error
}

func (d driverDecimal) Value() (driver.Value, error) { return d.value, d.err }

func TestScanDriversOwnTypes(t *testing.T) {
	errDriver := errors.New("the driver's error")
	for _, c := range []struct {
		src          any
		null, refuse bool
	}{
		{src: driverDecimal{value: "12"}},
		{src: &driverDecimal{value: []byte("12.00")}},
		{src: driverDecimal{value: int64(12)}},
		{src: fixed.MustParseUint256[fixed.E18]("12")},
		{src: big.NewInt(12)},
		{src: *big.NewInt(12)},
		{src: int32(12)},
		{src: uint8(12)},
		{src: new(uint64(12))},
		{src: new("12")},
		{src: driverDecimal{}, null: true},
		{src: (*driverDecimal)(nil), null: true},
		{src: (*big.Int)(nil), null: true},
		{src: driverDecimal{value: 12.0}, refuse: true},
		{src: driverDecimal{value: driverDecimal{value: "12"}}, refuse: true},
		{src: driverDecimal{value: "12", err: errDriver}, refuse: true},
		{src: float32(12), refuse: true},
		{src: time.Duration(12), refuse: true},
	} {
		// Each starts at 9, and must stay there if it fails.
		typed, plain, integer := fixed.MustParseInt64[fixed.E2]("9"), fixed.MustParse[wide.Int128]("9"), wide.Int128From64(9)
		null := fixed.NullDecimal[wide.Int128]{Decimal: plain, Valid: true}
		named := null
		for _, into := range []struct {
			scanner  sql.Scanner
			value    func() fmt.Stringer
			nullable *fixed.NullDecimal[wide.Int128]
		}{
			{&typed, func() fmt.Stringer { return typed }, nil},
			{&plain, func() fmt.Stringer { return plain }, nil},
			{&integer, func() fmt.Stringer { return integer }, nil},
			{&null, func() fmt.Stringer { return null.Decimal }, &null},
			{named.AtScale(1, kernel.Exact), func() fmt.Stringer { return named.Decimal }, &named},
		} {
			want, fails := int64(12), c.refuse || c.null && into.nullable == nil
			if fails {
				want = 9
			} else if c.null {
				want = 0
			}
			err := into.scanner.Scan(c.src)
			got, _ := new(big.Rat).SetString(into.value().String())
			if (err != nil) != fails || got.Cmp(big.NewRat(want, 1)) != 0 || into.nullable != nil && into.nullable.Valid == c.null {
				t.Errorf("%#v into a %T: got %v, %v, want %d", c.src, into.scanner, into.value(), err, want)
			}
		}
	}
	if err := new(fixed.Decimal[int64]).Scan(driverDecimal{err: errDriver}); !errors.Is(err, errDriver) {
		t.Errorf("got %v, want the driver's error", err)
	}
}
