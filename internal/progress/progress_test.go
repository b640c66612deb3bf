package progress

import (
	"io"
	"os"
	"strings"
	"testing"
)

func TestLineIsShownAndCleared(t *testing.T) {
	var terminal strings.Builder
	line := &Line{terminal: &terminal, unit: Bytes, total: 4e6}
	io.ReadFull(line.Reader(strings.NewReader(strings.Repeat("x", 4e6))), make([]byte, 3e6))
	line.Clear()
	line.Clear()
	if got := terminal.String(); got != "\r3 MB read, 75%\r              \r" {
		t.Errorf("the terminal has %q", got)
	}
}

func TestOtherDevicesShowNothing(t *testing.T) {
	null, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err != nil {
		t.Skip(err)
	}
	defer null.Close()
	line := Start(null, 0, Rows)
	if line != nil {
		t.Error("the null device was taken for a terminal")
	}
	line.Add(1)
	line.Clear()
}
