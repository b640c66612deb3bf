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
		units, scale, ok := mark.readShort(cell)
		if !ok {
			units, scale, ok = mark.readDressed(cell, &currency)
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

// Whatever encoding/csv takes, both splitters cut and split alike.
func TestSplittersAgreeWithEncodingCSV(t *testing.T) {
	r, compared := rand.New(rand.NewPCG(2, 2)), 0
	s := &scanner{Table: &Table{Separator: ','}}
	for range 20_000 {
		text := "x" + draw(r, 9, "a", ",", ",", `"`, `,"a"`, `,"b,c"`, "\n", "\xac\xa2\x8a", strings.Repeat("-", 57)) + "\nnext\n"
		reader := csv.NewReader(strings.NewReader(text))
		want, err := reader.Read()
		end, used := s.splitSimple(text, 0, findDelimiters(nil, text, ','))
		if used > 0 && (err != nil || end != int(reader.InputOffset()) || !slices.Equal(s.cells, want)) {
			t.Fatalf("%q: splitSimple gives %q, want %q, %v", text, s.cells, want, err)
		}
		if err != nil {
			continue
		}
		compared++
		n, _ := rowLength(text, ',')
		got, err := splitRow(nil, text[:n], ',')
		if err != nil || n != int(reader.InputOffset()) || !slices.Equal(got, want) {
			t.Fatalf("%q: splitRow gives %q, %v; want %q", text, got, err, want)
		}
	}
	if compared < 5000 {
		t.Errorf("only %d rows were compared", compared)
	}
}

func TestFilterPassesEveryLabelWord(t *testing.T) {
	filter := newLabelFilter(charmap.Windows1252)
	for _, word := range slices.Concat(totalWords, sureWords, unspacedWords, openingPhrases, closingPhrases) {
		for _, cell := range []string{word, strings.ToUpper(word) + ":", "** " + word + " **", word + " 2031"} {
			if !filter.passes(cell) {
				t.Errorf("%q is filtered out", cell)
			}
		}
		if labelOf(word) < opening {
			t.Errorf("%q is no plain label", word)
		}
	}
}
