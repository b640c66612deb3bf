package duckdb

import (
	"bytes"
	"database/sql"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const csvRows = 5_000_000

// writeTrades makes up a file of trades in 1,000 symbols. Their products fit 64 bits, which
// is DuckDB's best case: it rounds wider ones many times slower.
func writeTrades(name string) error {
	r := rand.New(rand.NewPCG(11, 11))
	text := []byte("time,symbol,side,price,size\n")
	for i := range int64(csvRows) {
		side := []string{"buy", "sell"}[r.IntN(2)]
		text = fmt.Appendf(text, "%d,S%d-USD,%s,%d.%02d,%d.%06d\n",
			1772443800000+i, r.IntN(1000), side, 10_000+r.IntN(90_000), r.IntN(100), r.IntN(10), r.IntN(1e6))
	}
	return os.WriteFile(name, text, 0o666)
}

// BenchmarkCSV goes from one file to another on two cores, and checks that the two outputs
// are the same bytes. The command's time includes starting it and working out the file's
// form. DuckDB is already running and is told the form, with the narrowest types that
// hold the numbers. Neither syncs its output. DuckDB's casts round half-up.
func BenchmarkCSV(b *testing.B) {
	folder := b.TempDir()
	in, binary := filepath.Join(folder, "in.csv"), filepath.Join(folder, "widemath")
	sure(0, writeTrades(in))
	if out, err := exec.Command("go", "build", "-C", "../..", "-o", binary, "./cmd/widemath").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	db := sure(sql.Open("duckdb", offline+"&threads=2"))
	defer db.Close()
	trades := fmt.Sprintf(`read_csv('%s', auto_detect = false, header = true, columns = {
		time: 'varchar', symbol: 'varchar', side: 'varchar', price: 'decimal(9, 2)', size: 'decimal(9, 6)'})`, in)

	for _, job := range []struct{ op, arguments, query string }{{
		op:        "eval",
		arguments: "eval price*size --scale 2",
		query:     "select *, (price * size)::decimal(18, 2) as result from " + trades,
	}, {
		op:        "totalby",
		arguments: "total price*size --by symbol --scale 2",
		query:     "select symbol, sum((price * size)::decimal(18, 2)) as total from " + trades + " group by symbol order by symbol",
	}, {
		op:        "dot",
		arguments: "dot price size --by side --scale 8",
		query:     "select side, sum(price * size) as total from " + trades + " group by side order by side",
	}} {
		run := map[string]func(out string){
			"duckdb": func(out string) { sure(db.Exec(fmt.Sprintf("copy (%s) to '%s' (header)", job.query, out))) },
			"widemath": func(out string) {
				file := sure(os.Create(out))
				defer file.Close()
				command := exec.Command(binary, append(strings.Fields(job.arguments), "--round", "half-up", "--in", in)...)
				command.Env = append(os.Environ(), "GOMAXPROCS=2")
				command.Stdout, command.Stderr = file, os.Stderr
				sure(0, command.Run())
			},
		}
		var first []byte
		for _, impl := range []string{"duckdb", "widemath"} {
			b.Run(fmt.Sprintf("op=%s/n=%d/impl=%s", job.op, csvRows, impl), func(b *testing.B) {
				out := filepath.Join(folder, "out.csv")
				for b.Loop() {
					b.StopTimer()
					os.Remove(out) // freeing the last output is no part of the job
					b.StartTimer()
					run[impl](out)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/csvRows, "ns/row")
				got := sure(os.ReadFile(out))
				if first == nil {
					first = got
				}
				if len(got) == 0 || !bytes.Equal(got, first) {
					b.Fatalf("the outputs differ:\n%.300s\n%.300s", first, got)
				}
			})
		}
	}
}
