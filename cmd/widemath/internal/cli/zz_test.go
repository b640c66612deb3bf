package cli

import (
	"os"
	"strings"
	"testing"
)

func BenchmarkZ(b *testing.B) {
	for b.Loop() {
		f, _ := os.Create("/tmp/cmdw/out")
		Run(strings.Fields(os.Getenv("A")), Streams{nil, f, os.Stderr})
		f.Close()
	}
}
