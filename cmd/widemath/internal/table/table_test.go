package table

import (
	"encoding/csv"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
)

func draw(r *rand.Rand, most int, parts ...string) string {
	var text strings.Builder
	for range r.IntN(most + 1) {
		text.WriteString(parts[r.IntN(len(parts))])
	}
	return text.String()
}

func TestQuickReadersAgreeWithReadAmount(t *testing.T) {
	r, taken := rand.New(rand.NewPCG(1, 1)), 0
	for range 60_000 {
		cell := draw(r, 6, "1", "0", "999", "12345678", "234", ",", ".", ",", ".", "-", " ", "$", " EUR", ":", "/", "\xba")
		currency := newFirstCurrency([]string{"1", "-$1", "1 EUR"}[r.IntN(3)], 1)
		mark := []Mark{Undecided, Point, Comma}[r.IntN(3)]
		units, scale, ok := mark.readShort(cell+"12345.,-9", len(cell))
		if !ok {
			units, scale, ok = mark.readFormatted(cell, &currency)
		}
		if !ok {
			continue
		}
		taken++
		after := mark
		a, err := after.readAmount(cell)
		_, fraction, _ := strings.Cut(a.plain, ".")
		want, _ := new(big.Int).SetString(strings.Replace(a.plain, ".", "", 1), 10)
		if err != nil || after != mark || a.currency != "" && a.currency != currency.name ||
			want.Cmp(big.NewInt(units)) != 0 || len(fraction) != int(scale) {
			t.Fatalf("%q with the mark %q is %d at scale %d, but readAmount gives %v, %v", cell, mark, units, scale, a, err)
		}
	}
	if taken < 5000 {
		t.Errorf("only %d cells were read", taken)
	}
}

// Whatever encoding/csv takes, the scanner and record.split cut and split alike.
func TestSplittersAgreeWithEncodingCSV(t *testing.T) {
	r, scanned := rand.New(rand.NewPCG(2, 2)), 0
	s := &scanner{Table: &Table{File: new(File), Separator: ',', columns: []int{0}, key: -1, width: 100, mostFilled: 100}}
	b := new(Block)
	for range 10_000 {
		text := draw(r, 14, "a", ",", ",", `"`, `,"a"`, `,"b,c"`, "\n", "\r\n", "\xac\xa2\x8a", strings.Repeat("-", 57))
		c := cutter{in: strings.NewReader(text), separator: ','}
		c.cut(b)
		b.reserve(b.lines+1, 1, false)
		s.findRows(b)
		start := 0
		for i := range b.Rows {
			n, _ := rowLength(text[start:], ',')
			row, raw := &b.Rows[i], text[start:start+n]
			if text[row.Start:row.End] != strings.TrimRight(raw, "\r\n") || b.Line(i) != 1+strings.Count(text[:start], "\n") {
				t.Fatalf("%q: row %d is %+v, want %q", text, i, row, raw)
			}
			split := record{text: raw}
			split.split(',')
			got := split.cells
			reader := csv.NewReader(strings.NewReader(text[start:]))
			want, err := reader.Read()
			if err == nil && row.End > row.Start && !strings.Contains(raw, "\r") && !slices.Equal(got, want) {
				t.Fatalf("%q: split gives %q, want %q", raw, got, want)
			}
			for column := 0; row.Kind == Data && column < len(got); column++ {
				from, to := span(text, s.bounds, row, column)
				if int(row.Cells) != len(got) || strings.ReplaceAll(text[from:to], `""`, `"`) != got[column] {
					t.Fatalf("%q: cell %d is scanned as %q, want %q", raw, column, text[from:to], got)
				}
				scanned++
			}
			start += n
		}
		if start != len(text) {
			t.Fatalf("%q: the rows end at %d", text, start)
		}
	}
	if scanned < 5000 {
		t.Errorf("only %d cells were scanned", scanned)
	}
}

func TestLabels(t *testing.T) {
	table := &Table{File: &File{Storage: Storage{codePage: charmap.Windows1252}}, labels: newLabelFilter(charmap.Windows1252)}
	for _, word := range slices.Concat(allTotalWords, grandTotals, subtotals, openings, closings) {
		spaced := strings.Join(strings.Split(word, ""), " ")
		for _, cell := range []string{word, word + ":", "** " + word + " **", word + " 2031", spaced} {
			if got := table.labelIn(cell); got == noLabel || got != labelOf(cell) {
				t.Errorf("%q has the grade %d, and %d unfiltered", cell, got, labelOf(cell))
			}
		}
	}
	for want, cells := range map[label]string{
		noLabel:  "Acme Total Market Index|TotalEnergies|Sumitomo|New Balance|Cash balance|Balanced Fund|County|Net|A B C|S.A.|Summer|Cash",
		possible: "Total Bond|Equities Total|SUM|Balance|Balance transfer|Balance due|Saldo fattura 12|Total S.A.|Record count|Total Fortune",
		opening:  "Opening balance|OPENING  BALANCE 1 Jan|Saldo Anterior|S A L D O  A N T E R I O R|Balance brought forward",
		likely:   "Total|TOTAL 4521|Total (USD)|Total assets|Summe Miete|Final balance payment|評価額合計",
		probable: "Sum|Suma|Saldo|Statement Balance|Account balance|Balance of the account|Total for Roth IRA|Total for May",
		plain: "Sub-total|Sub Total Rent|Rent subtotal|Total:|Portfolio total (USD)|Saldo:|closing_balance|ClosingBalance|" +
			"Closing balance as of Jan 31|S A L D O|T  O  T  A  L|T\u00a0O\u00a0T\u00a0A\u00a0L|Saldo do dia|Available balance|合\u3000計|И Т О Г О|I alt|Iš viso|" +
			"TotalAmount|Total January|Yhteens\xe4",
		grand: "Grand Total|GrandTotal|G R A N D  T O T A L|Total général|Gesamtsumme",
	} {
		for cell := range strings.SplitSeq(cells, "|") {
			if got := table.labelIn(cell); got != want || labelOf(table.Unicode(cell)) != want {
				t.Errorf("%q has the grade %d, and %d unfiltered; want %d", cell, got, labelOf(table.Unicode(cell)), want)
			}
		}
	}
}

func TestDelimitersAreFound(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 200 {
		text := make([]byte, r.IntN(5000))
		var want []int32
		for i := range text {
			text[i] = []byte{byte(r.Uint32()), ';', '"', '\n'}[r.IntN(4)]
			if strings.IndexByte(";\"\n", text[i]) >= 0 {
				want = append(want, int32(i))
			}
		}
		if got := findDelimiters(nil, string(text), ';'); !slices.Equal(got, want) {
			t.Fatalf("%q: got %v, want %v", text, got, want)
		}
		marks, twin := make([]uint64, len(text)/stride), make([]uint64, len(text)/stride)
		markDelimiters(marks, string(text), ';')
		markDelimitersGeneric(twin, string(text), ';')
		if !slices.Equal(marks, twin) {
			t.Fatalf("%q: the marks are %x, but the generic ones %x", text, marks, twin)
		}
	}
}

func BenchmarkMarkDelimiters(b *testing.B) {
	text := strings.Repeat("1772443800000,BTC-USD,buy,64210.55,0.015\n", 100)
	marks := make([]uint64, len(text)/stride)
	for impl, mark := range map[string]func([]uint64, string, byte){"generic": markDelimitersGeneric, "native": markDelimiters} {
		b.Run("impl="+impl, func(b *testing.B) {
			b.SetBytes(int64(len(marks) * stride))
			for b.Loop() {
				mark(marks, text, ',')
			}
		})
	}
}
