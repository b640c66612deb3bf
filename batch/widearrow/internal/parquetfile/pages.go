package parquetfile

import (
	"hash/crc32"
	"io"
	"regexp"

	"github.com/parquet-go/parquet-go/format"
)

// A pageReader walks over the pages of a chunk.
type pageReader struct {
	file      *File
	header    pageHeader // of the page in hand
	start     int64      // where that header starts
	body      int64      // and where it ends
	next, end int64      // where the next page starts, and where the chunk ends

	window   []byte // the part of the file that was last read
	windowAt int64
}

const (
	// readAhead spares a remote store a request for each small page.
	readAhead = 64 << 10

	// usualHeaderBytes holds a header, unless it has long statistics.
	usualHeaderBytes = 256
	maxHeaderBytes   = 16 << 20

	// padding is the room that every buffer has past its end, for loops that load or store
	// more than they need.
	padding = 64
)

// omitsDictionaryHeader matches the writers whose size of a chunk lacks the header of its dictionary.
var omitsDictionaryHeader = regexp.MustCompile(`^parquet-mr($| version 1\.[012]\.)`)

// open starts on a chunk, and keeps the buffer.
func (p *pageReader) open(f *File, c *chunk) error {
	switch {
	case c.Encrypted.Valid:
		return unsupported("an encrypted column")
	case c.OtherFile != "":
		return unsupported("a column whose pages are in another file, %s", c.OtherFile)
	}
	start := c.Meta.DataOffset
	if offset := c.Meta.DictionaryOffset; offset > 0 && (offset < start || start == 0) {
		start = offset
	}
	if start < 0 || start > f.dataEnd || c.Meta.StoredBytes < 0 {
		return damaged("the footer puts it outside the file")
	}
	*p = pageReader{file: f, next: start, end: start + min(c.Meta.StoredBytes, f.dataEnd-start), window: p.window[:0]}
	if omitsDictionaryHeader.MatchString(f.footer.CreatedBy) && p.advance() == nil {
		if p.header.Type == format.DictionaryPage {
			p.end = min(p.end+p.body-p.start, f.dataEnd)
		}
		p.next = start
	}
	return nil
}

// advance reads the next page's header, or returns io.EOF.
func (p *pageReader) advance() error {
	if p.next == p.end {
		return io.EOF
	}
	for want := int64(usualHeaderBytes); ; want *= 4 {
		data, err := p.bytesAt(p.next, min(want, p.end-p.next))
		if err != nil {
			return err
		}
		var size int
		p.header = pageHeader{}
		err = guard(func() (err error) {
			size, err = decodeThrift(data, &p.header)
			return err
		})
		if err == nil {
			return p.accept(int64(size))
		}
		if want >= min(p.end-p.next, maxHeaderBytes) {
			return damaged("there is no page at byte %d: %v", p.next, err)
		}
	}
}

// accept checks the header that has been read, and finds the next.
func (p *pageReader) accept(headerBytes int64) error {
	h := &p.header
	p.start, p.body = p.next, p.next+headerBytes
	if h.Bytes < 0 || h.StoredBytes < 0 || int64(h.StoredBytes) > p.end-p.body || h.entries() < 0 {
		return damaged("the page at byte %d has an impossible size", p.start)
	}
	p.next = p.body + int64(h.StoredBytes)
	return nil
}

// hasMoreEntries looks past the page in hand. What is there need not be a page: some writers
// count a copy of the chunk's metadata in its size.
func (p *pageReader) hasMoreEntries() bool {
	ahead := pageReader{file: p.file, next: p.next, end: p.end}
	for ahead.advance() == nil {
		if ahead.header.entries() > 0 {
			return true
		}
	}
	return false
}

// stored returns the page in hand as the file has it, and checks any checksum. The bytes
// are good until the next call of any method.
func (p *pageReader) stored() (header, body []byte, err error) {
	page, err := p.bytesAt(p.start, p.next-p.start)
	if err != nil {
		return nil, nil, err
	}
	header, body = page[:p.body-p.start], page[p.body-p.start:]
	if checksum, has := p.header.Checksum.Get(); has && uint32(checksum) != crc32.ChecksumIEEE(body) {
		return nil, nil, damaged("the page at byte %d does not match its checksum", p.start)
	}
	return header, body, nil
}

// bytesAt returns n bytes of the chunk.
func (p *pageReader) bytesAt(offset, n int64) ([]byte, error) {
	var kept []byte
	if from := offset - p.windowAt; 0 <= from && from <= int64(len(p.window)) {
		kept = p.window[from:]
	}
	if n <= int64(len(kept)) {
		return kept[:n], nil
	}
	size := min(max(n+usualHeaderBytes, readAhead), p.end-offset)
	p.windowAt = offset
	copy(sized(&p.window, int(size)), kept)
	if err := p.file.readAt(p.window[len(kept):], offset+int64(len(kept))); err != nil {
		p.window = p.window[:0]
		return nil, err
	}
	return p.window[:n], nil
}

// sized gives a reused buffer the length n, with its padding, and returns it. Its contents
// are then garbage.
func sized[T any](buffer *[]T, n int) []T {
	if cap(*buffer) < n+padding {
		*buffer = make([]T, n+n/8+padding) // the next page may be a little larger
	}
	*buffer = (*buffer)[:n]
	return *buffer
}
