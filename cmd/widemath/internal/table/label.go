package table

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A label is how plainly a cell says that its row sums up others.
type label int

const (
	noLabel  label = iota // Acme Total Market Index
	possible              // Total Bond, Equities Total, SUM, Balance
	opening               // Opening balance
	likely                // Total, Total assets, Summe Januar
	probable              // Saldo, Statement balance, Total for Kids, Sum
	plain                 // Subtotal, Total:, Portfolio total (USD), Closing balance, S A L D O
	grand                 // Grand total
)

// The words of labels, in lower case. A phrase is written without its spaces.
var (
	totalWords = strings.Fields(`totals totaal totale totali totales totaux totais totalt summe summen gesamt insgesamt
		gesamtwert gesamtbetrag gesamtbestand depotwert samlet samtals yhteensä kokku kopā razem ogółem łącznie celkem
		součet spolu összesen ukupno skupaj toplam σύνολο итого итог всего разом всього усього общо jumlah tổng المجموع
		الإجمالي סהכ कुल kontostand totalamount totalvalue`)
	alsoNames     = strings.Fields(`total sum suma summa soma somma somme viso summary`) // of companies and funds
	balanceWords  = strings.Fields(`balance saldo solde`)
	unspacedWords = strings.Fields(`合计 合計 总计 總計 総計 小计 小計 합계 총계 소계 รวม`) // written with no space around them

	// These make a label plainer. The first list may begin one.
	leadingWords = strings.Fields(`net gross account portfolio overall running daily monthly statement available`)
	fillerWords  = strings.Fields(`accounts transactions trades positions items rows records amount period month year day for
		of in as at on end all the de des du do dia am для по january february march april may june july august september
		october november december jan feb mar apr jun jul aug sep oct nov dec`)
	// A payment may be named for the balance that it settles.
	billWords = strings.Fields(`account statement net of the`)
	// These are what totals are of, but a fund may be named for them too.
	subjects = strings.Fields(`value holdings assets liabilities cash fees debits credits deposits withdrawals expenses due paid`)

	grandTotals = strings.Fields(`grandtotal totalgeneral totalgénéral totalgeral totalegenerale geneltoplam eindtotaal
		gesamtsumme endsumme gesamtergebnis 总计 總計 総計 총계`)
	subtotals = strings.Fields(`subtotal subtotaal soustotal aratoplam zwischensumme delsumma välisumma mezisoučet подытог grandtotal`)
	openings  = strings.Fields(`openingbalance beginningbalance startingbalance previousbalance balanceforward balancebroughtforward
		anfangssaldo saldovortrag alterkontostand beginsaldo saldoinicial saldoiniziale saldoanterior soldeinitial anciensolde`)
	closings = strings.Fields(`closingbalance endingbalance finalbalance balancecarriedforward endsaldo schlusssaldo
		neuerkontostand eindsaldo saldofinal saldofinale soldefinal nouveausolde ialt išviso tổngcộng`)
	statistics = strings.Fields(`count recordcount rowcount numberof average`)

	endings       = slices.Concat(totalWords, alsoNames, unspacedWords) // these may end a label, as well as begin one
	allTotalWords = slices.Concat(endings, balanceWords)
)

// labelOf grades a cell in UTF-8.
func labelOf(cell string) label {
	cell = strings.TrimSpace(cell)
	words, spaced := wordsOf(cell)
	if len(words) == 0 {
		return noLabel
	}
	core := without(words, leadingWords, fillerWords, subjects)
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
	case spaced && len(text) > len("sumo") && slices.ContainsFunc(allTotalWords, begins): // nobody spaces out a name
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
	case strings.HasSuffix(cell, ":"):
		return plain
	case len(words) > 1 && words[0] == "total" && words[1] == "for", len(without(words, balanceWords, billWords)) == 0:
		return probable
	case text != "total" && slices.Contains(alsoNames, text): // Sum, Suma and Soma are people too
		return probable
	case len(names) == 0 && slices.ContainsFunc(without(words, alsoNames, subjects), func(word string) bool { return len(word) > 2 }):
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
	words = split(strings.ToLower(strings.ReplaceAll(cell, `"`, "")))
	text := strings.Join(words, "")
	spaced = len(words) > 1 && all(words, func(word string) bool { return utf8.RuneCountInString(word) == 1 })
	if !spaced {
		text = strings.Join(words, " ")
	}
	for _, word := range unspacedWords {
		if strings.Contains(text, word) {
			text = strings.ReplaceAll(text, word, " "+word+" ")
		}
	}
	return split(text), spaced
}

// without returns the words that are in none of the lists.
func without(words []string, lists ...[]string) []string {
	return slices.DeleteFunc(slices.Clone(words), func(word string) bool {
		return slices.ContainsFunc(lists, func(list []string) bool { return slices.Contains(list, word) })
	})
}
