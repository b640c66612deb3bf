package sqltest

import (
	"cmp"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

// drawnRows fills one of DuckDB's chunks, and leaves a part that ends inside a byte of a bitmap.
const drawnRows = 2048 + 301

// rounded returns the text of x, which is nil for a null.
func rounded(x *big.Rat, scale int, mode kernel.Rounding) string {
	if x == nil {
		return null
	}
	roomy := oracle.Type{Bits: 1024, Signed: true}
	return oracle.Decimal{Units: roomy.Round(x, scale, mode).Value, Scale: scale}.String()
}

// number reads a cell, and returns nil for a null.
func number(cell string) *big.Rat {
	if cell == null {
		return nil
	}
	x, ok := new(big.Rat).SetString(cell)
	if !ok {
		panic("no number: " + cell)
	}
	return x
}

// product is nil if any factor is.
func product(factors ...*big.Rat) *big.Rat {
	z := big.NewRat(1, 1)
	for _, x := range factors {
		if x == nil {
			return nil
		}
		z.Mul(z, x)
	}
	return z
}

// An inputType is a type of SQL, with a way to draw the text of its values.
type inputType struct {
	sql  string
	draw func(oracle.Source) string
}

func integer(sql string, bits int, signed bool) inputType {
	least, most := new(big.Int), oracle.Sub(oracle.Pow2(bits), oracle.Int(1))
	if signed {
		least, most = oracle.Neg(oracle.Pow2(bits-1)), most.Rsh(most, 1)
	}
	return between(sql, least, most, 0)
}

func decimal(digits, scale int) inputType {
	most := oracle.Sub(oracle.Pow10(digits), oracle.Int(1))
	return between(fmt.Sprintf("DECIMAL(%d, %d)", digits, scale), oracle.Neg(most), most, scale)
}

// between draws units of every length, and often the least and the most.
func between(sql string, least, most *big.Int, scale int) inputType {
	return inputType{sql: sql, draw: func(random oracle.Source) string {
		units := random.Bits(random.N(most.BitLen() + 2))
		if random.N(2) == 0 && least.Sign() < 0 {
			units.Neg(units)
		}
		switch {
		case units.Cmp(least) < 0:
			units = least
		case units.Cmp(most) > 0:
			units = most
		}
		return oracle.Decimal{Units: units, Scale: scale}.String()
	}}
}

// texts have a scale of their own in each row.
func texts(least, most *big.Int) inputType {
	return inputType{sql: "VARCHAR", draw: func(random oracle.Source) string {
		return between("", least, most, random.N(19)).draw(random)
	}}
}

var inputTypes = []inputType{
	integer("BOOLEAN", 1, false),
	integer("TINYINT", 8, true), integer("UTINYINT", 8, false),
	integer("SMALLINT", 16, true), integer("USMALLINT", 16, false),
	integer("INTEGER", 32, true), integer("UINTEGER", 32, false),
	integer("BIGINT", 64, true), integer("UBIGINT", 64, false),
	integer("HUGEINT", 128, true), integer("UHUGEINT", 128, false),
	between("BIGNUM", oracle.I256.Min(), oracle.U256.Max(), 0),
	decimal(4, 2), decimal(9, 9), decimal(18, 0), decimal(18, 8), decimal(19, 4), decimal(38, 18), decimal(38, 38),
	texts(oracle.I64.Min(), oracle.I64.Max()),
	texts(oracle.I128.Min(), oracle.U128.Max()),
	texts(oracle.I256.Min(), oracle.U256.Max()),
}

// A route is a way for rows of the table t to reach a call.
type route struct {
	inputs, from string
	keeps        func(id int) bool // whether the row is in the result
	erases       func(id int) bool // whether its struct is null
}

func always(int) bool        { return true }
func never(int) bool         { return false }
func everyFifth(id int) bool { return id%5 == 0 }

var routes = []route{
	{inputs: "{x: x}", from: "t", keeps: always, erases: never},
	{inputs: "t", from: "t WHERE id % 3 = 1", keeps: func(id int) bool { return id%3 == 1 }, erases: never},
	{inputs: "struct_pack(id, x)", from: "range(0, 9000, 2) r(id) JOIN t USING (id)", keeps: func(id int) bool { return id%2 == 0 }, erases: never},
	{inputs: "CASE WHEN id % 5 <> 0 THEN {x: x} END", from: "t", keeps: always, erases: everyFifth},
}

// Each value comes back with all its digits, and also divided to fit a DECIMAL.
func TestEveryTypeByEveryRoute(t *testing.T) {
	onEachHost(t, func(h *host) {
		random := oracle.NewSource(25)
		for _, input := range inputTypes {
			var rows [][]string
			digits := 0 // the most before the point
			for range drawnRows {
				cell := input.draw(random)
				whole, _, _ := strings.Cut(cell, ".")
				digits = max(digits, len(whole))
				if random.N(10) == 0 {
					cell = null
				}
				rows = append(rows, []string{cell})
			}
			h.create("t", []string{"x VARCHAR"}, rows)
			h.query("ALTER TABLE t ALTER x TYPE " + input.sql)

			formula := fmt.Sprintf("x / 7e%d", digits-19)
			factor := new(big.Rat).Inv(number(fmt.Sprintf("7e%d", digits-19)))
			for _, r := range routes {
				var want []string
				for id, row := range rows {
					switch {
					case !r.keeps(id):
					case r.erases(id):
						want = append(want, null+"\t"+null)
					default:
						want = append(want, row[0]+"\t"+rounded(product(number(row[0]), factor), 18, kernel.HalfEven))
					}
				}
				scale := "length(split_part(x::VARCHAR, '.', 2))"
				h.expect(fmt.Sprintf("/* %s */ SELECT exact_text('x', %s, %s), exact18('%s', %[2]s) FROM %[5]s ORDER BY id",
					input.sql, r.inputs, scale, formula, r.from), want...)
			}
		}
	})
}

// A row can be null though no field is, and have a value though one is null. But a null struct
// gives null, and cannot fail.
func TestFormulaDecidesWhichRowsAreNull(t *testing.T) {
	random := oracle.NewSource(28)
	rows := make([][]string, drawnRows)
	for i := range rows {
		rows[i] = []string{fmt.Sprint(random.N(2)), decimal(20, 4).draw(random), decimal(9, 2).draw(random)}
		for k := range rows[i] {
			if random.N(4) == 0 {
				rows[i][k] = null
			}
		}
	}
	choose := func(c, x, y *big.Rat) *big.Rat {
		switch {
		case c == nil:
			return nil
		case c.Sign() != 0:
			return x
		}
		return y
	}
	formulas := map[string]func(c, x, y *big.Rat) *big.Rat{
		"if(c, x, y)":           choose,
		"where(c, x)":           func(c, x, _ *big.Rat) *big.Rat { return choose(c, x, nil) },
		"where(id < 0, 1)":      func(_, _, _ *big.Rat) *big.Rat { return nil },
		"coalesce(x, y)":        func(_, x, y *big.Rat) *big.Rat { return cmp.Or(x, y) },
		"coalesce(x, 7)":        func(_, x, _ *big.Rat) *big.Rat { return cmp.Or(x, big.NewRat(7, 1)) },
		"1/coalesce(id*0+1, 0)": func(_, _, _ *big.Rat) *big.Rat { return big.NewRat(1, 1) },
	}
	onEachHost(t, func(h *host) {
		h.create("t", []string{"c BOOLEAN", "x DECIMAL(38, 4)", "y VARCHAR"}, rows)
		for formula, value := range formulas {
			for _, r := range []route{
				{inputs: "t", erases: never},
				{inputs: "CASE WHEN id % 5 <> 0 THEN t END", erases: everyFifth},
			} {
				var want []string
				for id, row := range rows {
					cell := null
					if !r.erases(id) {
						cell = rounded(value(number(row[0]), number(row[1]), number(row[2])), 3, kernel.HalfEven)
					}
					want = append(want, cell+"\t"+cell)
				}
				h.expect(fmt.Sprintf("SELECT exact3('%s', %s), exact_text('%[1]s', %[2]s, 3) FROM t ORDER BY id", formula, r.inputs), want...)
			}
		}
	})
}

func TestEachRowHasItsOwnFormulaModeAndScale(t *testing.T) {
	random := oracle.NewSource(26)
	var rows [][]string
	var want []string
	for range 3 * drawnRows {
		a, b := decimal(18, 6).draw(random), integer("", 16, true).draw(random)
		// There are more of these than the cache keeps. Those with a long text come from a pointer.
		k := 1 + random.N(1<<random.N(14))
		formula, value := fmt.Sprintf("a/%d", k), product(number(a), big.NewRat(1, int64(k)))
		if random.N(2) == 0 {
			formula, value = fmt.Sprintf("a * b * 1.0000 / %d", k), product(value, number(b))
		}
		mode, scale := oracle.Modes[1+random.N(len(oracle.Modes)-1)], random.N(39) // any mode but exact

		row := []string{a, formula, mode.String(), fmt.Sprint(scale), b}
		decimal, text := rounded(value, 3, mode), rounded(value, scale, mode)
		if place := random.N(40); place < 3 {
			row[place], decimal, text = null, null, null
		} else if place == 3 {
			row[place], text = null, null
		}
		rows, want = append(rows, row), append(want, decimal+"\t"+text)
	}
	onEachHost(t, func(h *host) {
		h.create("t", []string{"a DECIMAL(18, 6)", "formula VARCHAR", "mode VARCHAR", "scale INTEGER", "b SMALLINT"}, rows)
		h.expect("SELECT exact3(formula, t, mode), exact_text(formula, t, scale, mode) FROM t ORDER BY id", want...)
	})
}

// In a chunk where all else is the same, one row's formula, mode or scale still counts.
func TestOneRowDiffers(t *testing.T) {
	onEachHost(t, func(h *host) {
		for _, odd := range []int{0, 1000, 2047} {
			for arguments, want := range map[string]string{
				`if(i = %d, '2/3 + 0 + 0 + 0 + 1', '2/3 + 0 + 0 + 0 + 0'), {a: 0}, 2`: "1.67",
				`'2/3', {a: 0}, if(i = %d, 3, 2)`:                                     "0.667",
				`'2/3', {a: 0}, 2, if(i = %d, 'floor', 'ceil')`:                       "0.66",
			} {
				h.expect(fmt.Sprintf("SELECT i, x FROM (SELECT i, exact_text("+arguments+") AS x FROM range(2048) t(i)) WHERE x <> '0.67'", odd),
					fmt.Sprint(odd, "\t", want))
			}
		}
	})
}
