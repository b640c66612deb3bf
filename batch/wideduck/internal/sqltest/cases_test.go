package sqltest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
)

var (
	nines      = strings.Repeat("9", 38)
	mostUint   = oracle.U256.Max().String()
	leastInt   = oracle.I256.Min().String()
	beyondUint = oracle.Pow2(256).String()
)

func TestValues(t *testing.T) {
	cases := [][2]string{
		{`exact15('a/b', {a: 2400000, b: 0.95})`, "2526315.789473684210526"},
		{`exact15('2400000/0.95', {unused: 0})`, "2526315.789473684210526"},
		{`exact18('a*a', {a: 123456789.123456789123456789::DECIMAL(38, 18)})`, "15241578780673678.546105778281054721"},
		{`typeof(exact7('a', {a: 1}))`, "DECIMAL(38,7)"},

		// Modes.
		{`exact0('a', {a: 2.5})`, "2"},
		{`exact0('a', {a: 2.5}, 'half-up')`, "3"},
		{`exact1('a', {a: -2.51}, 'floor')`, "-2.6"},
		{`exact_text('a', {a: 0.125}, 2)`, "0.12"},
		{`exact_text('a', {a: 0.125}, 2, 'ceil')`, "0.13"},

		// Fields.
		{`exact0('a-b', {b: 1, a: 3})`, "2"},
		{`exact0('Qty*qty*QTY', {qTy: 3})`, "27"},
		{`exact0('é-É', {"É": 1, "é": 3})`, "2"},
		{"exact0('`unit price`*2', {\"unit price\": 3})", "6"},
		{`exact0('a', {f: 1.5::DOUBLE, l: [1], s: {x: 1}, m: MAP {1: 2}, d: DATE '2026-01-01', r: [1, 2]::INTEGER[2], a: 7})`, "7"},
		{`exact2('a+b+c', {a: ' 1.5e3 ', b: '+.25', c: '-7.'})`, "1493.25"},

		// The ends of the ranges.
		{`exact0('a', {a: '` + nines + `'})`, nines},
		{`exact0('-a', {a: '` + nines + `'})`, "-" + nines},
		{`exact_text('a', {a: '` + mostUint + `'}, 0)`, mostUint},
		{`exact_text('a', {a: '` + leastInt + `'}, 0)`, leastInt},
		{`exact_text('a/1e38', {a: '` + leastInt + `'}, 38)`, leastInt[:40] + "." + leastInt[40:]},
		{`exact_text('1/3', {a: 0}, 38)`, "0." + strings.Repeat("3", 38)},

		// Nulls.
		{`exact2('a', {a: NULL})`, null},
		{`exact2('a', {a: NULL::VARCHAR})`, null},
		{`exact2('a/0', {a: NULL::DECIMAL(38, 2)})`, null},
		{`exact2('a', {a: 1, b: NULL})`, "1.00"},
		{`exact2('1', NULL)`, null},
		{`exact2('1', NULL::STRUCT(a INTEGER))`, null},
		{`exact2(NULL, {a: 1})`, null},
		{`exact2('a', {a: 1}, NULL)`, null},
		{`exact_text('a', {a: 1}, NULL)`, null},
		{`TRY(exact2('1/a', {a: 0}))`, null},
	}
	onEachHost(t, func(h *host) {
		for _, c := range cases {
			h.expect("SELECT "+c[0]+"::VARCHAR", c[1])
		}
		for scale := range 39 {
			want := oracle.Decimal{Units: oracle.Int(7), Scale: scale}
			h.expect(fmt.Sprintf("SELECT exact%d('7e-%[1]d', {a: 0}) = '%s'", scale, want), "true")
		}
		h.expect(`SELECT exact2('qty*price', t) FROM (VALUES (3, 1.25, 'x')) t(qty, price, note)`, "3.75")
		h.expect(`SELECT exact2('a', {a: i}) FROM range(0) t(i)`)
		h.expect(`PREPARE p AS SELECT exact2($1, {a: $2::DECIMAL(9, 3)}, $3); EXECUTE p('a/3', 2, 'floor')`, "0.66")
	})
}

func TestErrors(t *testing.T) {
	cases := [][]string{
		// Of a row.
		{`exact2('a/b', {a: 1.50, b: 0, c: 9})`, `exact2: division by zero, in "a/b" with a = 1.50, b = 0`},
		{`exact2('sqrt(a)', {a: -1})`, "domain", "a = -1"},
		{`exact2('coalesce(a, 1) / b', {a: NULL, b: 0})`, "division by zero", "a = NULL, b = 0"},
		{`exact2('1/0', {a: 1})`, `division by zero, in "1/0"`},
		{`exact2('a/3', {a: 1}, 'exact')`, "not exact", "a = 1"},
		{`exact2('1/(a-5000)', {a: i}) FROM range(9000) t(i)`, "division by zero", "a = 5000"},
		{`exact2('a+b', {a: 'twelve', b: NULL})`, "the field a", "not a number", `a = "twelve", b = NULL`},
		{`exact2('a', {a: ''})`, "not a number"},
		{`exact2('a', {a: 'NaN'})`, "not a number"},
		{`exact2('a', {a: '1' || chr(0) || '2'})`, `a = "1\x002"`},
		{`exact2('a', {a: repeat('é', 100000)})`, `éé…"`},
		{`exact2('a', {a: '1e-39'})`, "the field a", "38"},
		{`exact2('a*0', {a: '` + beyondUint + `'})`, "more than 256 bits", beyondUint},
		{`exact2('a*0', {a: '` + beyondUint + `'::BIGNUM})`, "more than 256 bits", beyondUint},
		{`exact2('a*0', {a: repeat('9', 1000)::BIGNUM})`, "a number of 3322 bits"},

		// 10³⁸ fits the 128 bits of a DECIMAL, but not its digits.
		{`exact0('a+1', {a: '` + nines + `'})`, "does not fit DECIMAL(38, 0)", nines},
		{`exact0('-a-1', {a: '` + nines + `'})`, "does not fit DECIMAL(38, 0)"},
		{`exact38('a', {a: 1})`, "does not fit DECIMAL(38, 38)"},
		{`exact2('a*1e50', {a: 1})`, "does not fit DECIMAL(38, 2)"},
		{`exact0('a*1e34', {a: i}) FROM range(10001) t(i)`, "does not fit", "a = 10000"},
		{`exact_text('a+1', {a: '` + mostUint + `'}, 0)`, "exact_text: the result needs more than 256 bits"},
		{`exact_text('a-1', {a: '` + leastInt + `'}, 0)`, "more than 256 bits"},

		// Of a call.
		{`exact2('a*b', {a: 1, b: 1.5::DOUBLE})`, "the field b is a float", "cast it"},
		{`exact2('a', {a: 1.5::FLOAT})`, "the field a is a float"},
		{`exact2('a', {a: DATE '2026-01-01'})`, "the field a must be a DECIMAL"},
		{`exact2('a', {a: [1]})`, "the field a must be a DECIMAL"},
		{`exact2('a', {a: {b: 1}})`, "the field a must be a DECIMAL"},
		{`exact2('a', {a: [1, 2]::INTEGER[2]})`, "the field a must be a DECIMAL"},
		{`exact2('a', {a: '1'::ENUM('1')})`, "the field a must be a DECIMAL"},
		{`exact2('qty*prize', {qty: 1, price: 2})`, "uses prize", "qty, price"},
		{`exact2('a', 1.5)`, "must be a struct"},
		{`exact2('a', 'text')`, "must be a struct"},
		{`exact2('a', [1])`, "must be a struct"},
		{`exact2('a', row(1, 2))`, "must be a struct with named fields"},
		{`exact2('a*', {a: 1})`, "at character 3", `in "a*"`},
		{`exact2('', {a: 1})`, "at character 1"},
		{`exact2(repeat('(', 5000), {a: 1})`, "deep"},
		{`exact2(repeat('a+', 50000) || 'a', {a: 1})`, "long"},
		{`exact2('a', {a: 1}, 'nearest')`, "nearest"},
		{`exact_text('a', {a: 1}, 39)`, "from 0 to 38, not 39"},
		{`exact_text('a', {a: 1}, -1)`, "from 0 to 38, not -1"},
		{`exact_text('a', {a: 1}, 258)`, "from 0 to 38, not 258"},
	}
	onEachHost(t, func(h *host) {
		for _, c := range cases {
			h.expectError("SELECT "+c[0], c[1:]...)
		}
		h.expect(`SELECT exact2('a', {a: 1})`, "1.00") // the database is still open
	})
}

// The C API cannot say that a function may fail, so DuckDB feels free to call it early: ahead of
// another filter, or on a whole dictionary. These are the forms that the manual says are safe.
func TestRowsLeftOutCannotFail(t *testing.T) {
	onEachHost(t, func(h *host) {
		h.query(fmt.Sprintf(`ATTACH '%s/stored.db'; CREATE TABLE stored.t AS
			SELECT i, i %% 3 AS d, (i %% 3)::VARCHAR AS text FROM range(30000) t(i);
			CHECKPOINT stored`, h.TempDir()))
		for _, sql := range []string{
			`SELECT sum(exact1('1/d', {d: d})) FROM stored.t WHERE d <> 0`,
			`SELECT sum(exact1('1/d', {d: text})) FROM stored.t WHERE i % 3 <> 0`,
			`SELECT sum(x) FROM (SELECT TRY(exact1('1/d', {d: d})) AS x FROM stored.t WHERE i % 3 <> 0) WHERE x > 0`,
			`SELECT sum(x) FROM (SELECT CASE WHEN d <> 0 THEN exact1('1/d', {d: d}) END AS x FROM stored.t) WHERE x > 0`,
			`SELECT sum(exact1('1/d', {d: d})) FROM stored.t JOIN (VALUES (1), (2)) v(d) USING (d)`,
			`SELECT sum(x) FROM (SELECT exact1('where(d != 0, 1/d)', {d: d}) AS x FROM stored.t) WHERE x > 0`,
			`SELECT sum(CASE WHEN d <> 0 THEN exact1('1/d', {d: d}) END) FROM stored.t`,
		} {
			h.expect(sql, "15000.0")
		}
	})
}

func TestTry(t *testing.T) {
	var want []string
	for i := range 5000 {
		switch {
		case i%7 == 0 || i%5 == 0:
			want = append(want, null+"\t"+null)
		default:
			want = append(want, fmt.Sprintf("%d\t%[1]d", 60/(i%7)))
		}
	}
	onEachHost(t, func(h *host) {
		h.expect(`SELECT TRY(exact0('a/b', s)), TRY(exact_text('a/b', s, 0))
			FROM (SELECT i, {a: CASE WHEN i % 5 <> 0 THEN 60 END, b: i % 7} AS s FROM range(5000) t(i)) ORDER BY i`, want...)
	})
}
