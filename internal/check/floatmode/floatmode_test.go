package floatmode

import "testing"

// Variables, so that the sums are made at run time.
var one, tiny = 1.0, 0x1p-60

func TestEachModeRoundsItsOwnWay(t *testing.T) {
	type moves struct{ up, down, in bool }
	want := map[Mode]moves{
		Nearest:    {},
		Downward:   {down: true},
		Upward:     {up: true, in: true},
		TowardZero: {down: true, in: true},
	}
	for mode := range Each {
		got := moves{up: one+tiny > 1, down: one-tiny < 1, in: tiny-one > -1}
		if got != want[mode] {
			t.Errorf("%v: sums move %+v, want %+v", mode, got, want[mode])
		}
	}
}
