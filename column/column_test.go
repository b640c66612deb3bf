package column_test

import (
	"math"
	"testing"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func TestViews(t *testing.T) {
	type shares uint64
	nulls := ints(10, 11, 12, 13).WithValid([]byte{0b1000_0000, 0b110}, 7)
	for want, c := range map[string]column.Column{
		"-1.50":                column.OfDecimals([]fixed.Int64[fixed.E2]{fixed.MustParseInt64[fixed.E2]("-1.5")}),
		"-2.500":               column.OfDecimals([]fixed.Int128[fixed.E3]{fixed.MustParseInt128[fixed.E3]("-2.5")}),
		"3.5000":               column.OfDecimals([]fixed.Uint256[fixed.E4]{fixed.MustParseUint256[fixed.E4]("3.5")}),
		"18446744073709551615": column.OfWide([]shares{math.MaxUint64}, 0),
		"null 12":              nulls.Slice(1, 3),
		"12":                   nulls.Slice(1, 4).Slice(1, 2),
		"13 null":              nulls.Take([]uint32{0, 3, 1}).Slice(1, 3),
		"13 12":                nulls.Slice(2, 4).Take([]uint32{1, 0}),
		"":                     nulls.Slice(4, 4),
	} {
		if got := texts(c); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if x, err := constant("2.5").Slice(3, 9).At(100); err != nil || x.String() != "2.5" || constant("1").Len() != 0 {
		t.Errorf("a constant's row is %v, %v", x, err)
	}
}

func TestAtRefuses(t *testing.T) {
	at := func(c column.Column, i int) error { _, err := c.At(i); return err }
	checkError(t, "past the end", at(ints(1), 1), kernel.ErrDomain, "no row 1 among 1")
	checkError(t, "negative", at(constant("1"), -1), kernel.ErrDomain, "no row -1")
	checkError(t, "an index", at(ints(1).Take([]uint32{5}), 0), kernel.ErrDomain, "the index 5")
	checkError(t, "a scale", at(column.Of([]int64{1}, 39), 0), kernel.ErrDomain, "39")
	checkError(t, "a bitmap", at(ints(1).WithValid([]byte{}, 0), 0), widemath.ErrLength, "bitmap")
	checkError(t, "a constant's bitmap", at(constant("1").WithValid([]byte{1}, 0), 8), widemath.ErrLength, "bitmap")
	checkError(t, "2²⁵⁵", at(column.OfWide([]wide.Uint256{{W3: 1 << 63}}, 0), 0), kernel.ErrOverflow, "")
}

func TestBadSlicesFailTheirCall(t *testing.T) {
	f, x := must(column.Compile("x * 2", "x")), ints(1, 2, 3)
	for _, bad := range []column.Column{
		x.Slice(-1, 2), x.Slice(2, 1), x.Slice(0, 4), x.Slice(0, 4).Slice(0, 0),
		x.Take([]uint32{0}).Slice(0, 2), constant("1").Slice(1, 0),
	} {
		_, sumErr := f.Sum(0, even, bad)
		_, atErr := bad.At(0)
		for _, err := range []error{sumErr, atErr, f.Eval(ints(), even, bad), f.Eval(ints(0), even, bad), f.Eval(bad, even, x)} {
			checkError(t, "a bad slice", err, widemath.ErrLength, "Slice(")
		}
	}
	checkError(t, "below a Take", f.Eval(ints(), even, x.Slice(0, 4).Take(nil)), widemath.ErrLength, "Slice(0, 4) of 3 rows")
	short := x.WithValid([]byte{0xff}, 7).Slice(1, 3)
	checkError(t, "a short bitmap", f.Eval(ints(0, 0), even, short), widemath.ErrLength, "bitmap")
	checkError(t, "an offset", f.Eval(ints(0, 0), even, x.WithValid([]byte{0xff}, -1).Slice(1, 3)), kernel.ErrDomain, "offset")
}
