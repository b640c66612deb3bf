// Package drawncsv draws ordinary CSV files, with the answers that a person would expect of
// them. Its test holds today's command to every such file that a released command read rightly.
package drawncsv

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// A File is a table as some program or person saved it.
type File struct {
	Text     string
	Operands [2]string // the names or places of two columns of numbers, or of one twice
	Flags    []string  // what a user who knows the file would pass
	Rows     []Row     // of data
}

// A Row is a line of data, without its line end, and its numbers in the two columns.
type Row struct {
	Text     string
	Operands [2]*big.Rat
}

// A column has a name, and either draws text or holds numbers.
type column struct {
	name     string
	text     func(r *rand.Rand, row int) string
	decimals []int // the choices, if it holds numbers
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func oneOf(choices ...string) func(*rand.Rand, int) string {
	return func(r *rand.Rand, _ int) string { return pick(r, choices...) }
}

var (
	day      = column{name: "date", text: func(_ *rand.Rand, row int) string { return fmt.Sprintf("2031-03-%02d", 1+row%28) }}
	id       = column{name: "id", text: func(_ *rand.Rand, row int) string { return strconv.Itoa(row + 1) }}
	person   = column{name: "name", text: oneOf("Ann", "Bob", "Cy", "Dee Lee", "Ron", "O'Neil", "Zoë", "Smith, J")}
	item     = column{name: "item", text: oneOf("bolt", "nut", "rope", `12" pipe`, "net", "M8 washer", "sump pump")}
	payee    = column{name: "payee", text: oneOf("Grocer", "Rent", "7-Eleven", "Total Wine", "Cafe, Main St", "New Balance", "Capital One", "Statement Balance", "Saldo", "Total for Kids")}
	ticker   = column{name: "symbol", text: oneOf("QRTA", "ZELB", "BND", "ALL", "XENO", "TTE", "VTI")}
	holding  = column{name: "holding", text: oneOf("Quarta Mills", "Zelb Foods", "Xeno Labs", "Total Bond", "Acme Total Market", "Cash")}
	note     = column{name: "note", text: oneOf("cash", "card", "paid late", "see below", "")}
	noNote   = column{name: "memo", text: oneOf("")}
	unit     = column{name: "currency", text: oneOf("EUR")}
	lots     = column{name: "lots", text: oneOf("12,13", "14,15", "7", "3,4")}
	yield    = column{name: "yield", text: oneOf("1%", "2%", "4%", "")}
	quantity = column{name: "qty", decimals: []int{0, 0, 0, 3}}
	price    = column{name: "price", decimals: []int{0, 2, 2, 4}}
	amount   = column{name: "amount", decimals: []int{0, 2, 2, 3}}

	layouts = [][]column{
		{person, amount},
		{person, amount, note},
		{id, amount, note},
		{day, amount},
		{day, payee, amount, note},
		{day, payee, amount, unit, noNote},
		{day, amount, lots},
		{item, quantity, price},
		{item, quantity, price, noNote},
		{item, price, quantity, note},
		{ticker, holding, amount, yield},
		{ticker, holding, quantity, price, lots},
		{day, id, ticker, quantity, price, amount},
	}
)

// A style is how a file is written.
type style struct {
	separator, mark, thousands, lineEnd string
	quoteAll, trailing, short           bool
}

func (s style) number(x *big.Rat, decimals int) string {
	text, negative := strings.CutPrefix(x.FloatString(decimals), "-")
	whole, fraction, marked := strings.Cut(text, ".")
	for at := len(whole) - 3; at > 0 && marked; at -= 3 { // a bare 1,234 would be in doubt
		whole = whole[:at] + s.thousands + whole[at:]
	}
	if negative {
		whole = "-" + whole
	}
	if marked {
		whole += s.mark + fraction
	}
	return whole
}

func (s style) line(cells []string, trailing bool) string {
	cells = slices.Clone(cells)
	for s.short && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	for i, cell := range cells {
		if s.quoteAll || strings.ContainsAny(cell, `"`+s.separator) {
			cells[i] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
	}
	if trailing {
		cells = append(cells, "")
	}
	return strings.Join(cells, s.separator)
}

// Draw returns the next file.
func Draw(r *rand.Rand) File {
	oneIn := func(n int) bool { return r.IntN(n) == 0 }
	s := style{separator: pick(r, ",", ",", ",", ";", "\t"), mark: ".", lineEnd: pick(r, "\n", "\r\n")}
	s.quoteAll, s.trailing, s.short = oneIn(6), oneIn(4), oneIn(8)
	if s.separator == ";" && oneIn(2) {
		s.mark = ","
	}
	if oneIn(4) {
		s.thousands = map[string]string{".": ",", ",": "."}[s.mark]
	}

	var f File
	layout := pick(r, layouts...)
	var names []string
	var numeric []int
	decimals := make([]int, len(layout))
	for i, c := range layout {
		names = append(names, c.name)
		if c.text == nil {
			numeric, decimals[i] = append(numeric, i), pick(r, c.decimals...)
		}
		if decimals[i] == 3 && s.separator != "," { // 1.234 is then in doubt
			decimals[i] = 2
		}
	}
	used := [2]int{pick(r, numeric...), pick(r, numeric...)}
	numbered := oneIn(5)
	for n, i := range used {
		if f.Operands[n] = names[i]; numbered {
			f.Operands[n] = fmt.Sprint("@", i+1)
		}
	}

	var lines []string
	if oneIn(6) {
		lines = append(lines, pick(r, "Statement for March", "# exported by hand"), "")
	}
	if !numbered || oneIn(2) {
		lines = append(lines, s.line(names, s.trailing && oneIn(3)))
	}
	sums := make([]big.Rat, len(layout))
	largest, signed := pick(r, 9, 999, 99_999), oneIn(4)
	if slices.Contains(names, payee.name) { // or a payment named Saldo would often be the sum of those above
		largest = max(largest, 999)
	}
	for row, rows := 0, pick(r, 1, 2, 3, 3, 4, 6, 30); row < rows; row++ {
		// A row named Total Bond that is also the sum of those above is no ordinary row.
		repeatsSum := row == rows-1 && row > 1 && oneIn(3) && !slices.Contains(names, holding.name) && !slices.Contains(names, payee.name)
		cells, values := make([]string, len(layout)), make([]*big.Rat, len(layout))
		for i, c := range layout {
			if c.text != nil {
				cells[i] = c.text(r, row)
				continue
			}
			power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(decimals[i])), nil).Int64()
			values[i] = big.NewRat(1+r.Int64N(int64(largest)*power), power)
			if signed && oneIn(2) {
				values[i].Neg(values[i])
			}
			if repeatsSum { // by chance, as 30 does after 10 and 20
				values[i].Set(&sums[i])
			}
			sums[i].Add(&sums[i], values[i])
			cells[i] = s.number(values[i], decimals[i])
		}
		lines = append(lines, s.line(cells, s.trailing))
		f.Rows = append(f.Rows, Row{Text: lines[len(lines)-1], Operands: [2]*big.Rat{values[used[0]], values[used[1]]}})
		if oneIn(20) {
			lines = append(lines, "")
		}
	}
	if oneIn(4) {
		cells := make([]string, len(layout))
		for _, i := range numeric {
			cells[i] = s.number(&sums[i], decimals[i])
		}
		cells[0] = pick(r, "Total", "TOTAL", "Grand Total", "Summe", "Totals:", "Account total", "Total for March", "")
		lines = append(lines, s.line(cells, s.trailing))
		f.Flags = []string{"--totals", "skip"}
	}
	if oneIn(6) {
		lines = append(lines, "", pick(r, "End of report", "Figures are unaudited, and may change.", "Printed on Mar 3, 2031"))
	}
	f.Text = pick(r, "", "", "", "\ufeff") + strings.Join(lines, s.lineEnd) + pick(r, s.lineEnd, s.lineEnd, "")
	return f
}
