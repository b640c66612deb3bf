package bench

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	shopspring "github.com/shopspring/decimal"
)

// shopspringMul is the command's main job as it is usually written.
func shopspringMul(in io.Reader, out io.Writer) error {
	r, w := csv.NewReader(in), csv.NewWriter(out)
	r.ReuseRecord = true
	row, err := r.Read()
	if err == nil {
		err = w.Write(append(row, "result"))
	}
	var extended []string
	for err == nil {
		if row, err = r.Read(); err != nil {
			break
		}
		price, err := shopspring.NewFromString(row[3])
		if err != nil {
			return err
		}
		size, err := shopspring.NewFromString(row[4])
		if err != nil {
			return err
		}
		extended = append(append(extended[:0], row...), price.Mul(size).StringFixedBank(8))
		if err := w.Write(extended); err != nil {
			return err
		}
	}
	if w.Flush(); err != io.EOF {
		return err
	}
	return w.Error()
}

// source is the tree that the command is built from. ci/compare sets it for each side.
var source = ".."

// buildCommand returns the path of a fresh build of the command.
func buildCommand(b *testing.B) string {
	binary := filepath.Join(b.TempDir(), "widemath")
	out, err := exec.Command("go", "build", "-C", source, "-o", binary, "./cmd/widemath").CombinedOutput()
	if err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	return binary
}

// A fileJob reads one file and writes another.
type fileJob func(in, out *os.File) error

func ourCommand(b *testing.B) fileJob {
	binary := buildCommand(b)
	return func(in, out *os.File) error {
		command := exec.Command(binary, strings.Fields("mul price size --in - --scale 8")...)
		command.Stdin, command.Stdout, command.Stderr = in, out, os.Stderr
		return command.Run()
	}
}

func shopspringCommand(*testing.B) fileJob {
	return func(in, out *os.File) error { return shopspringMul(in, out) }
}

func BenchmarkCommand(b *testing.B) {
	const rows = 500_000
	for _, c := range []struct {
		impl    string
		prepare func(*testing.B) fileJob
	}{{"shopspring", shopspringCommand}, {ours, ourCommand}} {
		b.Run(fmt.Sprintf("op=mul/n=%d/impl=%s", rows, c.impl), func(b *testing.B) {
			var body, answers bytes.Buffer
			src := oracle.NewSource(11)
			for i := range rows / 50 {
				price, size := between(src, 10_000, 100_000, 8), between(src, 0, 10, 8)
				line := fmt.Sprintf("%d,BTC-USD,buy,%v,%v", 1772443800000+int64(i), price, size)
				fmt.Fprintf(&body, "%s\n", line)
				fmt.Fprintf(&answers, "%s,%v\n", line, oracle.Decimal{Units: oracle.I64.DecimalMul(price, size, 8, even).Value, Scale: 8})
			}
			const header = "time,symbol,side,price,size"
			input, want := header+"\n"+strings.Repeat(body.String(), 50), header+",result\n"+strings.Repeat(answers.String(), 50)
			inName, outName := filepath.Join(b.TempDir(), "in.csv"), filepath.Join(b.TempDir(), "out.csv")
			if err := os.WriteFile(inName, []byte(input), 0o644); err != nil {
				b.Fatal(err)
			}
			run := c.prepare(b)
			for b.Loop() {
				in, out := must(os.Open(inName)), must(os.Create(outName))
				if err := errors.Join(run(in, out), in.Close(), out.Close()); err != nil {
					b.Fatal(err)
				}
			}
			if string(must(os.ReadFile(outName))) != want {
				b.Fatal("wrong answers")
			}
		})
	}
}
