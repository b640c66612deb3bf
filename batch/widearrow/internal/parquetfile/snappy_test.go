package parquetfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/klauspost/compress/snappy"

	"github.com/widemath/widemath/internal/check/guarded"
)

// pageShapes append one value of a page.
var pageShapes = map[string]func([]byte, *rand.Rand) []byte{
	"cents": func(b []byte, r *rand.Rand) []byte { return binary.LittleEndian.AppendUint64(b, r.Uint64N(1e7)) },
	"decimal128": func(b []byte, r *rand.Rand) []byte {
		return binary.BigEndian.AppendUint64(append(b, make([]byte, 8)...), r.Uint64N(1e13))
	},
	"few": func(b []byte, r *rand.Rand) []byte {
		return binary.LittleEndian.AppendUint64(b, r.Uint64N(4)*0x1234567)
	},
	"text": func(b []byte, r *rand.Rand) []byte {
		return fmt.Appendf(b, "\x0e\x00\x00\x00ACCOUNT-%06d", r.IntN(1e6))
	},
	"constant": func(b []byte, _ *rand.Rand) []byte { return binary.LittleEndian.AppendUint64(b, 100) },
	"noise":    func(b []byte, r *rand.Rand) []byte { return binary.LittleEndian.AppendUint64(b, r.Uint64()) },
}

var shapeNames = slices.Sorted(maps.Keys(pageShapes))

func drawPage(r *rand.Rand, shape string, values int) (page []byte) {
	for range values {
		page = pageShapes[shape](page, r)
	}
	return page
}

// plainSnappy decodes a byte at a time, as the format's description has it. It returns nil
// for a block that is not sound.
func plainSnappy(src []byte) (out []byte) {
	defer func() {
		if recover() != nil {
			out = nil
		}
	}()
	size, n := binary.Uvarint(src)
	src, out = src[n:], []byte{}
	take := func(bytes int) (x int) {
		for i := range bytes {
			x |= int(src[0]) << (8 * i)
			src = src[1:]
		}
		return x
	}
	for n > 0 && len(src) > 0 {
		tag := take(1)
		length, distance := tag>>2+1, 0
		switch tag & 3 {
		case 0:
			if length > 60 {
				length = take(length-60) + 1
			}
			for range length {
				out = append(out, byte(take(1)))
			}
			continue
		case 1:
			length, distance = tag>>2&7+4, tag>>5<<8|take(1)
		case 2:
			distance = take(2)
		case 3:
			distance = take(4)
		}
		for range length {
			out = append(out, out[len(out)-distance])
		}
	}
	if n <= 0 || uint64(len(out)) != size {
		return nil
	}
	return out
}

func TestSnappy(t *testing.T) {
	in, out := arrow.GetBytes(guarded.Page(t)), arrow.GetBytes(guarded.Page(t))
	room := len(in)
	r := rand.New(rand.NewPCG(1, 2))
	for round := range 6000 {
		var page []byte
		for range 1 + r.IntN(4) {
			page = append(page, drawPage(r, shapeNames[r.IntN(len(shapeNames))], r.IntN(50))...)
		}
		block, want := snappy.Encode(nil, page), page
		if round%4 != 0 {
			block[r.IntN(len(block))] = byte(r.Uint32())
			block = block[:len(block)-r.IntN(2)*r.IntN(len(block))]
			want = plainSnappy(block)
		}
		// Both end at a guard page, or dst starts at one.
		src, dst := in[room-len(block):], out[room-len(page):]
		if round%3 == 0 {
			dst = out[:len(page)]
		}
		copy(src, block)
		got, err := decodeSnappy(dst, src)
		if isSound := len(want) == len(page) && (want != nil || round%4 == 0); isSound != (err == nil) || isSound && !bytes.Equal(got, want) {
			t.Fatalf("%x gave %x, %v, want %x", block, got, err, want)
		}
	}
}

// Encoders do not make the longest turn, so this one is tried at each distance from the ends.
func TestSnappyStaysInItsBuffers(t *testing.T) {
	in, out := arrow.GetBytes(guarded.Page(t)), arrow.GetBytes(guarded.Page(t))
	room := len(in)
	literal := func(n int) []byte { return append([]byte{byte(n-1) << 2}, bytes.Repeat([]byte{byte(n)}, n)...) }
	longCopy := []byte{(maxCopy-1)<<2 | snappyCopy4, 1, 0, 0, 0}
	try := func(size int, elements []byte) {
		block := append(binary.AppendUvarint(nil, uint64(size)), elements...)
		src := in[room-len(block):]
		copy(src, block)
		if got, _ := decodeSnappy(out[room-size:], src); !bytes.Equal(got, plainSnappy(block)) {
			t.Fatalf("%x gave %x", block, got)
		}
	}
	const before = 2*60 + moveBytes
	for _, length := range []int{moveBytes + 1, maxCopy} {
		turn := slices.Concat(literal(60), literal(60), literal(moveBytes), []byte{byte(length-1)<<2 | snappyCopy2, 100, 0})
		for tail := range turnOutput {
			try(before+length+tail, slices.Concat(turn, bytes.Repeat(literal(1), tail)))
		}
		whole := slices.Concat(turn, longCopy, longCopy)
		for cut := range turnInput {
			try(before+length+2*maxCopy, whole[:len(whole)-cut])
		}
	}
}

func TestSnappyCopiesOfEveryShape(t *testing.T) {
	start := []byte{(40 - 1) << 2}
	for i := range byte(40) {
		start = append(start, i+1)
	}
	end := append([]byte{60 << 2, turnOutput - 1}, make([]byte, turnOutput)...)
	for distance := 1; distance <= 40; distance++ {
		for length := 1; length <= maxCopy; length++ {
			size := 40 + 1 + length + turnOutput
			pair := []byte{snappyLiteral, 99, byte(length-1)<<2 | snappyCopy2, byte(distance), 0}
			block := slices.Concat(binary.AppendUvarint(nil, uint64(size)), start, pair, end)
			if got := must(decodeSnappy(make([]byte, size), block)); !bytes.Equal(got, plainSnappy(block)) {
				t.Fatalf("%d bytes from %d back gave %x", length, distance, got)
			}
		}
	}
}

func BenchmarkSnappy(b *testing.B) {
	const values = 1 << 17
	for _, shape := range shapeNames {
		page := drawPage(rand.New(rand.NewPCG(1, 2)), shape, values)
		block := snappy.Encode(nil, page)
		run := func(impl string, decode func(dst, src []byte) ([]byte, error)) {
			b.Run(fmt.Sprintf("in=%s/impl=%s", shape, impl), func(b *testing.B) {
				for b.Loop() {
					must(decode(page, block))
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/values, "ns/value")
			})
		}
		run("klauspost", snappy.Decode)
		run("widemath", decodeSnappy)
	}
}
