package kernel_test

import (
	"encoding/json"
	"errors"
	"strconv"
	"strings"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

// The documented table pins the oracle as well as the library.
func TestModeTable(t *testing.T) {
	table := map[string][4]int64{
		"trunc": {2, 3, -2, -2}, "floor": {2, 3, -3, -3}, "ceil": {3, 4, -2, -2}, "away": {3, 4, -3, -3},
		"half-up": {3, 4, -3, -2}, "half-down": {2, 3, -2, -2}, "half-even": {2, 4, -2, -2},
	}
	for name, row := range table {
		r, err := kernel.ParseRounding(name)
		if err != nil {
			t.Fatal(err)
		}
		for i, tenths := range []int64{25, 35, -25, -24} {
			want := oracle.Result{Value: oracle.Int(row[i])}
			expect(t, want, "MulDivInt", r, tenths, 1, 10)(kernel.MulDivInt(tenths, 1, 10, r))
			if got := oracle.I64.Quo(oracle.Int(tenths), oracle.Int(10), r); !want.Is(got.Value, got.Err) {
				t.Errorf("oracle: %d/10, %v = %v", tenths, r, got)
			}
		}
	}
}

func TestRoundingText(t *testing.T) {
	for i, name := range strings.Fields("exact trunc floor ceil away half-up half-down half-even") {
		data, err := json.Marshal(kernel.Rounding(i))
		if err != nil || string(data) != strconv.Quote(name) {
			t.Errorf("mode %d is written %s, %v", i, data, err)
		}
		var r kernel.Rounding
		if err := json.Unmarshal(data, &r); err != nil || r != kernel.Rounding(i) {
			t.Errorf("%s is read as %d, %v", data, r, err)
		}
	}
	r := kernel.Ceil
	if err := r.UnmarshalText([]byte("up")); !errors.Is(err, kernel.ErrDomain) || r != kernel.Ceil {
		t.Errorf("an unknown name gives %v, %v", r, err)
	}
	if _, err := kernel.Rounding(8).MarshalText(); !errors.Is(err, kernel.ErrDomain) {
		t.Errorf("an unknown mode is written with error %v", err)
	}
}
