package bench

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/widemath/widemath/internal/cli"
	"github.com/widemath/widemath/internal/oracle"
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

func ourCommand(in io.Reader, out io.Writer) error {
	var message strings.Builder
	if cli.Run(strings.Fields("mul price size --in - --scale 8"), cli.Streams{In: in, Out: out, Err: &message}) != 0 {
		return fmt.Errorf("%s", &message)
	}
	return nil
}

func BenchmarkCommand(b *testing.B) {
	const rows = 500_000
	for _, c := range []struct {
		impl string
		run  func(io.Reader, io.Writer) error
	}{{"shopspring", shopspringMul}, {ours, ourCommand}} {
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
			out := bytes.NewBuffer(make([]byte, 0, len(want)))
			for b.Loop() {
				out.Reset()
				if err := c.run(strings.NewReader(input), out); err != nil {
					b.Fatal(err)
				}
			}
			if out.String() != want {
				b.Fatal("wrong answers")
			}
		})
	}
}
