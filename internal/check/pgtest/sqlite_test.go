//go:build libsqlite3

// The tag makes the driver link the system's SQLite, and not spend minutes compiling its own.

package pgtest

import (
	"testing"

	_ "github.com/mattn/go-sqlite3"
	"github.com/widemath/widemath/fixed"
)

func TestSQLiteText(t *testing.T) {
	db := openSQL(t, "sqlite3", ":memory:")
	db.must(t, "CREATE TABLE ledger (cash TEXT, token TEXT, absent TEXT)")
	roundTrip(t, db, "INSERT INTO ledger VALUES (?, ?, ?)")
	var total cash
	if db.row("SELECT sum(cash) FROM ledger").Scan(&total) == nil {
		t.Errorf("a sum in doubles is taken, as %v", total)
	}
}

func TestSQLiteUnits(t *testing.T) {
	db := openSQL(t, "sqlite3", ":memory:")
	db.must(t, "CREATE TABLE t (units INTEGER)")
	db.must(t, "INSERT INTO t VALUES (?), (1)", leastCash.Units())
	var units int64
	err := db.row("SELECT sum(units) FROM t").Scan(&units)
	if err != nil || fixed.Int64FromUnits[fixed.E2](units).String() != "-92233720368547758.07" {
		t.Errorf("the sum is %d, %v", units, err)
	}
}

// A NUMERIC or DECIMAL column turns text with a point into a double, and a whole double
// into an integer. Scan can refuse the first, but cannot tell that the second has changed.
func TestSQLiteNumericChangesValues(t *testing.T) {
	for _, column := range []string{"NUMERIC", "DECIMAL(20, 2)"} {
		db := openSQL(t, "sqlite3", ":memory:")
		db.must(t, "CREATE TABLE t (small "+column+", large "+column+")")
		db.must(t, "INSERT INTO t VALUES (?, ?)", fixed.MustParse[int64]("0.10"), fixed.MustParse[int64]("12345678901234567.89"))
		var got cash
		if db.row("SELECT small FROM t").Scan(&got) == nil {
			t.Errorf("%s: a double is taken, as %v", column, got)
		}
		if err := db.row("SELECT large FROM t").Scan(&got); err != nil || got.String() != "12345678901234568.00" {
			t.Errorf("%s: got %v, %v", column, got, err)
		}
	}
}
