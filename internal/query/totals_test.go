package query

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func csvOf(t *Totals) string {
	var out strings.Builder
	must(0, t.WriteCSV(&out))
	return out.String()
}

// exactScale is the rule, by search on math/big.
func exactScale(x *big.Rat, least int) int {
	for !new(big.Rat).Mul(x, new(big.Rat).SetInt(oracle.Pow10(least))).IsInt() {
		least++
	}
	return least
}

// Each row alone, and the rows in any shares, follow the one rule.
func TestExactScale(t *testing.T) {
	const rows, aScale, bScale = 600, 3, 1
	src := oracle.NewSource(1)
	q := Query{Formula: "a/b", AutoScale: true}
	calculator := NewCalculator(must(Compile(q.Formula)))
	a, b := make([]int64, rows), make([]int64, rows)
	sum, finest := new(big.Rat), 0
	for i := range a {
		a[i], b[i] = int64(src.N(2000)-1000), []int64{1, -5, 25, 10}[src.N(4)]<<src.N(1+i/20)
		value := big.NewRat(a[i], b[i]*100)
		scale := exactScale(value, aScale-bScale)
		z, err := calculator.Exact([]Number{{big.NewInt(a[i]), aScale}, {big.NewInt(b[i]), bScale}})
		if err != nil || z.String() != value.FloatString(scale) {
			t.Fatalf("%d/%d: got %v, %v; want %s", a[i], b[i], z, err, value.FloatString(scale))
		}
		sum, finest = sum.Add(sum, value), max(finest, scale)
	}
	for _, share := range []int{1, 75, rows} {
		all := must(NewTotals(q))
		for from := rows - share; from >= 0; from -= share {
			part := must(NewTotals(q))
			must(0, part.Imply([]int{aScale, bScale}))
			must(0, part.Add(make([]uint32, share), column.Of(a[from:][:share], aScale), column.Of(b[from:][:share], bScale)))
			must(0, all.Merge(part.Groups()...))
		}
		if got, want := csvOf(all), sum.FloatString(finest)+"\n"; got != want {
			t.Errorf("in shares of %d: got %s, want %s", share, got, want)
		}
	}
}

func TestFailingRowIsCountedFromTheFirst(t *testing.T) {
	for last, cause := range map[int64]error{3: kernel.ErrInexact, 0: kernel.ErrDivideByZero} {
		totals := must(NewTotals(Query{Formula: "1/b", AutoScale: true}))
		err := totals.Add(make([]uint32, 6), column.Of([]int64{1, 2, 1, 8, last, 1}, 0))
		failure, ok := errors.AsType[*widemath.IndexError](err)
		if !ok || failure.Index != 4 || !errors.Is(err, cause) || csvOf(totals) != "2.625\n" {
			t.Errorf("1/%d: got %v, with the total %s", last, err, csvOf(totals))
		}
	}
}

func TestTotalTooLongForMoreDecimals(t *testing.T) {
	totals := must(NewTotals(Query{Formula: "a", AutoScale: true}))
	long := "5" + strings.Repeat("0", 76)
	must(0, totals.Merge(Group{Null: true, Total: fixed.MustParse[wide.Int256](long)}))
	err := totals.Add([]uint32{NullGroup}, column.Of([]int64{5}, 1))
	if !errors.Is(err, kernel.ErrOverflow) || csvOf(totals) != long+"\n" {
		t.Errorf("got %v, with the total %s", err, csvOf(totals))
	}
}

func TestCSV(t *testing.T) {
	totals := must(NewTotals(Query{Formula: "a", By: "=k", Scale: 1}))
	var groups []uint32
	for _, key := range []string{"2", "10", "", "\xff\x00", "=1+1", `a,"b"`} {
		groups = append(groups, totals.Keys.Text(key))
	}
	groups = append(groups, totals.Keys.Null())
	must(0, totals.Add(groups, column.Of([]int64{1, 2, 3, 4, 5, 6, -7}, 1)))
	totals.Keys.Text("no rows")
	const want = "'=k,total\n,-0.7\n\"\",0.3\n10,0.2\n2,0.1\n'=1+1,0.5\n\"a,\"\"b\"\"\",0.6\nno rows,0.0\n0xff00,0.4\n"
	if got := csvOf(totals); got != want {
		t.Errorf("got\n%s", got)
	}
}

// The row that needs more decimals has a null input.
func TestExactScaleOfARowWithANull(t *testing.T) {
	totals := must(NewTotals(Query{Formula: "where(b, coalesce(a, 1) / b)", AutoScale: true}))
	a := column.Of([]int64{6, 99, 5}, 0).WithValid([]byte{0b101}, 0)
	err := totals.Add(make([]uint32, 3), column.Of([]int64{2, 8, 0}, 0), a)
	if got := csvOf(totals); err != nil || got != "3.125\n" {
		t.Errorf("got %s, %v", got, err)
	}
}
