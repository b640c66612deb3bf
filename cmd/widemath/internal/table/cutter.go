package table

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unsafe"
)

const (
	// BlockSize is about how many bytes a block has, unless one row needs more. With its
	// numbers and its output, it stays in a core's own cache.
	BlockSize = 128 << 10

	// A block sees at least this much of what follows it.
	lookahead = 256
)

// A cutter reads text, and cuts it into blocks of whole rows.
type cutter struct {
	in        io.Reader
	separator byte
	left      []byte // read, but in no block yet
	lines     int    // in the blocks so far
	done      bool
}

// asString lets cells be strings without a copy. They must not outlive the bytes' next change.
func asString(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// cut fills a block with the next rows, if any are left. The last one is final, and may have an error.
func (c *cutter) cut(b *Block) (ok bool) {
	if c.done {
		return false
	}
	b.buffer = append(b.buffer[:0], c.left...)
	b.firstLine, b.err = c.lines+1, nil
	n := 0
	for more := BlockSize; n == 0 && !c.done; more *= 2 {
		err := c.fill(b, min(len(b.buffer)+more, MaxRow+lookahead))
		text := asString(b.buffer)
		b.quoted = strings.IndexByte(text, '"') >= 0
		switch {
		case err == io.EOF:
			n, c.done = len(text), true
		case err != nil:
			n, c.done, b.err = c.wholeRows(text, b.quoted), true, err
		default:
			n = c.wholeRows(text[:len(text)-lookahead], b.quoted)
			if n == 0 && len(text) == MaxRow+lookahead {
				c.done, b.err = true, fmt.Errorf("line %d: %w", b.firstLine, errTooLong)
			}
		}
	}
	b.ahead = asString(b.buffer)
	b.Text, b.final = b.ahead[:n], c.done
	c.left = append(c.left[:0], b.buffer[n:]...)
	b.lines = strings.Count(b.Text, "\n")
	c.lines += b.lines
	return true
}

// fill reads until the block's buffer has this size.
func (c *cutter) fill(b *Block, size int) error {
	b.buffer = slices.Grow(b.buffer, size-len(b.buffer))
	for len(b.buffer) < size {
		n, err := c.in.Read(b.buffer[len(b.buffer):size])
		b.buffer = b.buffer[:len(b.buffer)+n]
		if err != nil {
			return err
		}
	}
	return nil
}

// wholeRows returns the length of the complete rows at the start of text.
func (c *cutter) wholeRows(text string, quoted bool) int {
	if !quoted {
		return strings.LastIndexByte(text, '\n') + 1
	}
	for at := 0; ; {
		n, complete := rowLength(text[at:], c.separator)
		if !complete {
			return at
		}
		at += n
	}
}
