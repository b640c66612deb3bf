package duckdb

import (
	"database/sql"
	"fmt"
	"math/bits"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/file"
)

const parquetRows = 10_000_000

// madeUpPositions has the ranges of package book, with every digit random, in no order.
const madeUpPositions = `
	select printf('A%03d', hash(i, 1) % 1000) as account,
		(((hash(i, 2) % 200000000000)::bigint - 100000000000) * 0.00000001)::decimal(38, 8) as qty,
		((hash(i, 3) % 5999900000000 + 100000000)::bigint * 0.00000001)::decimal(38, 8) as price,
		((hash(hash(i, 4) % 40) % 10000000000 + 5000000000)::bigint * 0.0000000001)::decimal(38, 10) as fx
	from range(?) as t(i)`

// BenchmarkParquet totals qty·price·fx, rounded half-up to cents, by account. The file is
// as DuckDB writes it by default, and is in the page cache. Our commands' times include
// starting them; DuckDB is already running. Every output must be the same bytes.
func BenchmarkParquet(b *testing.B) {
	folder := b.TempDir()
	in, out := filepath.Join(folder, "positions.parquet"), filepath.Join(folder, "totals.csv")
	db := sure(sql.Open("duckdb", ""))
	defer db.Close()
	sure(db.Exec(fmt.Sprintf("copy (%s) to '%s'", madeUpPositions, in), parquetRows))

	answers := map[int]string{} // by the number of rows, the first output
	measure := func(rows, threads int, impl string, run func(*testing.B)) {
		b.Run(fmt.Sprintf("op=totalby/n=%d/threads=%d/impl=%s", rows, threads, impl), func(b *testing.B) {
			os.Remove(out)
			run(b)
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(rows), "ns/row")
			got := string(sure(os.ReadFile(out)))
			if answers[rows] == "" {
				answers[rows] = got
			}
			if got != answers[rows] || strings.Count(got, "\n") != 1001 {
				b.Fatalf("the outputs differ:\n%.300s\n%.300s", answers[rows], got)
			}
		})
	}
	inDuckDB := func(threads int) func(*testing.B) {
		return func(b *testing.B) {
			sure(db.Exec(fmt.Sprint("set threads = ", threads)))
			// A cast to decimal(38, 2) gives the same answers as round, more slowly.
			query := fmt.Sprintf("select account, sum(round(qty * price * fx, 2)) as total from '%s' group by account order by account", in)
			for b.Loop() {
				sure(db.Exec(fmt.Sprintf("copy (%s) to '%s' (header)", query, out)))
			}
		}
	}
	inCommand := func(binary func() string, threads int, glob string) func(*testing.B) {
		return func(b *testing.B) {
			name, peak := binary(), 0
			for b.Loop() {
				command := exec.Command(name, "total", "qty*price*fx", "--in", glob, "--by", "account", "--scale", "2", "--round", "half-up", "--out", out)
				command.Env = append(os.Environ(), fmt.Sprint("GOMAXPROCS=", threads), "TMPDIR="+folder)
				peak = max(peak, runWatchingMemory(command))
			}
			b.ReportMetric(float64(peak)/1024, "peak-MiB")
		}
	}
	onParquet, onBeam := batchCommand(folder, "widearrow", "widemath-parquet"), batchCommand(folder, "widebeam", "widemath-beam")

	for _, threads := range []int{1, 2} {
		measure(parquetRows, threads, "duckdb", inDuckDB(threads))
		measure(parquetRows, threads, "widemath-parquet", inCommand(onParquet, threads, in))
		measure(parquetRows, threads, "widemath-beam", inCommand(onBeam, threads, in))
	}

	// Ten times the rows are the same file under ten names.
	const copies = 10
	for i := range copies {
		sure(0, os.Link(in, filepath.Join(folder, fmt.Sprintf("copy-%d.parquet", i))))
	}
	if once, ran := answers[parquetRows]; ran {
		sure(0, os.WriteFile(out, []byte(once), 0o666))
		sure(db.Exec(fmt.Sprintf(`copy (select account, total * %d as total
			from read_csv('%s', types = {total: 'decimal(30, 2)'})) to '%[2]s.ten' (format csv, header)`, copies, out)))
		answers[copies*parquetRows] = string(sure(os.ReadFile(out + ".ten")))
	}
	for _, threads := range []int{1, 2} {
		measure(copies*parquetRows, threads, "widemath-parquet", inCommand(onParquet, threads, filepath.Join(folder, "copy-*.parquet")))
	}

	b.Run(fmt.Sprintf("op=decode/n=%d/threads=1/impl=arrow-go", parquetRows), func(b *testing.B) {
		for b.Loop() {
			if got := decodeOnly(in); got != 4*parquetRows {
				b.Fatalf("decoded %d values", got)
			}
		}
		b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/parquetRows, "ns/row")
	})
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
	for tick := time.Tick(10 * time.Millisecond); ; {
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

// decodeOnly is the part of our job that is arrow-go's: it reads, decompresses and decodes
// every value as widemath-parquet has it do, and then only counts them.
func decodeOnly(name string) (count int) {
	properties := parquet.NewReaderProperties(freeBlocks{})
	properties.BufferedStreamEnabled, properties.BufferSize = true, 64<<10
	in := sure(file.OpenParquetFile(name, false, file.WithReadProps(properties)))
	defer in.Close()
	const step = 2048
	levels := make([]int16, step)
	texts, decimals := make([]parquet.ByteArray, step), make([]parquet.FixedLenByteArray, step)
	for group := range in.NumRowGroups() {
		for leaf := range in.MetaData().Schema.NumColumns() {
			pages := sure(in.RowGroup(group).Column(leaf))
			for pages.HasNext() {
				var read int
				var err error
				if text, ok := pages.(*file.ByteArrayColumnChunkReader); ok {
					_, read, err = text.ReadBatchInPage(step, texts, levels, nil)
				} else {
					_, read, err = pages.(*file.FixedLenByteArrayColumnChunkReader).ReadBatchInPage(step, decimals, levels, nil)
				}
				count += sure(read, err)
			}
			sure(0, pages.Close())
		}
	}
	return count
}

// freeBlocks is an allocator that uses page buffers again, as the command's does. It keeps
// them by their capacity, a power of two.
type freeBlocks map[int][][]byte

func (f freeBlocks) Allocate(size int) []byte {
	capacity := 1 << bits.Len(uint(size))
	last := len(f[capacity]) - 1
	if last < 0 {
		return make([]byte, size, capacity)
	}
	block := f[capacity][last]
	f[capacity] = f[capacity][:last]
	return block[:size]
}

func (f freeBlocks) Reallocate(size int, old []byte) []byte {
	if size <= cap(old) {
		return old[:size]
	}
	block := f.Allocate(size)
	copy(block, old)
	f.Free(old)
	return block
}

func (f freeBlocks) Free(block []byte) { f[cap(block)] = append(f[cap(block)], block) }
