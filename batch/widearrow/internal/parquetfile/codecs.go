package parquetfile

import (
	"encoding/binary"

	zstdframe "github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/compress/brotli"
	"github.com/parquet-go/parquet-go/compress/gzip"
	"github.com/parquet-go/parquet-go/compress/lz4"
	"github.com/parquet-go/parquet-go/compress/zstd"
	"github.com/parquet-go/parquet-go/format"
)

// codecs decompress src into the memory of dst, whose length is what they should give.
// Those that can expand by more than mostExpansion make further room as they need it.
var codecs = map[format.CompressionCodec]func(dst, src []byte) ([]byte, error){
	format.Snappy: decodeSnappy,
	format.Gzip:   new(gzip.Codec).Decode,
	format.Brotli: new(brotli.Codec).Decode,
	format.Zstd:   new(zstd.Codec).Decode,
	format.Lz4Raw: new(lz4.Codec).Decode,
	format.Lz4:    decodeLegacyLZ4,
}

// mostExpansion is LZ4's, which is above Snappy's. It keeps a damaged size from taking gigabytes.
const mostExpansion = 255

// decompress returns the size bytes that src holds, in buffer unless they are src itself.
func decompress(codec format.CompressionCodec, buffer *[]byte, src []byte, size int) (data []byte, err error) {
	decode, known := codecs[codec]
	switch {
	case codec == format.Uncompressed, len(src) == 0: // Spark compresses no bytes to no bytes
		data = src
	case !known:
		return nil, unsupported("the compression %v (%d)", codec, int(codec))
	case codec == format.Zstd && zstdSize(src) > uint64(size):
		return nil, damaged("a page says that it has %d bytes, and its header %d", zstdSize(src), size)
	default:
		room := min(int64(size), mostExpansion*int64(len(src)))
		err = guard(func() (err error) {
			data, err = decode(sized(buffer, int(room)), src)
			return err
		})
	}
	if err != nil {
		return nil, damaged("a page is not %v: %v", codec, err)
	}
	if len(data) != size {
		return nil, damaged("a page has %d bytes, and its header says %d", len(data), size)
	}
	if cap(data)-size < padding { // a codec has used memory of its own
		data = append(sized(buffer, size)[:0], data...)
	}
	return data, nil
}

// zstdSize returns the size that a frame gives for its content, or 0. The decoder would make
// room for that much at once.
func zstdSize(src []byte) uint64 {
	var frame zstdframe.Header
	if frame.Decode(src) != nil {
		return 0
	}
	return frame.FrameContentSize
}

// decodeLegacyLZ4 reads Hadoop's frames, or else the one bare block that other writers put
// under the same name. A frame is its two sizes and a block.
func decodeLegacyLZ4(dst, src []byte) ([]byte, error) {
	const frameHeader = 8
	var block lz4.Codec
	done, frames := 0, src
	for len(frames) >= frameHeader {
		size, stored := binary.BigEndian.Uint32(frames), binary.BigEndian.Uint32(frames[4:])
		if uint64(size) > uint64(len(dst)-done) || uint64(stored) > uint64(len(frames)-frameHeader) {
			break
		}
		part, err := block.Decode(dst[done:], frames[frameHeader:][:stored])
		if err != nil || len(part) != int(size) {
			break
		}
		done, frames = done+len(part), frames[frameHeader+stored:]
	}
	if len(frames) == 0 {
		return dst[:done], nil
	}
	return block.Decode(dst, src)
}
