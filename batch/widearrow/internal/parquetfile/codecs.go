package parquetfile

import (
	"encoding/binary"

	"github.com/parquet-go/parquet-go/compress/brotli"
	"github.com/parquet-go/parquet-go/compress/gzip"
	"github.com/parquet-go/parquet-go/compress/lz4"
	"github.com/parquet-go/parquet-go/compress/zstd"
	"github.com/parquet-go/parquet-go/format"
)

// codecs decompress src into the memory of dst, whose length is what they should give.
var codecs = map[format.CompressionCodec]func(dst, src []byte) ([]byte, error){
	format.Snappy: decodeSnappy,
	format.Gzip:   new(gzip.Codec).Decode,
	format.Brotli: new(brotli.Codec).Decode,
	format.Zstd:   new(zstd.Codec).Decode,
	format.Lz4Raw: new(lz4.Codec).Decode,
	format.Lz4:    decodeLegacyLZ4,
}

// decompress returns the size bytes that src holds, in buffer unless they are src itself.
func decompress(codec format.CompressionCodec, buffer *[]byte, src []byte, size int) (data []byte, err error) {
	decode, known := codecs[codec]
	switch {
	case codec == format.Uncompressed, len(src) == 0: // Spark compresses no bytes to no bytes
		data = src
	case !known:
		return nil, unsupported("the compression %v (%d)", codec, int(codec))
	default:
		err = guard(func() (err error) {
			data, err = decode(sized(buffer, size), src)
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
