package duckdb

import (
	"database/sql/driver"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/compute"
	"github.com/apache/arrow-go/v18/arrow/decimal128"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/check/book"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// Every engine has its rows in memory before the clock starts, and runs on one thread.
const engineRows = 1_000_000

var positions = sync.OnceValue(func() *book.Book { return book.New(engineRows) })

func sure[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

// timed returns the last answer of a job, which it runs once before the clock starts.
func timed[T wide.Int256 | float64](b *testing.B, job func() []T) []T {
	got := job()
	for b.Loop() {
		got = job()
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/engineRows, "ns/row")
	return got
}

// race times an engine's job, which returns the units of its answers, and checks those.
func race(b *testing.B, impl string, want []wide.Int256, job func() []wide.Int256) {
	b.Run("impl="+impl, func(b *testing.B) {
		if got := timed(b, job); !slices.Equal(got, want) {
			b.Fatalf("got %v, want %v", got, want)
		}
	})
}

func raceBackends(b *testing.B, want []wide.Int256, job func() []wide.Int256) {
	for backend := range isa.Each {
		race(b, backend.String(), want, job)
	}
}

func totalsOf(sums []big.Int) (totals []wide.Int256) {
	for i := range sums {
		totals = append(totals, sure(wide.FromBig[wide.Int256](&sums[i])))
	}
	return totals
}

const byAccount = "group by account order by account"

// positionsTable gives DuckDB a column of rates, and so spares it the join. The table t has
// decimals, and the table floats the same numbers.
func positionsTable() table {
	p := positions()
	row := func(i int) []driver.Value {
		return []driver.Value{int64(p.Qty[i].Lo), int64(p.Price[i].Lo), int64(p.Rates[p.Currency[i]].Lo), int64(p.Account[i])}
	}
	return newTable([]string{"qty", "price", "fx", "account"}, "bigint", engineRows, row, `
		create or replace table t as select
			(qty * 0.00000001)::decimal(38, 8) as qty, (price * 0.00000001)::decimal(38, 8) as price,
			(fx * 0.0000000001)::decimal(38, 10) as fx, account::integer as account from raw;
		create or replace table floats as select
			qty / 1e8 as qty, price / 1e8 as price, fx / 1e10 as fx, account::integer as account from raw`)
}

// arrowDecimals declares no more digits than it must, as arrow-go refuses a product
// whose factors declare more than 38 between them.
func arrowDecimals(units []wide.Int128, precision, scale int32) compute.Datum {
	builder := array.NewDecimal128Builder(memory.DefaultAllocator, &arrow.Decimal128Type{Precision: precision, Scale: scale})
	for _, x := range units {
		builder.Append(decimal128.New(x.Hi, x.Lo))
	}
	return compute.NewDatum(builder.NewArray())
}

// arrowTotals is a plain loop, since arrow-go has no aggregates.
func arrowTotals(values compute.Datum, groups []uint32, count int) []wide.Int256 {
	sums := make([]decimal128.Num, count)
	for i, x := range values.(*compute.ArrayDatum).MakeArray().(*array.Decimal128).Values() {
		sums[groups[i]] = sums[groups[i]].Add(x)
	}
	totals := make([]wide.Int256, count)
	for i, sum := range sums {
		totals[i] = sure(wide.FromBig[wide.Int256](sum.BigInt()))
	}
	return totals
}

func BenchmarkEngine(b *testing.B) {
	b.Run("job=sum-of-products", sumOfProducts)
	b.Run("job=revalue", revalue)
	b.Run("job=tpch-q1", pricingSummary)
}

func sumOfProducts(b *testing.B) {
	p, want := positions(), make([]wide.Int256, 1)
	for i, qty := range p.Qty {
		want[0] = sure(want[0].Add(qty.MulWide(p.Price[i])))
	}
	f := sure(column.Compile("qty * price", "qty", "price"))
	raceBackends(b, want, func() []wide.Int256 {
		qty, price := column.Of(p.Qty, book.QtyScale), column.Of(p.Price, book.PriceScale)
		return []wide.Int256{sure(f.Sum(book.QtyScale+book.PriceScale, kernel.Exact, qty, price)).Units()}
	})
	positionsTable().race(b, "duckdb", want, "select sum(qty * price) from t")

	qty, price, oneGroup := arrowDecimals(p.Qty, 11, book.QtyScale), arrowDecimals(p.Price, 13, book.PriceScale), make([]uint32, engineRows)
	race(b, "arrow-go", want, func() []wide.Int256 {
		return arrowTotals(sure(compute.Multiply(b.Context(), compute.ArithmeticOptions{}, qty, price)), oneGroup, 1)
	})
}

// revalue rounds half-up, which is the only way that DuckDB rounds a decimal.
func revalue(b *testing.B) {
	p := positions()
	want := p.Totals(kernel.HalfUp)
	f := sure(column.Compile("qty * price * fx", "qty", "price", "fx"))
	raceBackends(b, want, func() []wide.Int256 {
		totals := make([]wide.Int256, book.Accounts)
		qty, price, rates := column.Of(p.Qty, book.QtyScale), column.Of(p.Price, book.PriceScale), column.Of(p.Rates, book.RateScale)
		return sure(totals, f.SumBy(totals, p.Account, book.ValueScale, kernel.HalfUp, qty, price, rates.Take(p.Currency)))
	})
	t := positionsTable()
	t.raceExtension(b, want, "select sum(exact2('qty*price*fx', struct_pack(qty, price, fx), 'half-up')) from t "+byAccount)
	t.race(b, "duckdb", want, "select sum(round(qty * price * fx, 2)) from t "+byAccount)

	// Nearly all of that time is round's. Without it, DuckDB does less than the job.
	unrounded, near := unroundedTotals(p)
	t.race(b, "duckdb-unrounded", unrounded, "select sum(qty * price * fx) from t "+byAccount)
	t.raceFloats(b, near, "select sum(qty * price * fx) from floats "+byAccount)

	qty, price, rates := arrowDecimals(p.Qty, 11, book.QtyScale), arrowDecimals(p.Price, 13, book.PriceScale), arrowDecimals(p.Rates, 11, book.RateScale)
	currency := array.NewUint32Builder(memory.DefaultAllocator)
	currency.AppendValues(p.Currency, nil)
	indices := compute.NewDatum(currency.NewArray())
	toCents := sure(wide.Pow10[wide.Int256](book.QtyScale + book.PriceScale + book.RateScale - book.ValueScale))
	race(b, "arrow-go", want, func() []wide.Int256 {
		ctx := b.Context()
		fx := sure(compute.Take(ctx, *compute.DefaultTakeOptions(), rates, indices))
		value := sure(compute.Multiply(ctx, compute.ArithmeticOptions{}, qty, price))
		value = sure(compute.Multiply(ctx, compute.ArithmeticOptions{}, value, fx))
		value = sure(compute.Round(ctx, compute.RoundOptions{NDigits: book.ValueScale, Mode: compute.RoundHalfTowardsInfinity}, value))
		totals := arrowTotals(value, p.Account, book.Accounts) // rounding kept the scale
		for i, total := range totals {
			totals[i] = sure(total.Div(toCents, kernel.Exact))
		}
		return totals
	})
}

func unroundedTotals(p *book.Book) ([]wide.Int256, []estimate) {
	sums, near := make([]big.Int, book.Accounts), make([]estimate, book.Accounts)
	unit := math.Pow10(-book.QtyScale - book.PriceScale - book.RateScale)
	for i, account := range p.Account {
		units := oracle.Mul(oracle.Mul(p.Qty[i].Big(), p.Price[i].Big()), p.Rates[p.Currency[i]].Big())
		sums[account].Add(&sums[account], units)
		x, _ := units.Float64()
		near[account].add(x*unit, 0)
	}
	return totalsOf(sums), near
}

// pricingSummary is the five sums and the count of TPC-H's query 1, from which its
// averages follow. The rows are made up in that schema's ranges. Neither side filters
// them, and both have the four groups as integers.
func pricingSummary(b *testing.B) {
	const groups, aggregates = 4, 6
	var qty, price, discount, tax []int64 // all with two decimals
	var group []uint32
	want := make([]wide.Int256, groups*aggregates)
	random := rand.New(rand.NewPCG(1, 1))
	for range engineRows {
		g, count := random.Uint32N(groups), 1+random.Int64N(50)
		q, p, d, t := 100*count, count*(900_00+random.Int64N(1200_00)), random.Int64N(11), random.Int64N(9)
		qty, price, discount, tax, group = append(qty, q), append(price, p), append(discount, d), append(tax, t), append(group, g)
		for k, x := range [aggregates]int64{q, p, p * (100 - d), p * (100 - d) * (100 + t), d, 1} {
			total := &want[aggregates*int(g)+k]
			*total = sure(total.Add(wide.Int256From64(x)))
		}
	}

	scales := [aggregates]fixed.Scale{2, 2, 4, 6, 2, 0}
	var formulas []*column.Formula
	for _, text := range [aggregates]string{"qty", "price", "price*(1-discount)", "price*(1-discount)*(1+tax)", "discount", "1"} {
		formulas = append(formulas, sure(column.Compile(text, "qty", "price", "discount", "tax")))
	}
	raceBackends(b, want, func() []wide.Int256 {
		answers := make([]wide.Int256, groups*aggregates)
		for k, f := range formulas {
			var totals [groups]wide.Int256
			sure(0, f.SumBy(totals[:], group, scales[k], kernel.Exact, column.Of(qty, 2), column.Of(price, 2), column.Of(discount, 2), column.Of(tax, 2)))
			for g, total := range totals {
				answers[aggregates*g+k] = total
			}
		}
		return answers
	})
	row := func(i int) []driver.Value {
		return []driver.Value{qty[i], price[i], discount[i], tax[i], int64(group[i])}
	}
	t := newTable([]string{"qty", "price", "discount", "tax", "g"}, "bigint", engineRows, row, `create or replace table t as select
		(qty * 0.01)::decimal(15, 2) as qty, (price * 0.01)::decimal(15, 2) as price,
		(discount * 0.01)::decimal(15, 2) as discount, (tax * 0.01)::decimal(15, 2) as tax, g::utinyint as g from raw`)
	t.race(b, "duckdb", want, `
		select sum(qty), sum(price), sum(price*(1-discount)), sum(price*(1-discount)*(1+tax)), sum(discount), count(*)::decimal(18, 0)
		from t group by g order by g`)
}
