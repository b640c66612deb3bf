package duckdb

import (
	"database/sql"
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

const (
	parquetRows  = 10_000_000
	parquetCores = 2
)

// parquetTables has the columns of each made-up file. Every digit is random, in no order.
var parquetTables = map[string]string{
	// The ranges of package book.
	"positions": `printf('A%03d', hash(i, 1) % 1000) as key,
		(((hash(i, 2) % 200000000000)::bigint - 100000000000) * 0.00000001)::decimal(38, 8) as qty,
		((hash(i, 3) % 5999900000000 + 100000000)::bigint * 0.00000001)::decimal(38, 8) as price,
		((hash(hash(i, 4) % 40) % 10000000000 + 5000000000)::bigint * 0.0000000001)::decimal(38, 10) as fx`,
	// The types and ranges of TPC-H's line items.
	"items": `['A', 'N', 'R'][(hash(i, 1) % 3)::int + 1] as key,
		((hash(i, 2) % 10405000 + 90000)::bigint * 0.01)::decimal(15, 2) as price,
		((hash(i, 3) % 11)::bigint * 0.01)::decimal(15, 2) as discount,
		((hash(i, 4) % 9)::bigint * 0.01)::decimal(15, 2) as tax`,
	// Amounts whose units need up to 74 bits.
	"tokens": `printf('A%03d', hash(i, 1) % 1000) as key,
		((hash(i, 2)::hugeint * 1000 + hash(i, 3) % 1000)::decimal(38, 0) * 0.000000000000000001)::decimal(38, 18) as amount,
		((hash(i, 4) % 100000000)::bigint * 0.0001)::decimal(18, 4) as price`,
	// Floats that stand for cents.
	"doubles": `printf('A%03d', hash(i, 1) % 1000) as key, (hash(i, 2) % 10000000)::double / 100 as amount`,
}

// A parquetJob is a total by key.
type parquetJob struct {
	op, table string
	ours      string // the formula and flags of our commands
	theirs    string // the total in SQL
	inFloats  bool   // DuckDB's answers are then only near ours
}

// A cast to decimal(38, 2) gives the same answers as round, more slowly.
var revaluation = parquetJob{"totalby", "positions", "qty*price*fx --scale 2 --round half-up", "sum(round(qty * price * fx, 2))", false}

var parquetJobs = []parquetJob{
	revaluation,
	{"unrounded", "positions", "qty*price*fx", "sum(qty * price * fx)", false},
	{"beside-floats", "positions", revaluation.ours, "sum(qty::double * price::double * fx::double)", true},
	{"product", "positions", "qty*price", "sum(qty * price)", false},
	{"wide-product", "tokens", "amount*price", "sum(amount * price)", false},
	{"tpch-q1", "items", "price*(1-discount)*(1+tax)", "sum(price * (1 - discount) * (1 + tax))", false},
	{"from-floats", "doubles", "amount --floats decimal --scale 2", "sum(amount)", true},
}

// BenchmarkParquet goes from a Parquet file to totals in CSV, on two cores. The file is as
// DuckDB writes it by default, and is in the page cache. Each side starts afresh: our
// commands as a process, and DuckDB as a new database in this one, which spares it the
// loading of its code. The outputs must be the same bytes, unless DuckDB adds floats.
func BenchmarkParquet(b *testing.B) {
	r := &parquetRace{folder: b.TempDir(), answers: map[string]string{}}
	onParquet := batchCommand(r.folder, "widearrow", "widemath-parquet")
	for _, job := range parquetJobs {
		r.measure(b, job, 1, "duckdb", r.inDuckDB)
		r.measure(b, job, 1, "widemath-parquet", r.inCommand(onParquet))
	}
	r.measure(b, revaluation, 1, "widemath-beam", r.inCommand(batchCommand(r.folder, "widebeam", "widemath-beam")))
	r.measure(b, revaluation, 10, "widemath-parquet", r.inCommand(onParquet))
}

type parquetRace struct {
	folder  string
	answers map[string]string // by op, the first output
}

// A parquetRun times a job on the files in the folder in.
type parquetRun func(b *testing.B, job parquetJob, in, out string)

// measure runs a job on so many copies of its table.
func (r *parquetRace) measure(b *testing.B, job parquetJob, copies int, impl string, run parquetRun) {
	rows := copies * parquetRows
	b.Run(fmt.Sprintf("op=%s/n=%d/threads=%d/impl=%s", job.op, rows, parquetCores, impl), func(b *testing.B) {
		out := filepath.Join(r.folder, "totals.csv")
		os.Remove(out)
		run(b, job, r.files(job.table, copies), out)
		b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(rows), "ns/row")
		got := string(sure(os.ReadFile(out)))
		want, ran := r.answers[job.op]
		if !ran && copies == 1 {
			r.answers[job.op] = got
		}
		if ran && !sameTotals(got, want, copies, job.inFloats) {
			b.Fatalf("the outputs differ:\n%.300s\n%.300s", want, got)
		}
	})
}

// files returns a folder that has a table under so many names. It is written when first wanted.
func (r *parquetRace) files(table string, copies int) string {
	original := filepath.Join(r.folder, table+".parquet")
	if _, err := os.Stat(original); err != nil {
		db := sure(sql.Open("duckdb", offline))
		defer db.Close()
		sure(db.Exec(fmt.Sprintf("copy (select %s from range(%d) as t(i)) to '%s'", parquetTables[table], parquetRows, original)))
	}
	folder := sure(os.MkdirTemp(r.folder, table))
	for i := range copies {
		sure(0, os.Link(original, filepath.Join(folder, fmt.Sprint(i, ".parquet"))))
	}
	return folder
}

func (r *parquetRace) inDuckDB(b *testing.B, job parquetJob, in, out string) {
	query := fmt.Sprintf("select key, %s as total from '%s/0.parquet' group by key order by key", job.theirs, in)
	for b.Loop() {
		db := sure(sql.Open("duckdb", fmt.Sprint(offline, "&threads=", parquetCores)))
		sure(db.Exec(fmt.Sprintf("copy (%s) to '%s' (header)", query, out)))
		b.StopTimer()
		db.Close()
		b.StartTimer()
	}
}

func (r *parquetRace) inCommand(binary func() string) parquetRun {
	return func(b *testing.B, job parquetJob, in, out string) {
		name, peak := binary(), 0
		args := append([]string{"total", "--in", filepath.Join(in, "*.parquet"), "--by", "key", "--out", out}, strings.Fields(job.ours)...)
		for b.Loop() {
			command := exec.Command(name, args...)
			command.Env = append(os.Environ(), fmt.Sprint("GOMAXPROCS=", parquetCores), "TMPDIR="+r.folder)
			peak = max(peak, runWatchingMemory(command))
		}
		b.ReportMetric(float64(peak)/1024, "peak-MiB")
	}
}

// sameTotals reports whether got has the keys of once, with totals so many times as large.
func sameTotals(got, once string, times int, inFloats bool) bool {
	if times == 1 && !inFloats {
		return got == once && strings.Count(got, "\n") > 1
	}
	gotLines, onceLines := strings.Fields(got), strings.Fields(once)
	if len(gotLines) != len(onceLines) || len(gotLines) < 2 {
		return false
	}
	for i := 1; i < len(gotLines); i++ {
		key, total := keyAndTotal(gotLines[i])
		wantKey, want := keyAndTotal(onceLines[i])
		gap := want.Sub(total, want.Mul(want, big.NewRat(int64(times), 1)))
		if key != wantKey || gap.Sign() != 0 && !(inFloats && gap.Abs(gap).Cmp(floatSlack) < 0) {
			return false
		}
	}
	return true
}

// floatSlack covers what ten thousand roundings to cents add up to, which is about 0.3.
var floatSlack = big.NewRat(3, 1)

func keyAndTotal(line string) (string, *big.Rat) {
	key, text, _ := strings.Cut(line, ",")
	total, _ := new(big.Rat).SetString(text)
	return key, total
}

// batchCommand builds a command when it is first wanted.
func batchCommand(folder, module, name string) func() string {
	return sync.OnceValue(func() string {
		binary := filepath.Join(folder, name)
		build := exec.Command("go", "build", "-C", "../../batch/"+module, "-o", binary, "./cmd/"+name)
		build.Stderr = os.Stderr
		return sure(binary, build.Run())
	})
}

// runWatchingMemory returns a command's peak resident memory in KiB, or 0 if this is not
// Linux. The figure that comes with its exit status would be this process's own.
func runWatchingMemory(command *exec.Cmd) (peak int) {
	command.Stderr = os.Stderr
	sure(0, command.Start())
	done := make(chan error)
	go func() { done <- command.Wait() }()
	for tick := time.Tick(5 * time.Millisecond); ; {
		select {
		case err := <-done:
			return sure(peak, err)
		case <-tick:
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", command.Process.Pid))
			if _, rest, found := strings.Cut(string(status), "VmHWM:"); found {
				fmt.Sscan(rest, &peak)
			}
		}
	}
}
