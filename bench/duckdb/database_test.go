package duckdb

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/duckdb/duckdb-go/v2"
	"github.com/widemath/widemath/wide"
)

// offline opens a database in memory that never fetches or loads an extension by itself.
const offline = "?autoinstall_known_extensions=false&autoload_known_extensions=false"

// database holds the rows of the benchmarks in memory, one job's at a time.
var database = sync.OnceValue(func() *sql.DB {
	return sure(sql.Open("duckdb", offline+"&threads=1&allow_unsigned_extensions=true"))
})

// loadExtension gives this process a second Go runtime. Go does not promise that that works,
// but it puts the extension in the very DuckDB that it is timed beside.
var loadExtension = sync.OnceFunc(func() {
	folder := sure(os.MkdirTemp("", "wideduck"))
	defer os.RemoveAll(folder)
	file := filepath.Join(folder, "widemath.duckdb_extension")
	build := exec.Command("go", "run", "-C", "../../batch/wideduck", "./cmd/build", "-o", file)
	build.Stderr = os.Stderr
	sure(0, build.Run())
	sure(database().Exec(fmt.Sprintf("load '%s'", file)))
})

// A table is a job's rows. Nothing is loaded unless a benchmark on it is chosen.
type table struct{ load func() }

// newTable appends rows to the table raw, whose columns all have one type, and then runs
// statements that make the job's tables from it.
func newTable(columns []string, rawType string, rows int, row func(int) []driver.Value, statements string) table {
	return table{load: sync.OnceFunc(func() {
		db := database()
		sure(db.Exec(fmt.Sprintf("create or replace table raw (%s %s)", strings.Join(columns, " "+rawType+", "), rawType)))
		connection := sure(db.Conn(context.Background()))
		defer connection.Close()
		sure(0, connection.Raw(func(driverConnection any) error {
			appender := sure(duckdb.NewAppenderFromConn(driverConnection.(driver.Conn), "", "raw"))
			for i := range rows {
				sure(0, appender.AppendRow(row(i)...))
			}
			return appender.Close()
		}))
		sure(db.Exec(statements))
	})}
}

// cells returns the result of a query, row after row.
func cells[T duckdb.Decimal | float64](query string) (all []T) {
	rows := sure(database().Query(query))
	row := make([]T, len(sure(rows.Columns())))
	var into []any
	for i := range row {
		into = append(into, &row[i])
	}
	for rows.Next() {
		sure(0, rows.Scan(into...))
		all = append(all, row...)
	}
	return sure(all, rows.Err())
}

// race times a query whose answers are decimals.
func (t table) race(b *testing.B, impl string, want []wide.Int256, query string) {
	race(b, impl, want, func() (units []wide.Int256) {
		t.load()
		for _, x := range cells[duckdb.Decimal](query) {
			units = append(units, sure(wide.FromBig[wide.Int256](x.Value)))
		}
		return units
	})
}

func (t table) raceExtension(b *testing.B, want []wide.Int256, query string) {
	withExtension := table{load: func() { loadExtension(); t.load() }}
	withExtension.race(b, "widemath-extension", want, query)
}

// An estimate is what a sum of floats must come near.
type estimate struct{ value, tolerance float64 }

// add counts in a row, whose exact value is within slack of x.
func (e *estimate) add(x, slack float64) {
	const floatError = 1e-12 // some thousands of roundings, each of 2⁻⁵³
	e.value += x
	e.tolerance += slack + floatError*math.Abs(x)
}

// raceFloats times a query whose answers are floats.
func (t table) raceFloats(b *testing.B, want []estimate, query string) {
	b.Run("impl=duckdb-floats", func(b *testing.B) {
		t.load()
		got := timed(b, func() []float64 { return cells[float64](query) })
		if len(got) != len(want) {
			b.Fatalf("got %d answers, want %d", len(got), len(want))
		}
		for i, e := range want {
			if near := math.Abs(got[i]-e.value) <= e.tolerance; !near {
				b.Fatalf("answer %d is %v, want %v ± %v", i, got[i], e.value, e.tolerance)
			}
		}
	})
}
