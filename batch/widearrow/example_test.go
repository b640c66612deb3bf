package widearrow_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"

	"github.com/widemath/widemath/batch/widearrow"
	"github.com/widemath/widemath/kernel"
)

func positions() arrow.RecordBatch {
	schema := arrow.NewSchema([]arrow.Field{
		{Name: "account", Type: arrow.BinaryTypes.String},
		{Name: "qty", Type: arrow.PrimitiveTypes.Int64},
		{Name: "price", Type: &arrow.Decimal128Type{Precision: 18, Scale: 3}, Nullable: true},
	}, nil)
	batch, _, err := array.RecordFromJSON(memory.DefaultAllocator, schema, strings.NewReader(`[
		{"account": "north", "qty": 3, "price": "19.995"},
		{"account": "south", "qty": 10, "price": null},
		{"account": "north", "qty": -1, "price": "0.125"}]`))
	if err != nil {
		log.Fatal(err)
	}
	return batch
}

func ExampleFormula_Eval() {
	batch := positions()
	defer batch.Release()

	value, err := widearrow.Compile("qty * price")
	if err != nil {
		log.Fatal(err)
	}
	cents := &arrow.Decimal128Type{Precision: 12, Scale: 2}
	values, err := value.Eval(memory.DefaultAllocator, cents, kernel.HalfEven, batch)
	if err != nil {
		log.Fatal(err)
	}
	defer values.Release()
	fmt.Println(values.ValueStr(0), values.ValueStr(1), values.ValueStr(2))
	// Output: 59.98 (null) -0.12
}

func ExampleTotals() {
	batch := positions()
	defer batch.Release()

	totals, err := widearrow.NewTotals(widearrow.Query{Formula: "qty * price", By: "account", Scale: 2, Rounding: kernel.HalfEven})
	if err != nil {
		log.Fatal(err)
	}
	if err := totals.Add(batch); err != nil {
		log.Fatal(err)
	}
	for _, g := range totals.Groups() {
		fmt.Println(g.Key, g.Total)
	}
	// Output:
	// north 59.86
	// south 0.00
}

func ExampleParquetReader() {
	query := widearrow.Query{Formula: "qty * price", By: "account", Scale: 2, Rounding: kernel.HalfEven}
	totals, err := widearrow.NewTotals(query)
	if err != nil {
		log.Fatal(err)
	}
	var reader widearrow.ParquetReader
	defer reader.Close()
	rowGroups, err := reader.Split(query, "monday.parquet", "tuesday.parquet")
	if err != nil {
		log.Fatal(err)
	}
	for _, g := range rowGroups { // or share them out, and merge the totals
		if err := reader.Add(totals, g); err != nil {
			log.Fatal(err)
		}
	}
	if err := totals.WriteCSV(os.Stdout); err != nil {
		log.Fatal(err)
	}
}
