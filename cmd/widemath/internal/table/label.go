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
	noLabel  label = iota // Acme Total Market Index
	possible              // Total Bond, Equities Total, SUM, Balance
	opening               // Opening balance
	likely                // Total, Total assets, Summe Januar
	plain                 // Subtotal, Total:, Portfolio total (USD), Closing balance, S A L D O
	grand                 // Grand total
)

// The words of labels, in lower case. A phrase is written without its spaces.
var (
	totalWords = strings.Fields(`totals totaal totale totali totales totaux totais totalt summe summen gesamt insgesamt
		gesamtwert gesamtbetrag gesamtbestand depotwert samlet samtals yhteensä kokku kopā razem ogółem łącznie celkem
		součet spolu összesen ukupno skupaj toplam σύνολο итого итог всего разом всього усього общо jumlah tổng المجموع
		الإجمالي סהכ कुल kontostand`)
	alsoNames     = strings.Fields(`total sum suma summa soma somma somme viso summary`) // of companies and funds
	balanceWords  = strings.Fields(`balance saldo solde`)
	unspacedWords = strings.Fields(`合计 合計 总计 總計 総計 小计 小計 합계 총계 소계 รวม`) // written with no space around them

	// These make a label plainer. The first list may begin one.
	leadingWords = strings.Fields(`net gross account portfolio overall running daily monthly statement available`)
	fillerWords  = strings.Fields(`accounts transactions trades positions items rows records amount period month year day for
		of in as at on end all the de des du do dia am для по`)
	// These are what totals are of, but a fund may be named for them too.
	subjects = strings.Fields(`value holdings assets liabilities cash fees debits credits deposits withdrawals expenses due paid`)

	grandTotals = strings.Fields(`grandtotal totalgeneral totalgénéral totalgeral totalegenerale geneltoplam eindtotaal
		gesamtsumme endsumme gesamtergebnis 总计 總計 総計 총계`)
	subtotals = strings.Fields(`subtotal subtotaal soustotal aratoplam zwischensumme delsumma välisumma mezisoučet подытог grandtotal`)
	openings  = strings.Fields(`openingbalance beginningbalance startingbalance previousbalance balancebroughtforward
		anfangssaldo alterkontostand beginsaldo saldoinicial saldoiniziale saldoanterior soldeinitial anciensolde`)
	closings = strings.Fields(`closingbalance endingbalance finalbalance balancecarriedforward endsaldo schlusssaldo
		neuerkontostand eindsaldo saldofinal saldofinale soldefinal nouveausolde ialt išviso tổngcộng`)
	statistics = strings.Fields(`count recordcount rowcount numberof average`)

	endings       = slices.Concat(totalWords, alsoNames, unspacedWords) // these may end a label, as well as begin one
	allTotalWords = slices.Concat(endings, balanceWords)
)

// labelOf grades a cell in UTF-8.
func labelOf(cell string) label {
	const longest = 100 // bytes
	cell = strings.TrimSpace(cell)
	words, spaced := wordsOf(cell[:min(len(cell), longest)])
	if len(words) == 0 || len(cell) > longest {
		return noLabel
	}
	core := slices.DeleteFunc(without(words, leadingWords, fillerWords, subjects), isMonth)
	names := without(core, allTotalWords)
	text, coreText := strings.Join(words, ""), strings.Join(core, "")
	begins := func(phrase string) bool { return strings.HasPrefix(text, phrase) }
	atEdge := func(list []string) bool {
		return len(core) > 0 && (slices.Contains(list, core[0]) || slices.Contains(list, core[len(core)-1]))
	}
	switch {
	case slices.ContainsFunc(openings, begins):
		return opening
	case slices.Contains(grandTotals, coreText):
		return grand
	case slices.Contains(closings, coreText), slices.ContainsFunc(subtotals, begins), atEdge(subtotals), atEdge(grandTotals):
		return plain
	case spaced && slices.ContainsFunc(allTotalWords, begins): // nobody spaces out a name
		return plain
	case slices.ContainsFunc(closings, begins):
		return likely
	case cell == "SUM" || cell == "SOMA" || text == "balance": // two tickers, and a kind of payment
		return possible
	case slices.Contains(statistics, words[0]) || slices.Contains(statistics, strings.Join(words[:min(2, len(words))], "")):
		return possible
	case !atEdge(allTotalWords):
		return noLabel
	case !atEdge(endings) && !slices.Contains(balanceWords, without(words, leadingWords)[0]): // Cash balance, New Balance
		return noLabel
	case !atEdge(endings) && len(without(words, subjects)) < len(words): // Balance due
		return possible
	case strings.HasSuffix(cell, ":"), len(words) > 1 && words[0] == "total" && words[1] == "for":
		return plain
	case len(names) == 0 && len(without(words, alsoNames, subjects)) > 0:
		return plain
	case len(names) == 0, atEdge(totalWords), atEdge(unspacedWords):
		return likely
	}
	return possible
}

// wordsOf returns a cell's words in lower case, but for numbers and currency codes.
// If the cell is spaced out, as S A L D O is, its letters make one word.
func wordsOf(cell string) (words []string, spaced bool) {
	split := func(text string) []string {
		words := strings.FieldsFunc(text, func(r rune) bool { return !isLetterOrDigit(r) && !unicode.IsMark(r) })
		return slices.DeleteFunc(words, func(word string) bool { return isDigit(word[0]) || isISO(word) })
	}
	words = split(strings.ToLower(camelCase().ReplaceAllString(strings.ReplaceAll(cell, `"`, ""), "$1 $2")))
	text := strings.Join(words, "")
	spaced = len(words) > 1 && all(words, func(word string) bool { return utf8.RuneCountInString(word) == 1 })
	if !spaced {
		text = strings.Join(words, " ")
	}
	for _, word := range unspacedWords {
		text = strings.ReplaceAll(text, word, " "+word+" ")
	}
	return split(text), spaced
}

// camelCase finds the join in AccountTotal and TotalAmount, but not that in TotalEnergies.
var camelCase = lazyRegexp(`(Account|Portfolio|Net|Total)(Total|Amount|Value|Balance)`)

// isMonth takes a month's English name in lower case, or three or more of its first letters.
func isMonth(word string) bool {
	return len(word) >= 3 && strings.Contains(" january february march april may june july august september october november december", " "+word)
}

// without returns the words that are in none of the lists.
func without(words []string, lists ...[]string) []string {
	return slices.DeleteFunc(slices.Clone(words), func(word string) bool {
		return slices.ContainsFunc(lists, func(list []string) bool { return slices.Contains(list, word) })
	})
}

// labelIn is labelOf for a cell of the file. It clears most cells by their edges alone.
func (t *Table) labelIn(cell string) label {
	bare := cell
	for bare != "" && isPunctuation[bare[0]] {
		bare = bare[1:]
	}
	for bare != "" && isPunctuation[bare[len(bare)-1]] {
		bare = bare[:len(bare)-1]
	}
	if len(bare) < edgeBytes || !t.labels.hasEdgeOf(bare) {
		return noLabel
	}
	return labelOf(t.Unicode(cell))
}

// isPunctuation holds what stands around a label, as in ** Total **. The two bytes at the
// end are those of a no-break space.
var isPunctuation = func() (set [256]bool) {
	for _, c := range []byte(" \t*-=#:.()[]<>\xc2\xa0") {
		set[c] = true
	}
	return set
}()

// A labelFilter is a set of hashes, of the bytes with which labels begin and end.
type labelFilter [1 << 16]bool

const edgeBytes = 3

// edgeHash ignores the case of ASCII letters. atEnd is 1 for the end of a cell, or 0.
func edgeHash(edge string, atEnd uint32) uint16 {
	const golden = 0x9e3779b1 // 2³²/φ, which spreads its multiples evenly
	x := uint32(edge[2])<<16 | uint32(uint16(edge[0])|uint16(edge[1])<<8) | 0x202020 | atEnd<<24
	return uint16(x * golden >> 16)
}

func (f *labelFilter) hasEdgeOf(cell string) bool {
	return f[edgeHash(cell, 0)] || f[edgeHash(cell[len(cell)-edgeBytes:], 1)]
}

func newLabelFilter(codePage encoding.Encoding) *labelFilter {
	f := new(labelFilter)
	for _, s := range spellings(slices.Concat(endings, subtotals, []string{`סה"כ`}), codePage) {
		f[edgeHash(s, 0)], f[edgeHash(s[len(s)-edgeBytes:], 1)] = true, true
	}
	for _, s := range spellings(slices.Concat(balanceWords, leadingWords, grandTotals, openings, closings, statistics), codePage) {
		f[edgeHash(s, 0)] = true
	}
	f[edgeHash("\u3000", 0)] = true // the space that indents Chinese and Japanese
	return f
}

// spellings returns each word closed up and spaced out, in each case, in UTF-8 and in the code page.
func spellings(words []string, codePage encoding.Encoding) (forms []string) {
	for _, word := range words {
		letters := strings.Split(word, "")
		for _, space := range []string{"", " ", "  ", "\u00a0", "\u3000"} {
			first, rest := letters[0]+space, strings.Join(letters[1:], space)
			forms = append(forms, first+rest, strings.ToUpper(first)+rest, strings.ToUpper(first+rest))
		}
	}
	encoder := codePage.NewEncoder()
	for _, s := range forms {
		if legacy, err := encoder.String(s); err == nil && len(legacy) >= edgeBytes {
			forms = append(forms, legacy)
		}
	}
	return forms
}
