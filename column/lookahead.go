package column

import "github.com/widemath/widemath/internal/block"

// A lookahead prefetches the next block while this one is worked on. A block reads all
// its memory in its first steps, so memory would otherwise stand idle during the rest.
// Asking for it all at once would only move the wait, so it goes in parts between steps.
type lookahead struct {
	streams   []block.Stream
	next, end int // the rows still to ask for
	part      int // how many at a time
	calls     int // of fetch, in this block
}

const (
	// A call of fewer rows is likely to have them in a cache already.
	fewestToPrefetch = 32 << 10
	// A part is a multiple of this many rows, so it is whole cache lines of any stream.
	partRows = 32
)

func (l *lookahead) addColumn(c *Column) {
	if c.taken {
		l.add(block.StreamOf(c.take.rows))
	} else if c.layout != constant {
		l.add(block.Stream{First: c.units, Size: c.layout.size()})
	}
}

func (l *lookahead) add(s block.Stream) { l.streams = append(l.streams, s) }

func (l *lookahead) reset() {
	clear(l.streams)
	*l = lookahead{streams: l.streams[:0]}
}

// aim starts to prefetch the next block, of up to n rows. It goes in as many parts as the
// last block had calls of fetch.
func (l *lookahead) aim(from, n, rows int) {
	if rows >= fewestToPrefetch {
		l.next, l.end = from, from+min(n, rows-from)
		l.part = (n/max(l.calls, 1)/partRows + 1) * partRows
		l.calls = 0
	}
}

// fetch asks for the next part.
func (l *lookahead) fetch(do *block.Routines) {
	l.calls++
	n := min(l.part, l.end-l.next)
	if n > 0 {
		do.Prefetch(l.streams, l.next, n)
		l.next += n
	}
}
