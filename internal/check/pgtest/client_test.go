// Package pgtest checks what docs/databases.md says, on real PostgreSQL, MariaDB and SQLite,
// and checks YAML. It is a module of its own so that drivers stay out of the library's
// dependencies. ci/databases starts the servers and runs it. To use servers of your own:
//
//	WIDEMATH_TEST_POSTGRES='host=localhost user=me sslmode=disable' \
//	WIDEMATH_TEST_MARIADB='me@tcp(localhost)/test' go test -tags libsqlite3
package pgtest

import (
	"database/sql"
	"os"
	"testing"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
)

type (
	cash  = fixed.Int64[fixed.E2]
	token = fixed.Int128[fixed.E18]
)

// No float holds these.
var (
	leastCash = fixed.MustParseInt64[fixed.E2]("-92233720368547758.08")
	mostToken = fixed.MustParseInt128[fixed.E18]("99999999999999999999.999999999999999999")
)

type row interface{ Scan(into ...any) error }

// A client is one connection, through database/sql or not.
type client struct {
	exec func(query string, args ...any) error
	row  func(query string, args ...any) row
}

func (c client) must(t *testing.T, query string, args ...any) {
	if err := c.exec(query, args...); err != nil {
		t.Helper()
		t.Fatalf("%s: %v", query, err)
	}
}

// source returns the server that an environment variable names, or skips the test.
func source(t *testing.T, variable string) string {
	name := os.Getenv(variable)
	if name == "" {
		t.Skip(variable, "names no server")
	}
	return name
}

func openSQL(t *testing.T, driver, source string) client {
	db, err := sql.Open(driver, source)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { db.Close() })
	db.SetMaxOpenConns(1) // a temporary table belongs to its connection
	return client{
		exec: func(query string, args ...any) error {
			_, err := db.Exec(query, args...)
			return err
		},
		row: func(query string, args ...any) row { return db.QueryRow(query, args...) },
	}
}

// roundTrip stores a row in the table ledger (cash, token, absent), and reads it in every way.
func roundTrip(t *testing.T, db client, insert string) {
	db.must(t, insert, leastCash, sql.Null[token]{V: mostToken, Valid: true}, fixed.NullDecimal[int64]{})
	var (
		typed          cash
		plain, named   fixed.Decimal[int64]
		present        sql.Null[token]
		absent         = sql.Null[cash]{Valid: true}
		pointer        = new(cash)
		null, nullable = fixed.NullDecimal[int64]{Valid: true}, fixed.NullDecimal[int64]{Valid: true}
	)
	err := db.row("SELECT cash, cash, cash, token, absent, absent, absent, absent FROM ledger").
		Scan(&typed, &plain, named.AtScale(2, kernel.Exact), &present, &absent, &pointer, &null, nullable.AtScale(2, kernel.Exact))
	if err != nil || typed != leastCash || plain != leastCash.Decimal() || named != plain || !present.Valid || present.V != mostToken {
		t.Errorf("read %v, %v, %v, %v: %v", typed, plain, named, present, err)
	}
	if absent.Valid || pointer != nil || null.Valid || nullable.Valid {
		t.Errorf("NULL is read as %v, %v, %v, %v", absent, pointer, null, nullable)
	}
}
