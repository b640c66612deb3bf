// Package testfile makes Arrow data and Parquet files for tests.
package testfile

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/pqarrow"

	"github.com/widemath/widemath/batch/internal/ledger"
)

// Allocator returns an allocator that fails the test if anything is left unreleased.
func Allocator(t testing.TB) memory.Allocator {
	mem := memory.NewCheckedAllocator(memory.NewGoAllocator())
	t.Cleanup(func() { mem.AssertSize(t, 0) })
	return mem
}

// Decimal returns a decimal128 type.
func Decimal(precision, scale int32) *arrow.Decimal128Type {
	return &arrow.Decimal128Type{Precision: precision, Scale: scale}
}

// Array reads a JSON list, and releases it when the test ends.
func Array(t testing.TB, dataType arrow.DataType, list string) arrow.Array {
	t.Helper()
	a, _, err := array.FromJSON(Allocator(t), dataType, strings.NewReader(list))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(a.Release)
	return a
}

// Batch returns arrays under the names in a list such as "qty price", and releases it
// when the test ends.
func Batch(t testing.TB, names string, arrays ...arrow.Array) arrow.RecordBatch {
	var fields []arrow.Field
	for i, name := range strings.Fields(names) {
		fields = append(fields, arrow.Field{Name: name, Type: arrays[i].DataType(), Nullable: true})
	}
	batch := array.NewRecordBatch(arrow.NewSchema(fields, nil), arrays, int64(arrays[0].Len()))
	t.Cleanup(batch.Release)
	return batch
}

// Positions returns a ledger as a batch whose prices have so many decimals.
func Positions(t testing.TB, l ledger.Ledger, priceScale int32) arrow.RecordBatch {
	rows := Array(t, arrow.StructOf(
		arrow.Field{Name: "account", Type: arrow.BinaryTypes.String, Nullable: true},
		arrow.Field{Name: "qty", Type: Decimal(30, ledger.QtyScale), Nullable: true},
		arrow.Field{Name: "price", Type: Decimal(18, priceScale), Nullable: true},
		arrow.Field{Name: "lot", Type: arrow.PrimitiveTypes.Int64},
	), l.JSON())
	batch := array.RecordFromStructArray(rows.(*array.Struct), nil)
	t.Cleanup(batch.Release)
	return batch
}

// Write stores a batch in a Parquet file with so many rows in a group, and returns its name.
func Write(t testing.TB, name string, batch arrow.RecordBatch, groupRows int64, options ...parquet.WriterProperty) string {
	t.Helper()
	table := array.NewTableFromRecords(batch.Schema(), []arrow.RecordBatch{batch})
	defer table.Release()
	var out bytes.Buffer
	err := pqarrow.WriteTable(table, &out, groupRows, parquet.NewWriterProperties(options...), pqarrow.NewArrowWriterProperties(pqarrow.WithStoreSchema()))
	if err == nil {
		err = os.WriteFile(name, out.Bytes(), 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
	return name
}

// Read returns a whole Parquet file, by Arrow's own reader.
func Read(t testing.TB, name string) arrow.Table {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	table, err := pqarrow.ReadTable(t.Context(), bytes.NewReader(data), nil, pqarrow.ArrowReadProperties{}, memory.DefaultAllocator)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(table.Release)
	return table
}
