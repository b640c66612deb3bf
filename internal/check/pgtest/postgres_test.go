// Package pgtest tries Scan and Value against a real PostgreSQL server. It is a module
// of its own so that the driver stays out of the library's dependencies.
//
//	WIDEMATH_TEST_POSTGRES='host=localhost user=me sslmode=disable' go test
package pgtest

import (
	"database/sql"
	"errors"
	"os"
	"strings"
	"testing"

	_ "github.com/lib/pq"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func TestNumericColumns(t *testing.T) {
	source := os.Getenv("WIDEMATH_TEST_POSTGRES")
	if source == "" {
		t.Skip("WIDEMATH_TEST_POSTGRES names no server")
	}
	db, err := sql.Open("postgres", source)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	db.SetMaxOpenConns(1) // a temporary table belongs to its connection
	if _, err := db.Exec("CREATE TEMPORARY TABLE t (free numeric, padded numeric(20, 4), whole numeric(78), absent numeric)"); err != nil {
		t.Fatal(err)
	}

	free := fixed.MustParse[wide.Int256]("-" + strings.Repeat("1234567890", 3) + "." + strings.Repeat("9", 36) + "00")
	whole := wide.Uint256{}.Not()
	if _, err := db.Exec("INSERT INTO t VALUES ($1, $2, $3, $4)", free, fixed.MustParse[int64]("1.5"), whole, fixed.NullDecimal[int64]{}); err != nil {
		t.Fatal(err)
	}
	var (
		gotFree  fixed.Decimal[wide.Int256]
		padded   fixed.Decimal[int64]
		gotWhole wide.Uint256
		three    wide.Int128
		absent   = fixed.NullDecimal[int64]{Valid: true}
	)
	err = db.QueryRow("SELECT free, padded, whole, 2 * padded, absent FROM t").Scan(&gotFree, &padded, &gotWhole, &three, &absent)
	if err != nil || gotFree != free || padded.String() != "1.5000" || gotWhole != whole || three.String() != "3" || absent.Valid {
		t.Errorf("read %v, %v, %v, %v, %v: %v", gotFree, padded, gotWhole, three, absent, err)
	}
	for query, want := range map[string]error{"SELECT whole FROM t": kernel.ErrOverflow, "SELECT 'NaN'::numeric": kernel.ErrSyntax} {
		if err := db.QueryRow(query).Scan(&padded); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", query, err, want)
		}
	}
}
