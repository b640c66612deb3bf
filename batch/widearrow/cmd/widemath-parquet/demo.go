package main

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"time"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/decimal128"
	"github.com/apache/arrow-go/v18/arrow/memory"

	"github.com/widemath/widemath/batch/widearrow/internal/parquetfile"
	"github.com/widemath/widemath/internal/outfile"
	"github.com/widemath/widemath/internal/progress"
	"github.com/widemath/widemath/internal/query"
)

func (c console) demo(line *commandLine) error {
	rows := line.rows
	if err := line.Only("rows", "out"); err != nil {
		return err
	}
	if len(line.Operands) > 0 || rows < 0 || line.Out == "-" {
		return query.Wrongf("demo takes only --rows, of 0 or more, and --out with a file's name")
	}
	name := line.Out
	if name == "" {
		folder, err := os.MkdirTemp("", program)
		if err != nil {
			return err
		}
		defer os.RemoveAll(folder)
		name = filepath.Join(folder, "positions.parquet")
	}
	fmt.Fprintf(c.stderr, "Writing %d made-up positions to %s\n", rows, name)
	err := outfile.Write(name, c.stdout, func(out io.Writer) error {
		line := progress.Start(c.stderr, rows, progress.Rows)
		defer line.Clear()
		return writePositions(out, rows, line)
	})
	if err != nil {
		return err
	}

	const formula = "qty*price*fx*(1-haircut)"
	fmt.Fprintf(c.stderr, "%s total '%s' --in %s --by desk --scale 2\n", program, formula, name)
	start := time.Now()
	if err := c.run([]string{"total", formula, "--in=" + name, "--by=desk", "--scale=2"}); err != nil {
		return err
	}
	fmt.Fprintf(c.stderr, "That took %v.\n", time.Since(start).Round(time.Millisecond))
	return nil
}

var positionSchema = arrow.NewSchema([]arrow.Field{
	{Name: "account", Type: arrow.BinaryTypes.String},
	{Name: "desk", Type: arrow.PrimitiveTypes.Int32},
	{Name: "qty", Type: &arrow.Decimal128Type{Precision: 38, Scale: 8}},
	{Name: "price", Type: &arrow.Decimal128Type{Precision: 38, Scale: 8}, Nullable: true},
	{Name: "fx", Type: &arrow.Decimal128Type{Precision: 18, Scale: 10}},
	{Name: "haircut", Type: &arrow.Decimal128Type{Precision: 9, Scale: 4}},
}, nil)

// writePositions writes the same rows on every run.
func writePositions(out io.Writer, rows int64, line *progress.Line) error {
	var fields []*parquetfile.Field
	for _, field := range positionSchema.Fields() {
		fields = append(fields, parquetfile.NewField(field.Name, field.Type))
	}
	writer := parquetfile.NewWriter(out, fields, nil)
	random := rand.New(rand.NewPCG(1, 2))
	const groupRows = 1 << 16
	for ; rows > 0; rows -= groupRows {
		batch := drawPositions(random, min(rows, groupRows))
		writer.StartRowGroup(batch.NumRows())
		for i, field := range fields {
			builder := parquetfile.PageBuilder{Field: field}
			builder.Append(batch.Column(i))
			onePage := func(yield func(*parquetfile.Page, error) bool) { yield(builder.Page(), nil) }
			if err := writer.Write(field, onePage); err != nil {
				return err
			}
		}
		line.Add(batch.NumRows())
	}
	return writer.Close()
}

func drawPositions(random *rand.Rand, rows int64) arrow.RecordBatch {
	builder := array.NewRecordBuilder(memory.NewGoAllocator(), positionSchema)
	defer builder.Release()
	var (
		account = builder.Field(0).(*array.StringBuilder)
		desk    = builder.Field(1).(*array.Int32Builder)
		qty     = builder.Field(2).(*array.Decimal128Builder)
		price   = builder.Field(3).(*array.Decimal128Builder)
		fx      = builder.Field(4).(*array.Decimal128Builder)
		haircut = builder.Field(5).(*array.Decimal128Builder)
	)
	const accounts, desks = 1000, 10
	rates := []int64{1_0000000000, 1_0843125000, 1_2671040000, 66912345, 7351920417}
	for range rows {
		holder := random.Int32N(accounts)
		account.Append(fmt.Sprintf("A%03d", holder))
		desk.Append(holder % desks)
		qty.Append(decimal128.FromI64(random.Int64N(20_000e8) - 10_000e8)) // long or short
		if random.IntN(1000) == 0 {                                        // no quote today
			price.AppendNull()
		} else {
			price.Append(decimal128.FromI64(random.Int64N(5_000e8)))
		}
		fx.Append(decimal128.FromI64(rates[random.IntN(len(rates))]))
		haircut.Append(decimal128.FromI64(50 * random.Int64N(41))) // up to 20%
	}
	return builder.NewRecordBatch()
}
