package widearrow

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/compress"

	"github.com/widemath/widemath/batch/internal/ledger"
	"github.com/widemath/widemath/batch/widearrow/internal/testfile"
	"github.com/widemath/widemath/kernel"
)

func totalFiles(reader *ParquetReader, q Query, files ...string) (string, error) {
	defer reader.Close()
	groups, err := reader.Split(q, files...)
	if err != nil {
		return "", err
	}
	totals := must(NewTotals(q))
	for _, g := range groups {
		if err := reader.Add(totals, g); err != nil {
			return "", err
		}
	}
	return csvOf(totals), nil
}

// A memoryFile counts the bytes that are read from it.
type memoryFile struct {
	*bytes.Reader
	read int
}

func (f *memoryFile) ReadAt(p []byte, offset int64) (int, error) {
	f.read += len(p)
	return f.Reader.ReadAt(p, offset)
}

func (f *memoryFile) Close() error { return nil }

func (f *memoryFile) reader() *ParquetReader {
	return &ParquetReader{Open: func(string) (File, error) { return f, nil }}
}

var byAccount = Query{Formula: ledger.Formula, By: "account", Scale: 2, Rounding: kernel.HalfUp}

func TestEachWayToStoreAFile(t *testing.T) {
	l := ledger.New(spanRows + 500)
	batch, want := testfile.Positions(t, l, ledger.PriceScale), l.CSV(2, kernel.HalfUp)
	var files []string
	for name, options := range map[string][]parquet.WriterProperty{
		"dictionary":      {parquet.WithCompression(compress.Codecs.Snappy)},
		"full dictionary": {parquet.WithDictionaryPageSizeLimit(100), parquet.WithBatchSize(10), parquet.WithDataPageSize(700)},
		"plain":           {parquet.WithDictionaryDefault(false), parquet.WithDataPageSize(1000), parquet.WithBatchSize(100)},
		"integers":        {parquet.WithStoreDecimalAsInteger(true), parquet.WithCompression(compress.Codecs.Gzip)},
		"version 2":       {parquet.WithDataPageVersion(parquet.DataPageV2), parquet.WithCompression(compress.Codecs.Zstd)},
		"lz4":             {parquet.WithCompression(compress.Codecs.Lz4Raw), parquet.WithDataPageVersion(parquet.DataPageV2)},
		"brotli":          {parquet.WithCompression(compress.Codecs.Brotli), parquet.WithCompressionLevel(1)},
		"deltas of bytes": {
			parquet.WithDictionaryDefault(false), parquet.WithDataPageSize(5000),
			parquet.WithEncodingFor("account", parquet.Encodings.DeltaLengthByteArray),
			parquet.WithEncodingFor("lot", parquet.Encodings.ByteStreamSplit),
		},
		"deltas": {
			parquet.WithDictionaryDefault(false), parquet.WithStoreDecimalAsInteger(true),
			parquet.WithEncodingFor("account", parquet.Encodings.DeltaByteArray),
			parquet.WithEncodingFor("qty", parquet.Encodings.ByteStreamSplit),
			parquet.WithEncodingFor("price", parquet.Encodings.DeltaBinaryPacked),
		},
	} {
		files = append(files, testfile.Write(t, filepath.Join(t.TempDir(), name), batch, spanRows+300, options...))
	}
	for _, name := range files {
		var rows int64
		reader := &ParquetReader{Progress: func(n int64) { rows += n }}
		if got, err := totalFiles(reader, byAccount, name); got != want || rows != batch.NumRows() {
			t.Errorf("%s: %d rows gave %q, %v", name, rows, got, err)
		}

		// The cuts fall inside pages and between them.
		totals := must(NewTotals(byAccount))
		for _, g := range must(reader.Split(byAccount, name)) {
			for _, end := range []int64{1, 37, 99, 100, 101, 200, 1000, 1024, 4099, 8400, g.Rows} {
				end = min(end, g.Rows)
				g.SkipLast = g.Rows - end
				must(0, reader.Add(totals, g))
				g.SkipFirst = end
			}
		}
		reader.Close()
		if got := csvOf(totals); got != want {
			t.Errorf("%s: in pieces it gave %q", name, got)
		}
	}
}

func TestEachWidthOfDecimal(t *testing.T) {
	for precision := 1; precision <= 76; precision++ {
		nines := strings.Repeat("9", precision)
		dataType := must(arrow.NarrowestDecimalType(int32(max(precision, 19)), 0))
		if precision < 19 {
			dataType = decimal(int32(precision), 0)
		}
		x := testfile.Array(t, dataType, fmt.Sprintf(`[null, "%s", "-%[1]s", null, -1, null]`, nines))
		batch := testfile.Batch(t, "x k", x, testfile.Array(t, types.Int8, `[0, 1, 2, 3, 4, 5]`))
		want := fmt.Sprintf("k,total\n0,0\n1,%s\n2,-%[1]s\n3,0\n4,-1\n5,0\n", nines)
		for _, asInteger := range []bool{false, true} {
			name := testfile.Write(t, filepath.Join(t.TempDir(), "x"), batch, 100, parquet.WithStoreDecimalAsInteger(asInteger), parquet.WithDictionaryDefault(asInteger))
			if got, err := totalFiles(new(ParquetReader), exactly("x", "k"), name); got != want {
				t.Errorf("%s: got %q, %v", dataType, got, err)
			}
		}
	}
}

func TestOnlyTheNeededColumnsAreRead(t *testing.T) {
	batch := testfile.Positions(t, ledger.New(5000), ledger.PriceScale)
	data := must(os.ReadFile(testfile.Write(t, filepath.Join(t.TempDir(), "x"), batch, 5000)))
	file := &memoryFile{Reader: bytes.NewReader(data)}
	if got := must(totalFiles(file.reader(), exactly("lot", "lot"), "x")); got != "lot,total\n1,4999\n8,8\n" {
		t.Errorf("got %q", got)
	}
	if file.read > len(data)/10 {
		t.Errorf("read %d bytes of %d", file.read, len(data))
	}
}

func TestFilesMustAgree(t *testing.T) {
	write := func(name string, x, k arrow.DataType, xs, ks string) string {
		batch := testfile.Batch(t, "x k", testfile.Array(t, x, xs), testfile.Array(t, k, ks))
		return testfile.Write(t, filepath.Join(t.TempDir(), name), batch, 10)
	}
	var (
		q       = exactly("x", "k")
		cents   = write("cents", decimal(9, 2), types.Int32, `["1.25"]`, `[7]`)
		finer   = write("finer", decimal(38, 4), types.Int64, `["0.5"]`, `[7]`)
		nulls   = write("nulls", arrow.Null, arrow.Null, `[null]`, `[null]`)
		floats  = write("floats", types.Float64, types.Int32, `[1]`, `[7]`)
		textKey = write("words", decimal(9, 2), text, `[1]`, `["7"]`)
	)
	if got, err := totalFiles(new(ParquetReader), q, nulls, cents, finer); got != "k,total\n,0.0000\n7,1.7500\n" {
		t.Errorf("got %q, %v", got, err)
	}
	_, err := totalFiles(new(ParquetReader), q, nulls, cents, floats)
	wantError(t, err, arrow.ErrType, `column "x" is decimal(9, 2) in `+cents, "float64 in "+floats)
	_, err = totalFiles(new(ParquetReader), q, cents, textKey)
	wantError(t, err, arrow.ErrType, `column "k" is int32 in `+cents, "utf8 in "+textKey)
	_, err = totalFiles(new(ParquetReader), exactly("y", ""), cents)
	wantError(t, err, ErrNoField, cents, `"y"`)

	var reader ParquetReader
	defer reader.Close()
	for _, g := range []RowGroup{{File: cents, Index: 1, Rows: 1}, {File: cents, Index: -1}, {File: cents, Rows: 2}} {
		wantError(t, reader.Add(must(NewTotals(q)), g), nil, cents, "changed")
	}
	for _, skip := range [][2]int64{{-1, 0}, {0, -1}, {1, 1}} {
		g := RowGroup{File: cents, Rows: 1, SkipFirst: skip[0], SkipLast: skip[1]}
		wantError(t, reader.Add(must(NewTotals(q)), g), arrow.ErrIndex)
	}
	wantError(t, reader.Add(must(NewTotals(exactly("y", ""))), RowGroup{File: cents, Rows: 1}), ErrNoField)
}

// Parquet's checksums are optional, so damage may change a value unseen. But it must not
// cause a panic, or pass for a file with fewer rows.
func TestDamagedFiles(t *testing.T) {
	x := testfile.Array(t, decimal(20, 0), "["+strings.Repeat("1, 2, 3, ", 20)+"4]")
	k := testfile.Array(t, text, "["+strings.Repeat(`"a", `, 60)+`"b"]`)
	name := testfile.Write(t, filepath.Join(t.TempDir(), "x"), testfile.Batch(t, "x k", x, k), 40)
	data := must(os.ReadFile(name))
	for size := 0; size < len(data); size += 13 {
		file := &memoryFile{Reader: bytes.NewReader(data[:size])}
		_, err := totalFiles(file.reader(), exactly("x", "k"), "cut.parquet")
		wantError(t, err, nil, "cut.parquet", "truncated")
	}
	for at := range data {
		damaged := bytes.Clone(data)
		damaged[at] ^= 0x14
		reader := (&memoryFile{Reader: bytes.NewReader(damaged)}).reader()
		var rows int64
		reader.Progress = func(n int64) { rows += n }
		if _, err := totalFiles(reader, exactly("x", "k"), "x"); err == nil && rows != 61 {
			t.Errorf("with byte %d damaged, the file passed with %d rows", at, rows)
		}
	}
}
