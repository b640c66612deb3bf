// Package progress shows on one line of a terminal how far a long job has come.
package progress

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

// A quick job shows nothing.
const (
	firstAfter = 500 * time.Millisecond
	thenEvery  = 200 * time.Millisecond
)

// IsTerminal reports whether w is a terminal.
func IsTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// A Unit words an amount of work that is done.
type Unit func(done int64) string

// Bytes is the Unit of a job that counts bytes.
func Bytes(done int64) string { return fmt.Sprintf("%d MB read", done/1e6) }

// Rows is the Unit of a job that counts rows.
func Rows(done int64) string { return fmt.Sprintf("%d rows read", done) }

// A Line is a report of progress. It is safe for concurrent use, and a nil *Line shows nothing.
type Line struct {
	terminal io.Writer
	unit     Unit
	total    int64

	mu    sync.Mutex
	done  int64
	due   time.Time
	shown int // the length of the text on the terminal
}

// Start returns a Line on w, or nil if w is not a terminal. total is 0 if it is unknown.
func Start(w io.Writer, total int64, unit Unit) *Line {
	if !IsTerminal(w) {
		return nil
	}
	return &Line{terminal: w, unit: unit, total: total, due: time.Now().Add(firstAfter)}
}

// Add counts n more units as done.
func (l *Line) Add(n int64) {
	if l == nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.done += n
	now := time.Now()
	if now.Before(l.due) {
		return
	}
	text := l.unit(l.done)
	if l.total > 0 {
		text += fmt.Sprintf(", %d%%", 100*l.done/l.total)
	}
	fmt.Fprint(l.terminal, "\r", text)
	l.shown = len(text)
	l.due = now.Add(thenEvery)
}

// Clear wipes the line. Call it before anything else is written to the terminal.
func (l *Line) Clear() {
	if l == nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.shown > 0 {
		fmt.Fprint(l.terminal, "\r", strings.Repeat(" ", l.shown), "\r")
		l.shown = 0
	}
	l.due = time.Now().Add(firstAfter) // work that is winding down does not bring it back
}

// Reader returns a reader that adds to l the bytes that it reads from r.
func (l *Line) Reader(r io.Reader) io.Reader { return countingReader{r: r, line: l} }

type countingReader struct {
	r    io.Reader
	line *Line
}

func (c countingReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.line.Add(int64(n))
	return n, err
}
