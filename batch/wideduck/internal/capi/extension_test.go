package capi

import (
	"slices"
	"strings"
	"testing"
)

func TestPanicBecomesError(t *testing.T) {
	err := guard(func() error {
		var none []error
		return none[0]
	})
	if err == nil || !strings.Contains(err.Error(), "index out of range") {
		t.Errorf("got %v", err)
	}
}

func TestOnlyOneTableIsKept(t *testing.T) {
	kept, first, other := make([]int, 3), []int{1, 2, 3}, []int{1, 2, 4}
	for range 2 {
		if err := keep(kept, first); err != nil {
			t.Fatal(err)
		}
	}
	if err := keep(kept, other); err == nil || !slices.Equal(kept, first) {
		t.Errorf("got %v, and kept %v", err, kept)
	}
}
