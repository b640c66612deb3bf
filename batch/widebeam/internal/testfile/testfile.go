// Package testfile makes Parquet files for tests.
package testfile

import (
	"bytes"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"

	"github.com/widemath/widemath/batch/internal/ledger"
)

// Bytes returns a ledger as a Parquet file, with so many rows in a group.
func Bytes(t testing.TB, l ledger.Ledger, groupRows int64) []byte {
	t.Helper()
	schema := arrow.NewSchema([]arrow.Field{
		{Name: "account", Type: arrow.BinaryTypes.String, Nullable: true},
		{Name: "qty", Type: &arrow.Decimal128Type{Precision: 30, Scale: ledger.QtyScale}, Nullable: true},
		{Name: "price", Type: &arrow.Decimal128Type{Precision: 18, Scale: ledger.PriceScale}, Nullable: true},
		{Name: "lot", Type: arrow.PrimitiveTypes.Int64},
	}, nil)
	batch, _, err := array.RecordFromJSON(memory.DefaultAllocator, schema, strings.NewReader(l.JSON()))
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	table := array.NewTableFromRecords(schema, []arrow.RecordBatch{batch})
	if err := pqarrow.WriteTable(table, &out, groupRows, nil, pqarrow.DefaultWriterProps()); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// Write stores each ledger in a file, in a new folder, and returns a pattern for them.
func Write(t testing.TB, groupRows int64, parts ...ledger.Ledger) string {
	t.Helper()
	folder := t.TempDir()
	for i, part := range parts {
		name := filepath.Join(folder, fmt.Sprintf("%02d.parquet", i))
		if err := os.WriteFile(name, Bytes(t, part, groupRows), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(folder, "*.parquet")
}

// NeedLoopbackOnly skips a test unless loopback is the only network interface. Prism's job
// server listens on every one, and runs whatever it is sent.
func NeedLoopbackOnly(t testing.TB) {
	t.Helper()
	interfaces, err := net.Interfaces()
	if err != nil || len(interfaces) != 1 || interfaces[0].Flags&net.FlagLoopback == 0 {
		t.Skip("Prism is started only where there is no network but loopback: see ci/loopback")
	}
}

// Run runs a package's tests. It keeps Beam's workers from starting Google's profiler,
// which is the one service that they would contact unasked, and clears away the empty
// file that Beam leaves for each job.
func Run(m *testing.M) {
	os.Unsetenv("CLOUD_PROF_JOB_NAME")
	folder, err := os.MkdirTemp("", "widebeam")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(folder)
	os.Setenv("TMPDIR", folder)
	m.Run()
}
