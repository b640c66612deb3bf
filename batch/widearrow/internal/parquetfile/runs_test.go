package parquetfile

import (
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"testing"
)

// bitpack has other code for each CPU, so run this with GOARCH=386 too.
func TestPackedRunsOfEveryWidth(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for width := 1; width <= maxWidth; width++ {
		for _, count := range []int{1, 7, 8, 9, 24, 203} {
			want := make([]int32, count)
			packed := make([]byte, (count*width+7)/8) // the last group is cut short
			for i := range want {
				want[i] = int32(random.Uint32() >> (maxWidth - width))
				for bit := range width {
					at := i*width + bit
					packed[at/8] |= byte(want[i]>>bit&1) << (at % 8)
				}
			}
			groups := (count + groupValues - 1) / groupValues
			data := append(binary.AppendUvarint(nil, uint64(groups<<1|1)), packed...)
			for _, batch := range []int{3, count} {
				var r runs
				r.reset(slices.Grow(data, padding), uint(width))
				got := make([]int32, count)
				for part := range slices.Chunk(got, batch) {
					must(0, r.read(part))
				}
				if !slices.Equal(got, want) {
					t.Errorf("%d values of %d bits, %d at a time: got %v, want %v", count, width, batch, got, want)
				}
			}
		}
	}
}
