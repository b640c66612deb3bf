package pgtest

import (
	"testing"

	"github.com/go-sql-driver/mysql"
	"github.com/widemath/widemath/fixed"
)

func TestMariaDB(t *testing.T) {
	config, err := mysql.ParseDSN(source(t, "WIDEMATH_TEST_MARIADB"))
	if err != nil {
		t.Fatal(err)
	}
	for name, interpolate := range map[string]bool{"prepared": false, "interpolated": true} {
		t.Run(name, func(t *testing.T) {
			config.InterpolateParams = interpolate
			db := openSQL(t, "mysql", config.FormatDSN())
			db.must(t, "CREATE TEMPORARY TABLE ledger (cash decimal(20, 2), token decimal(38, 18), absent decimal(20, 2))")
			roundTrip(t, db, "INSERT INTO ledger VALUES (?, ?, ?)")

			cent := fixed.MustParseInt64[fixed.E2]("0.01")
			const want = "-92233720368547758.07"
			var got cash
			if db.row("SELECT cash + ? FROM ledger", cent).Scan(&got) == nil {
				t.Errorf("a sum in doubles is taken, as %v", got)
			}
			db.must(t, "UPDATE ledger SET cash = cash + CAST(? AS decimal(20, 2))", cent)
			if err := db.row("SELECT cash FROM ledger").Scan(&got); err != nil || got.String() != want {
				t.Errorf("with a CAST the sum is %v, %v", got, err)
			}

			// Without the CAST, the server stores another value and reports nothing.
			db.must(t, "UPDATE ledger SET cash = 1234567890123456.78")
			db.must(t, "UPDATE ledger SET cash = cash + ?", cent)
			if err := db.row("SELECT cash FROM ledger").Scan(&got); err != nil || got.String() != "1234567890123456.80" {
				t.Errorf("without a CAST the sum is %v, %v", got, err)
			}
		})
	}
}
