package table

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
)

// A label is how plainly a cell says that its row sums up others.
type label int

const (
	noLabel      label = iota // Acme Total Market Index
	possible                  // Total Energies, Equities Total, SUM
	opening                   // Opening balance
	plain                     // Total, Portfolio total (USD), Closing balance
	unmistakable              // Subtotal, Grand total, Total:
)

// No label is longer than this, in bytes.
const longestLabel = 100

// The words and phrases of labels, in lower case.
var (
	totalWords = strings.Fields(`total totals totaal totale totali totales totaux totais totalt sum summe summen summa
		suma soma somma somme gesamt insgesamt gesamtwert gesamtbestand depotwert ialt samlet samtals yhteensä kokku
		kopā viso razem ogółem łącznie celkem součet spolu összesen ukupno skupaj toplam σύνολο итого итог всего разом
		всього усього общо jumlah tổng المجموع الإجمالي סהכ कुल`)
	sureWords = strings.Fields(`subtotal subtotals subtotaal subtotale grandtotal eindtotaal zwischensumme gesamtsumme
		endsumme gesamtbetrag gesamtergebnis delsumma välisumma mezisoučet подытог`)
	// Companies and funds have these in their names too.
	alsoNames = strings.Fields(`total sum suma summa soma somme viso`)
	// These are written with no space around them.
	unspacedWords = strings.Fields(`合计 合計 总计 總計 総計 小计 小計 합계 총계 소계 รวม`)

	// Before a total word, these leave no doubt.
	grades = strings.Fields(`grand sub sous genel ara`)
	// These may begin a label.
	leadingWords = strings.Fields(`net gross account portfolio overall running`)
	// And these may stand anywhere in one, as may numbers and currency codes.
	fillerWords = strings.Fields(`accounts transactions trades positions holdings items rows records amount value balance
		period month year day for of in all the i alt iš cộng général general geral generale de des du для по`)

	// These begin rows that count or average others, or give their balance.
	summaryPhrases = []string{"count", "record count", "row count", "number of", "average", "balance", "saldo", "solde", "kontostand"}
	openingPhrases = []string{
		"opening balance", "beginning balance", "starting balance", "previous balance", "balance brought forward",
		"anfangssaldo", "alter kontostand", "beginsaldo", "saldo inicial", "saldo iniziale", "saldo anterior", "solde initial", "ancien solde",
	}
	closingPhrases = []string{
		"closing balance", "ending balance", "final balance", "balance carried forward",
		"endsaldo", "schlusssaldo", "neuer kontostand", "eindsaldo", "saldo final", "saldo finale", "solde final", "nouveau solde",
	}
)

// labelOf judges a cell in UTF-8.
func labelOf(cell string) label {
	cell = strings.TrimSpace(cell)
	if len(cell) > longestLabel {
		return noLabel
	}
	words := wordsOf(cell)
	at := slices.IndexFunc(words, isTotalWord)
	switch {
	case beginsWith(words, openingPhrases):
		return opening
	case beginsWith(words, closingPhrases):
		return plain
	case at < 0 && beginsWith(words, summaryPhrases):
		return possible
	case at < 0:
		return noLabel
	case cell == "SUM" || cell == "SOMA": // tickers
		return possible
	}
	sure := slices.Contains(sureWords, words[at]) || at > 0 && slices.Contains(grades, words[at-1])
	hasName := slices.ContainsFunc(words, isNameWord)
	atEdge := at == 0 || at == len(words)-1 || at == 1 && sure
	switch {
	case strings.HasSuffix(cell, ":"), sure && !hasName:
		return unmistakable
	case !hasName, atEdge && (sure || !slices.Contains(alsoNames, words[at])):
		return plain
	case atEdge:
		return possible
	}
	return noLabel
}

func wordsOf(cell string) []string {
	cell = strings.ReplaceAll(strings.ToLower(cell), `"`, "")
	if utf8.RuneCountInString(cell) < len(cell) {
		for _, word := range unspacedWords {
			cell = strings.ReplaceAll(cell, word, " "+word+" ")
		}
	}
	return strings.FieldsFunc(cell, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r)
	})
}

func isTotalWord(word string) bool {
	return slices.Contains(totalWords, word) || slices.Contains(sureWords, word) || slices.Contains(unspacedWords, word)
}

// isNameWord reports whether a word is more likely part of a name than of a label.
func isNameWord(word string) bool {
	return !isTotalWord(word) && !slices.Contains(grades, word) && !slices.Contains(leadingWords, word) &&
		!slices.Contains(fillerWords, word) &&
		!isDigit(word[0]) && !isISO(word)
}

func beginsWith(words, phrases []string) bool {
	text := strings.Join(words, " ") + " "
	return slices.ContainsFunc(phrases, func(phrase string) bool {
		rest, found := strings.CutPrefix(text, phrase)
		return found && strings.HasPrefix(rest, " ")
	})
}

// A labelFilter clears most cells in a few instructions, by their first and last bytes.
// It is a set of hashes, of how labels begin and how they end.
type labelFilter [1 << filterBits]bool

const (
	filterBits = 16
	edgeBytes  = 3
)

// edgeHash ignores the case of ASCII letters.
func edgeHash(edge string, atEnd uint32) uint32 {
	const golden = 0x9e3779b1 // 2³²/φ, which spreads its multiples evenly
	x := uint32(edge[2])<<16 | uint32(uint16(edge[0])|uint16(edge[1])<<8) | 0x202020 | atEnd<<24
	return x * golden >> (32 - filterBits)
}

func (f *labelFilter) add(hash uint32)      { f[hash] = true }
func (f *labelFilter) has(hash uint32) bool { return f[hash] }

func newLabelFilter(codePage encoding.Encoding) *labelFilter {
	f := new(labelFilter)
	totals := slices.Concat(totalWords, sureWords, unspacedWords, []string{`סה"כ`, "i alt", "iš viso"})
	for _, word := range totals {
		for _, s := range spellings(word, codePage) {
			f.add(edgeHash(s[len(s)-edgeBytes:], 1))
		}
	}
	for _, word := range slices.Concat(totals, grades, leadingWords, summaryPhrases, openingPhrases, closingPhrases) {
		for _, s := range spellings(word, codePage) {
			f.add(edgeHash(s, 0))
		}
	}
	return f
}

// spellings returns a word in each case, in UTF-8 and in the code page.
func spellings(word string, codePage encoding.Encoding) []string {
	_, size := utf8.DecodeRuneInString(word)
	all := []string{word, strings.ToUpper(word), strings.ToUpper(word[:size]) + word[size:]}
	for _, s := range all {
		legacy, err := codePage.NewEncoder().String(s)
		if err == nil && len(legacy) >= edgeBytes {
			all = append(all, legacy)
		}
	}
	return all
}

// passes reports whether a cell may be a label.
func (f *labelFilter) passes(cell string) bool {
	for len(cell) >= edgeBytes && isPunctuation[cell[0]] {
		cell = cell[1:]
	}
	for len(cell) >= edgeBytes && isPunctuation[cell[len(cell)-1]] {
		cell = cell[:len(cell)-1]
	}
	return len(cell) >= edgeBytes && (f.has(edgeHash(cell, 0)) || f.has(edgeHash(cell[len(cell)-edgeBytes:], 1)))
}

// isPunctuation holds what stands around a label, as in ** Total **. The two bytes at the
// end are those of a no-break space.
var isPunctuation = func() (set [256]bool) {
	for _, c := range []byte(" \t*-=#:.()[]<>\xc2\xa0") {
		set[c] = true
	}
	return set
}()
