package pgtest

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	_ "github.com/jackc/pgx/v5/stdlib"
	_ "github.com/lib/pq"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

const postgres = "WIDEMATH_TEST_POSTGRES"

func openPgx(t *testing.T, mode pgx.QueryExecMode) *pgx.Conn {
	config, err := pgx.ParseConfig(source(t, postgres))
	if err != nil {
		t.Fatal(err)
	}
	config.DefaultQueryExecMode = mode
	conn, err := pgx.ConnectConfig(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close(context.Background()) })
	return conn
}

func nativePgx(t *testing.T, mode pgx.QueryExecMode) client {
	conn := openPgx(t, mode)
	return client{
		exec: func(query string, args ...any) error {
			_, err := conn.Exec(t.Context(), query, args...)
			return err
		},
		row: func(query string, args ...any) row { return conn.QueryRow(t.Context(), query, args...) },
	}
}

func TestPostgreSQL(t *testing.T) {
	for name, connect := range map[string]func(*testing.T) client{
		"lib-pq":     func(t *testing.T) client { return openSQL(t, "postgres", source(t, postgres)) },
		"pgx-stdlib": func(t *testing.T) client { return openSQL(t, "pgx", source(t, postgres)) },
		"pgx-binary": func(t *testing.T) client { return nativePgx(t, pgx.QueryExecModeCacheStatement) },
		"pgx-simple": func(t *testing.T) client { return nativePgx(t, pgx.QueryExecModeSimpleProtocol) },
	} {
		t.Run(name, func(t *testing.T) {
			db := connect(t)
			db.must(t, "CREATE TEMPORARY TABLE ledger (cash numeric(20, 2), token numeric(38, 18), absent numeric)")
			roundTrip(t, db, "INSERT INTO ledger VALUES ($1, $2, $3)")
			testWidest(t, db)
			testTrailingZeros(t, db)
			testRefusals(t, db)
		})
	}
}

func testWidest(t *testing.T, db client) {
	db.must(t, "CREATE TEMPORARY TABLE t (free numeric, padded numeric(20, 4), whole numeric(78), token numeric(78, 18))")
	free := fixed.MustParse[wide.Int256]("-" + strings.Repeat("1234567890", 3) + "." + strings.Repeat("9", 36) + "00")
	whole := wide.Uint256{}.Not()
	token := fixed.Uint256FromUnits[fixed.E18](whole)
	db.must(t, "INSERT INTO t VALUES ($1, $2, $3, $4)", free, fixed.MustParse[int64]("1.5"), whole, token)
	var (
		gotFree  fixed.Decimal[wide.Int256]
		padded   fixed.Decimal[int64]
		gotWhole wide.Uint256
		three    wide.Int128
		gotToken fixed.Uint256[fixed.E18]
	)
	err := db.row("SELECT free, padded, whole, 2 * padded, token FROM t").Scan(&gotFree, &padded, &gotWhole, &three, &gotToken)
	if err != nil || gotFree != free || padded.String() != "1.5000" || gotWhole != whole || three.String() != "3" || gotToken != token {
		t.Errorf("read %v, %v, %v, %v, %v: %v", gotFree, padded, gotWhole, three, gotToken, err)
	}
}

// The server and the driver choose how many zeros a result ends in.
func testTrailingZeros(t *testing.T, db client) {
	for query, want := range map[string]string{
		"SELECT 0::numeric(20, 2)":                              "0.00",
		"SELECT 10::numeric(38, 18)":                            "10.00",
		"SELECT 1/4::numeric":                                   "0.25",
		"SELECT avg(x) FROM (VALUES (1000.50), (2000)) AS v(x)": "1500.25",
		"SELECT 1200000000::numeric":                            "1200000000.00",
		"SELECT count(*) FROM ledger":                           "1.00",
	} {
		var typed cash
		var named fixed.Decimal[int64]
		err := errors.Join(db.row(query).Scan(&typed), db.row(query).Scan(named.AtScale(2, kernel.Exact)))
		if err != nil || typed.String() != want || named.String() != want {
			t.Errorf("%s gives %v and %v, %v, want %s", query, typed, named, err, want)
		}
	}
	var third fixed.Decimal[int64]
	if err := db.row("SELECT 2/3::numeric").Scan(third.AtScale(2, kernel.HalfEven)); err != nil || third.String() != "0.67" {
		t.Errorf("two thirds are %v, %v", third, err)
	}
	var stored cash
	if err := db.row("SELECT $1::numeric(20, 2)", fixed.MustParse[int64]("-0.125")).Scan(&stored); err != nil || stored.String() != "-0.13" {
		t.Errorf("the server rounds -0.125 to %v, %v", stored, err)
	}
}

func testRefusals(t *testing.T, db client) {
	for query, want := range map[string]error{
		"SELECT whole FROM t":        kernel.ErrOverflow,
		"SELECT 'NaN'::numeric":      kernel.ErrSyntax,
		"SELECT 'Infinity'::numeric": kernel.ErrSyntax,
		"SELECT 1/3::numeric":        kernel.ErrInexact,
		"SELECT 1.5::money":          kernel.ErrSyntax,
	} {
		if err := db.row(query).Scan(new(cash)); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", query, err, want)
		}
	}
	for _, query := range []string{"SELECT 0.5::float8", "SELECT NULL::numeric"} {
		if db.row(query).Scan(new(cash)) == nil {
			t.Errorf("%s is taken", query)
		}
	}
	if err := db.row("SELECT 10::numeric(38, 18)").Scan(new(fixed.Decimal[int64])); !errors.Is(err, kernel.ErrOverflow) {
		t.Errorf("a Decimal takes the scale of its input, and here gives %v", err)
	}
}

// This is why docs/databases.md tells users of pgx to name the scale.
func TestPgxDropsTheScaleOfZero(t *testing.T) {
	var zero fixed.Decimal[int64]
	err := nativePgx(t, pgx.QueryExecModeCacheStatement).row("SELECT 0::numeric(20, 2)").Scan(&zero)
	if err != nil || zero.Scale() != 0 {
		t.Errorf("got %v, %v", zero, err)
	}
}

func TestPgxCopyAndArrays(t *testing.T) {
	conn := openPgx(t, pgx.QueryExecModeCacheStatement)
	if _, err := conn.Exec(t.Context(), "CREATE TEMPORARY TABLE t (x numeric(20, 2))"); err != nil {
		t.Fatal(err)
	}
	want := []cash{leastCash, {}, fixed.MustParseInt64[fixed.E2]("0.01")}
	rows := pgx.CopyFromSlice(len(want), func(i int) ([]any, error) { return []any{want[i]}, nil })
	if _, err := conn.CopyFrom(t.Context(), pgx.Identifier{"t"}, []string{"x"}, rows); err != nil {
		t.Fatal(err)
	}
	var got []cash
	err := conn.QueryRow(t.Context(), "SELECT array_agg(x ORDER BY x) FROM t WHERE x = ANY($1)", want).Scan(&got)
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}
