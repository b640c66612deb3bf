package query

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// awkwardKeys has keys of every length that differ in one byte, at every place. Some end in
// the zeros that pad a short key.
func awkwardKeys() (keys []string) {
	for n := range 20 {
		keys = append(keys, strings.Repeat("a", n))
		for at := range n {
			for _, odd := range []string{"\x00", "\xff"} {
				keys = append(keys, strings.Repeat("a", at)+odd+strings.Repeat("a", n-at-1))
			}
		}
	}
	return keys
}

func checkGroups(t *testing.T, k *Keys, groups []uint32, want []string) {
	t.Helper()
	for i, group := range groups {
		if group == NullGroup || k.Key(group) != want[i] {
			t.Fatalf("%q is in group %d, of %q", want[i], group, k.Key(group))
		}
	}
}

func TestEveryWayFindsTheSameTexts(t *testing.T) {
	keys := awkwardKeys()
	offsets := []int32{7} // as in a slice of an array
	for _, key := range keys {
		offsets = append(offsets, offsets[len(offsets)-1]+int32(len(key)))
	}
	text, groups := []byte(strings.Join(keys, "")), make([]uint32, len(keys))
	k := NewKeys()
	for range 2 { // new, and then known
		GroupTexts(k, groups, offsets, text)
		checkGroups(t, k, groups, keys)
	}
	for i, key := range keys {
		if k.Text(key) != groups[i] || k.Bytes([]byte(key)) != groups[i] {
			t.Errorf("%q has two groups", key)
		}
		if len(key) < shortKeyBytes && stringKey(key) != prefixKey([]byte(key+"0123456789abcdef"), len(key)) {
			t.Errorf("%q has two short keys", key)
		}
	}
	if len(k.InUse()) != len(keys) {
		t.Errorf("%d keys make %d groups", len(keys), len(k.InUse()))
	}
}

func TestKnownKeysAllocateNothing(t *testing.T) {
	k := NewKeys()
	short, long := []byte("fifteen letters"), []byte(strings.Repeat("long", 20))
	if n := testing.AllocsPerRun(10, func() { k.Bytes(short); k.Bytes(long) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestNotationsAreToldApart(t *testing.T) {
	k := NewKeys()
	values := []int64{0, 1, smallKeys - 1, smallKeys, -1, math.MinInt64, math.MaxInt64, 'a'}
	groups := make([]uint32, len(values))
	k.Text("a")
	for range 2 {
		for _, format := range []string{"%d", "day %d"} {
			var want []string
			for _, n := range values {
				want = append(want, fmt.Sprintf(format, n))
			}
			GroupNumbers(k.Notation(format, func(n int64) string { return fmt.Sprintf(format, n) }), groups, values)
			checkGroups(t, k, groups, want)
		}
	}
	GroupNumbers(k.Notation("%d", nil), groups[:1], []int8{-1})
	if groups[0] != k.Text("-1") {
		t.Error("a number and its text are in two groups")
	}
}

func TestMoreKeysThanTheShortTableTakes(t *testing.T) {
	k := NewKeys()
	values, want := make([]int32, smallKeys+maxShortKeys+100), []string(nil)
	for i := range values {
		values[i], want = int32(i), append(want, strconv.Itoa(i))
	}
	groups := make([]uint32, len(values))
	for range 2 {
		GroupNumbers(k.Notation("", func(n int64) string { return strconv.FormatInt(n, 10) }), groups, values)
		checkGroups(t, k, groups, want)
	}
}

func TestDictionaryLooksUpEachUsedEntryOnce(t *testing.T) {
	k := NewKeys()
	var d Dictionary
	for _, entries := range [][]string{{"x", "unused", "y"}, {"y", "unused", "z"}} {
		var asked []int
		d.Reset(len(entries), func(code int) uint32 {
			asked = append(asked, code)
			return k.Text(entries[code])
		})
		groups := make([]uint32, 4)
		for range 2 {
			if !GroupCodes(&d, groups, []int32{2, 0, 2, 2}) {
				t.Fatal("good codes were refused")
			}
			checkGroups(t, k, groups, []string{entries[2], entries[0], entries[2], entries[2]})
		}
		if !slices.Equal(asked, []int{2, 0}) {
			t.Errorf("the entries %v were looked up", asked)
		}
		if GroupCodes(&d, groups[:2], []int32{0, 3}) || GroupCodes(&d, groups[:1], []int8{-1}) {
			t.Error("a code outside the dictionary was taken")
		}
	}
}
