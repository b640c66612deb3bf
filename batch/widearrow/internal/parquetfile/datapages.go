package parquetfile

import (
	"encoding/binary"
	"io"
	"math/bits"

	"github.com/apache/arrow-go/v18/arrow/bitutil"
	"github.com/parquet-go/parquet-go/format"
)

// This file has the part of a chunkReader that takes a page in hand.

// advance finds the next page that has rows, and reads a dictionary on the way.
func (r *chunkReader) advance() error {
	for r.left == 0 {
		err := r.pages.advance()
		if err == io.EOF {
			return damaged("it ends %d rows before its row group does", r.rowsAhead)
		}
		if err == nil && r.pages.header.Type == format.DictionaryPage {
			err = r.readDictionary()
		}
		if err != nil {
			return err
		}
		r.left = r.pages.header.entries()
	}
	r.rowsAhead -= int64(r.left)
	if r.rowsAhead < 0 || r.rowsAhead == 0 && r.pages.hasMoreEntries() {
		return damaged("it has more rows than its row group")
	}
	return nil
}

func (r *chunkReader) readDictionary() error {
	h := r.pages.header.Dictionary.V
	switch {
	case r.dictionaryData != nil || h.NumValues < 0:
		return damaged("it has a second dictionary, or one of %d values", h.NumValues)
	case h.Encoding != format.Plain && h.Encoding != oldDictionary || r.isBoolean():
		return unsupported("a dictionary of %v in the encoding %v", r.element().physical().V, h.Encoding)
	}
	_, body, err := r.pages.stored()
	if err != nil {
		return err
	}
	data, err := decompress(r.codec, &r.dictionaryPage, body, int(r.pages.header.Bytes))
	if err != nil {
		return err
	}
	if r.codec == format.Uncompressed { // the next page takes its place
		data = append(sized(&r.dictionaryPage, len(data))[:0], data...)
	}
	all, err := r.dictionaryDecoder.decode(r.element(), format.Plain, data, int(h.NumValues))
	if err != nil {
		return err
	}
	entries, err := all.take(int(h.NumValues))
	if err != nil {
		return err
	}
	r.dictionary, err = vectorOf(r.field, entries, &r.dictionarySlots)
	if err == nil {
		r.dictionaryData = r.dictionary.data(int(h.NumValues), nil, 0)
	}
	return err
}

// readPage reads the data page that advance has found.
func (r *chunkReader) readPage() error {
	_, body, err := r.pages.stored()
	if err != nil {
		return err
	}
	h := &r.pages.header
	read, encoding := r.readLevelsV1, h.V1.V.Encoding
	if h.Type == format.DataPageV2 {
		read, encoding = r.readLevelsV2, h.V2.V.Encoding
	}
	data, err := read(body)
	if err != nil {
		return err
	}
	r.isCoded = encoding == oldDictionary || encoding == format.RLEDictionary
	switch {
	case r.isCoded && len(data) == 0: // every row is null
		r.codes.reset(nil, 0)
	case r.isCoded && data[0] > maxWidth:
		return damaged("a page has codes of %d bits", data[0])
	case r.isCoded:
		r.codes.reset(data[1:], uint(data[0]))
	case r.isBoolean() && encoding == format.Plain:
		r.codes.resetPacked(data)
	case r.isBoolean() && encoding == format.RLE:
		r.codes.reset(data[min(len(data), lengthBytes):], 1)
	default:
		r.plain, err = r.decoder.decode(r.element(), encoding, data, r.left)
	}
	return err
}

var errLevels = damaged("a page is too short to say which rows are null")

// readLevelsV1 starts on the levels of a page, and returns its values.
func (r *chunkReader) readLevelsV1(body []byte) ([]byte, error) {
	data, err := decompress(r.codec, &r.page, body, int(r.pages.header.Bytes))
	if err != nil || !r.isOptional() {
		return data, err
	}
	switch encoding := r.pages.header.V1.V.DefinitionEncoding; encoding {
	case format.RLE:
		if len(data) < lengthBytes || uint64(binary.LittleEndian.Uint32(data)) > uint64(len(data)-lengthBytes) {
			return nil, errLevels
		}
		end := lengthBytes + int(binary.LittleEndian.Uint32(data))
		r.levels.reset(data[lengthBytes:end], 1)
		return data[end:], nil
	case format.BitPacked:
		end := int(bitutil.BytesForBits(int64(r.left)))
		if end > len(data) {
			return nil, errLevels
		}
		for i, b := range data[:end] { // this encoding alone starts at the highest bit
			data[i] = bits.Reverse8(b)
		}
		r.levels.resetPacked(data[:end])
		return data[end:], nil
	default:
		return nil, unsupported("nulls in the encoding %v (%d)", encoding, int(encoding))
	}
}

// readLevelsV2 is readLevelsV1 for the second form of page, whose levels are not compressed.
func (r *chunkReader) readLevelsV2(body []byte) ([]byte, error) {
	h := &r.pages.header
	start := int64(h.V2.V.RepetitionLevelsByteLength)
	end := start + int64(h.V2.V.DefinitionLevelsByteLength)
	if start < 0 || end < start || end > int64(min(h.StoredBytes, h.Bytes)) {
		return nil, errLevels
	}
	r.levels.reset(body[start:end], 1)
	codec := r.codec
	// Arrow's C++ writer once said that pages were not compressed when they were.
	if isCompressed, says := h.V2.V.IsCompressed.Get(); says && !isCompressed && h.StoredBytes == h.Bytes {
		codec = format.Uncompressed
	}
	return decompress(codec, &r.page, body[end:], int(int64(h.Bytes)-end))
}
