package sqltest

import (
	"fmt"
	"maps"
	"math/big"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/widemath/widemath/internal/check/jobs"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

// sums are exact totals of some columns, by a key.
type sums map[string][]big.Rat

func (s sums) add(key string, values ...*big.Rat) {
	if s[key] == nil {
		s[key] = make([]big.Rat, len(values))
	}
	for i, x := range values {
		s[key][i].Add(&s[key][i], x)
	}
}

// rows gives each key, in order, with the cells that follow from its totals.
func (s sums) rows(cells func(totals []big.Rat) []string) (rows []string) {
	for _, key := range slices.Sorted(maps.Keys(s)) {
		rows = append(rows, key+"\t"+strings.Join(cells(s[key]), "\t"))
	}
	return rows
}

func TestJobs(t *testing.T) {
	onEachHost(t, func(h *host) {
		const n = 300
		for _, j := range slices.Concat(jobs.Everyday(), jobs.Risk()) {
			units := j.Draw(n)
			var columns, want []string
			rows := make([][]string, n)
			for k, in := range j.Inputs {
				columns = append(columns, fmt.Sprintf("%s DECIMAL(38, %d)", in.Name, in.Scale))
				for i, x := range units[k] {
					rows[i] = append(rows[i], oracle.Decimal{Units: x.Big(), Scale: int(in.Scale)}.String())
				}
			}
			for _, x := range j.Answers(units) {
				want = append(want, oracle.Decimal{Units: x.Big(), Scale: int(j.To)}.String())
			}
			h.create("t", columns, rows)
			h.expect(fmt.Sprintf("SELECT exact%d('%s', t, '%s') FROM t ORDER BY id", j.To, j.Formula, j.Mode), want...)
		}
	})
}

// TPC-H's first query, on the rows of its own generator, which only the C host has.
func TestPricingSummary(t *testing.T) {
	const shipped = "l_shipdate <= DATE '1998-12-01' - INTERVAL 90 DAY"
	file := filepath.Join(t.TempDir(), "lineitem.parquet")
	generator := start(t, cHost)
	generator.query(fmt.Sprintf("CALL dbgen(sf = 0.005); COPY lineitem TO '%s'", file))

	totals, one := sums{}, big.NewRat(1, 1)
	for _, row := range generator.query("SELECT l_returnflag, l_linestatus, l_quantity, l_extendedprice, l_discount, l_tax FROM lineitem WHERE " + shipped) {
		cells := strings.Split(row, "\t")
		qty, price, discount, tax := number(cells[2]), number(cells[3]), number(cells[4]), number(cells[5])
		net := product(price, new(big.Rat).Sub(one, discount))
		totals.add(cells[0]+"\t"+cells[1], qty, price, net, product(net, new(big.Rat).Add(one, tax)), discount, one)
	}
	want := totals.rows(func(sum []big.Rat) []string {
		exact := func(i, scale int) string { return rounded(&sum[i], scale, kernel.Exact) }
		mean := func(i int) string { return rounded(new(big.Rat).Quo(&sum[i], &sum[5]), 30, kernel.HalfEven) }
		return []string{exact(0, 2), exact(1, 2), exact(2, 4), exact(3, 6), mean(0), mean(1), mean(4), exact(5, 0)}
	})
	if len(want) != 4 {
		t.Fatalf("the query has four groups, not %d", len(want))
	}

	onEachHost(t, func(h *host) {
		h.expect(fmt.Sprintf(`SELECT l_returnflag, l_linestatus, sum(l_quantity), sum(l_extendedprice),
			sum(exact4('l_extendedprice * (1 - l_discount)', lineitem, 'exact')),
			sum(exact6('l_extendedprice * (1 - l_discount) * (1 + l_tax)', lineitem, 'exact')),
			exact30('total/n', {total: sum(l_quantity), n: count(*)}),
			exact30('total/n', {total: sum(l_extendedprice), n: count(*)}),
			exact30('total/n', {total: sum(l_discount), n: count(*)}),
			count(*)
			FROM '%s' lineitem WHERE %s GROUP BY l_returnflag, l_linestatus ORDER BY l_returnflag, l_linestatus`, file, shipped), want...)
	})
}

func TestJoinToRatesOverPartitionedParquet(t *testing.T) {
	random := oracle.NewSource(27)
	var rates, positions [][]string
	for i := range 12 {
		rates = append(rates, []string{fmt.Sprint("C", i), between("", oracle.Pow10(17), oracle.Pow10(20), 18).draw(random)})
	}
	rates[3][1] = null
	totals := sums{}
	for range 10 * drawnRows {
		desk, day, rate := fmt.Sprint("D", random.N(5)), 1+random.N(3), rates[random.N(len(rates))]
		qty, price := decimal(24, 18).draw(random), decimal(23, 18).draw(random)
		positions = append(positions, []string{desk, fmt.Sprint(day), rate[0], qty, price})
		if value := product(number(qty), number(price), number(rate[1])); value != nil && day > 1 {
			totals.add(desk, number(rounded(value, 2, kernel.HalfEven)))
		}
	}
	want := totals.rows(func(sum []big.Rat) []string { return []string{rounded(&sum[0], 2, kernel.Exact)} })

	onEachHost(t, func(h *host) {
		h.create("rates", []string{"currency VARCHAR", "fx DECIMAL(38, 18)"}, rates)
		h.create("book", []string{"desk VARCHAR", "day INTEGER", "currency VARCHAR", "qty DECIMAL(38, 18)", "price DECIMAL(38, 18)"}, positions)
		h.query(fmt.Sprintf(`COPY book TO '%s' (format parquet, partition_by (day, desk));
			CREATE VIEW positions AS FROM read_parquet('%[1]s/*/*/*.parquet', hive_partitioning = true)`, h.TempDir()))
		h.expect(`SELECT desk, sum(exact2('qty*price*fx', struct_pack(qty, price, fx)))
			FROM positions JOIN rates USING (currency) WHERE day > 1 GROUP BY desk ORDER BY desk`, want...)
	})
}
