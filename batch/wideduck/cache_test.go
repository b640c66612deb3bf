package main

import (
	"fmt"
	"strings"
	"testing"
	"unsafe"
)

func TestCacheIsBounded(t *testing.T) {
	for _, padding := range []int{0, 4000} {
		c := cache{byText: map[string]*compiled{}}
		for i := range 2 * keptFormulas {
			text := fmt.Sprint("x + ", i, strings.Repeat(" ", padding))
			first, err := c.get(text)
			if err != nil {
				t.Fatal(err)
			}
			if again, _ := c.get(text); again != first {
				t.Fatalf("formula %d was compiled twice", i)
			}
		}
		bytes := 0
		for text := range c.byText {
			bytes += len(text)
		}
		full := len(c.byText) == keptFormulas || bytes > keptBytes-2*padding
		if len(c.byText) > keptFormulas || bytes > keptBytes || !full {
			t.Errorf("the cache has %d formulas in %d bytes", len(c.byText), bytes)
		}
	}
}

// DuckDB uses a text's memory again after the call.
func TestCacheKeepsItsOwnText(t *testing.T) {
	c := cache{byText: map[string]*compiled{}}
	memory := []byte("qty")
	f, err := c.get(unsafe.String(&memory[0], len(memory)))
	if err != nil {
		t.Fatal(err)
	}
	copy(memory, "fee")
	if f.text != "qty" || f.names[0] != "qty" || c.byText["qty"] != f {
		t.Errorf("the formula is now %q, of %q", f.text, f.names)
	}
}
