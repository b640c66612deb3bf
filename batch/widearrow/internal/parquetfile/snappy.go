package parquetfile

import (
	"encoding/binary"
	"errors"
	"unsafe"
)

// Snappy is most of the time that a column of amounts takes to read, as nearly every value
// becomes a short literal and a short copy. A general decoder branches on each one's kind and
// length, and waits for each one's first byte to load. This one takes a pair in a turn, with
// moves of a fixed size. BenchmarkSnappy sets it beside klauspost/compress.
//
// It is worth keeping only while it saves over a tenth of the whole command's time. With
// klauspost's Decode in its place in codecs, four jobs of bench/duckdb's BenchmarkParquet took
// 1.07 to 1.27 times as long, typically 1.15 (medians of 11 interleaved runs, two amd64 cores).
//
// A block is its decoded length and then elements, each of which starts with a tag. The two
// low bits of that are its kind: a literal, or a copy of earlier output whose distance has 1,
// 2 or 4 bytes.

const (
	snappyLiteral = iota
	snappyCopy1
	snappyCopy2
	snappyCopy4

	kindMask = 3
)

var errSnappy = errors.New("it is cut short, or refers to bytes that are not there")

// A copyTag is what a tag says of a copy. Its distance is high | the next four bytes & mask.
type copyTag struct {
	mask         uint32
	high, length uint16
}

// copyTags gives a literal the distance 0, which no copy has.
var copyTags = func() (tags [256]copyTag) {
	for tag := range tags {
		tags[tag].length = uint16(1 + tag>>2)
		switch tag & kindMask {
		case snappyCopy1:
			tags[tag] = copyTag{mask: 0xff, high: uint16(tag >> 5 << 8), length: uint16(4 + tag>>2&7)}
		case snappyCopy2:
			tags[tag].mask = 0xffff
		case snappyCopy4:
			tags[tag].mask = 0xffff_ffff
		}
	}
	return tags
}()

// decodeSnappy fills dst, which must have just the length of the decoded block.
func decodeSnappy(dst, src []byte) ([]byte, error) {
	size, s := binary.Uvarint(src)
	if s <= 0 || size != uint64(len(dst)) {
		return nil, errors.New("its length is not what its header says")
	}
	d := 0
	for s < len(src) {
		var ok bool
		d, s = decodePairs(dst, src, d, s)
		d, s, ok = decodeElement(dst, src, d, s)
		if !ok {
			return nil, errSnappy
		}
	}
	if d != len(dst) {
		return nil, errSnappy
	}
	return dst, nil
}

// A move is the bytes that decodePairs copies at once, however few it needs.
type move = [moveBytes]byte

const (
	moveBytes = 16
	maxCopy   = 64

	// One turn of decodePairs touches at most these many bytes from where it starts: a literal
	// and a copy, or a tag, a literal and the word that starts a copy.
	turnOutput = moveBytes + maxCopy
	turnInput  = 1 + moveBytes + 8
)

// decodePairs decodes from src[s] to dst[d] while each copy is sound, and follows at most one
// literal of at most one move. It returns where it stopped, which is before the end of src.
// What it writes past an element, later ones overwrite.
func decodePairs(dst, src []byte, d, s int) (int, int) {
	out, in := unsafe.Pointer(unsafe.SliceData(dst)), unsafe.Pointer(unsafe.SliceData(src))
	lastD, lastS := len(dst)-turnOutput, len(src)-turnInput
	for tag := int(src[s]); d <= lastD && s <= lastS; {
		if tag&kindMask == snappyLiteral {
			length := tag>>2 + 1
			if length > moveBytes {
				break
			}
			*moveAt(out, d) = *moveAt(in, s+1)
			d += length
			s += length + 1
		}
		word := binary.LittleEndian.Uint64((*[8]byte)(unsafe.Add(in, s))[:])
		c := &copyTags[byte(word)]
		distance, length := uint(uint32(word>>8)&c.mask|uint32(c.high)), int(c.length)
		if distance-1 >= uint(d) {
			break
		}
		from := d - int(distance)
		switch {
		case length <= min(int(distance), moveBytes):
			*moveAt(out, d) = *moveAt(out, from)
		case distance >= moveBytes: // each move reads only what is already there
			*moveAt(out, d) = *moveAt(out, from)
			*moveAt(out, d+moveBytes) = *moveAt(out, from+moveBytes)
			*moveAt(out, d+2*moveBytes) = *moveAt(out, from+2*moveBytes)
			*moveAt(out, d+3*moveBytes) = *moveAt(out, from+3*moveBytes)
		case distance >= 8:
			for i := 0; i < length; i += 8 {
				*(*[8]byte)(unsafe.Add(out, d+i)) = *(*[8]byte)(unsafe.Add(out, from+i))
			}
		default:
			for i := range length {
				*(*byte)(unsafe.Add(out, d+i)) = *(*byte)(unsafe.Add(out, from+i))
			}
		}
		distanceBits := uint(4) << (word & kindMask)
		d += length
		s += 1 + int(distanceBits/8)
		tag = int(byte(word >> 8 >> (distanceBits & 63))) // so the next turn waits for no load
	}
	return d, s
}

func moveAt(base unsafe.Pointer, offset int) *move { return (*move)(unsafe.Add(base, offset)) }

// decodeElement decodes any one element, and checks every bound.
func decodeElement(dst, src []byte, d, s int) (nextD, nextS int, ok bool) {
	const firstLongLiteral = 60 // from here on, a tag says how many bytes have the length
	tag, rest := src[s], src[s+1:]
	kind, upper := tag&kindMask, int(tag>>2)
	extra := [...]int{snappyLiteral: max(upper-firstLongLiteral+1, 0), snappyCopy1: 1, snappyCopy2: 2, snappyCopy4: 4}[kind]
	if extra > len(rest) {
		return 0, 0, false
	}
	var number uint64
	for i, b := range rest[:extra] {
		number |= uint64(b) << (8 * i)
	}
	rest, s = rest[extra:], s+1+extra
	length := uint64(copyTags[tag].length)
	if kind == snappyLiteral {
		if extra > 0 {
			length = number + 1
		}
		if length > uint64(min(len(rest), len(dst)-d)) {
			return 0, 0, false
		}
		n := copy(dst[d:], rest[:length])
		return d + n, s + n, true
	}
	distance := number | uint64(copyTags[tag].high)
	if distance == 0 || distance > uint64(d) || length > uint64(len(dst)-d) {
		return 0, 0, false
	}
	// A copy that overlaps its source repeats it, so each round can take twice as much.
	for from, end := d-int(distance), d+int(length); d < end; {
		d += copy(dst[d:end], dst[from:d])
	}
	return d, s, true
}
