package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"
)

func isTerminal(w io.Writer) bool {
	if o, wrapped := w.(output); wrapped {
		w = o.Writer
	}
	file, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	null, _ := os.Stat(os.DevNull)
	return err == nil && info.Mode()&os.ModeCharDevice != 0 && !os.SameFile(info, null)
}

// A progress reports how much of the input has been read, once that takes a while.
type progress struct {
	in         io.Reader
	terminal   io.Writer
	done, size int64 // size is 0 if unknown
	due        time.Time
	shown      int
}

func newProgress(in io.Reader, size int64, terminal io.Writer) *progress {
	return &progress{in: in, terminal: terminal, size: size, due: time.Now().Add(500 * time.Millisecond)}
}

func (p *progress) Read(b []byte) (int, error) {
	n, err := p.in.Read(b)
	p.done += int64(n)
	if now := time.Now(); now.After(p.due) {
		text := fmt.Sprintf("%d MB read", p.done/1e6)
		if p.size > 0 {
			text += fmt.Sprintf(", %d%%", 100*p.done/p.size)
		}
		fmt.Fprint(p.terminal, "\r", text)
		p.shown, p.due = len(text), now.Add(200*time.Millisecond)
	}
	return n, err
}

func (p *progress) clear() {
	if p.shown > 0 {
		fmt.Fprint(p.terminal, "\r", strings.Repeat(" ", p.shown), "\r")
	}
}
