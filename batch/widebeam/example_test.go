package widebeam_test

import (
	"context"
	"log"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	//lint:ignore SA1019 it is the one runner that opens no port
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct"

	"github.com/widemath/widemath/batch/widearrow"
	"github.com/widemath/widemath/batch/widebeam"
	"github.com/widemath/widemath/kernel"
)

func Example() {
	beam.Init()
	query := widearrow.Query{Formula: "qty * price * fx", By: "account", Scale: 2, Rounding: kernel.HalfEven}

	pipeline, root := beam.NewPipelineWithRoot()
	groups := widebeam.Total(root, query, "positions-*.parquet")
	widebeam.WriteCSV(root, query, "totals.csv", groups)

	if _, err := beam.Run(context.Background(), "direct", pipeline); err != nil {
		log.Fatal(err)
	}
}
