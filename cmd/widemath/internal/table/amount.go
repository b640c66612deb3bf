package table

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/currency"
)

var errEmpty = errors.New("the cell is empty")

// placeholders stand in a cell for no value. A currency may stand beside the dashes.
var placeholders = []string{"", "-", "--", "---", "–", "—", "−", "n/a", "n.a.", "na", "null"}

func isPlaceholder(cell string) bool {
	cell = strings.TrimSpace(cell)
	if len(cell) > len("null") || cell != "" && isDigit(cell[0]) {
		return false
	}
	return slices.ContainsFunc(placeholders, func(p string) bool { return strings.EqualFold(cell, p) })
}

// An amount is the number in a cell, and what it counts.
type amount struct {
	plain    string // for fixed.Parse
	currency string // as it is written, or empty
}

// readAmount is Read for a cell that may also hold a currency, a percent sign or a placeholder.
func (m *Mark) readAmount(cell string) (amount, error) {
	cell = strings.TrimSpace(cell)
	if *m == Point && isPlain(cell) {
		return amount{plain: cell}, nil
	}
	if isPlaceholder(strings.TrimFunc(cell, isCurrencySign)) {
		return amount{}, errEmpty
	}
	number, before, after := takeUnits(unwrap(cell))
	if (before != "" && !isCurrency(before)) || (after != "" && after != "%" && !isCurrency(after)) {
		return amount{}, errNotNumber
	}
	if !isISO(before) && isCode(before) && !strings.Contains(cell, before+" ") {
		return amount{}, errNotNumber // a reference such as INV001
	}
	plain, err := m.Read(number)
	switch {
	case err != nil:
		return amount{}, err
	case after != "%":
		return amount{plain: plain, currency: strings.TrimSpace(before + " " + after)}, nil
	case before != "" || strings.ContainsAny(plain, "eE"):
		return amount{}, errNotNumber
	}
	return amount{plain: plain + "e-2"}, nil
}

// Percentage returns a text such as 2.5% as plain text for fixed.Parse, if it is one.
func (m Mark) Percentage(text string) (plain string, ok bool) {
	a, err := m.readAmount(text)
	return a.plain, err == nil && strings.HasSuffix(text, "%")
}

// isAmount reports whether a cell is an amount with either mark.
func isAmount(cell string) bool {
	if !strings.ContainsAny(cell, decimalDigits) {
		return false
	}
	if isPlain(cell) {
		return true
	}
	_, err := new(Mark).readAmount(cell)
	return err == nil || err == errAmbiguous
}

// unwrap takes off what exports add for a spreadsheet's sake: ="12", '-12, and marks of
// writing direction.
func unwrap(cell string) string {
	if inner, found := strings.CutPrefix(cell, `="`); found {
		cell = strings.TrimSuffix(inner, `"`)
	}
	return strings.Map(func(r rune) rune {
		if r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r) {
			return -1
		}
		return r
	}, strings.TrimPrefix(cell, "'"))
}

const (
	decimalDigits = "0123456789"
	signs         = "+-−–()"
)

// takeUnits splits -$5 USD into -5, $ and USD. A sign may stand on either side of a unit.
func takeUnits(cell string) (number, before, after string) {
	from := strings.IndexAny(cell, decimalDigits)
	if from < 0 {
		return cell, "", ""
	}
	to := strings.LastIndexAny(cell, decimalDigits) + 1
	// A mark beside the digits is theirs, as in $.50, unless it ends a word, as in Rs.50.
	if from > 0 && isMark(cell[from-1]) && !slices.Contains(localCurrencies, strings.TrimLeft(cell[:from], signs+" ")) {
		from--
	}
	if to < len(cell) && isMark(cell[to]) {
		to++
	}
	opening, before := takeSigns(cell[:from])
	closing, after := takeSigns(cell[to:])
	if before == "" && after == "" {
		return cell, "", ""
	}
	return opening + cell[from:to] + closing, before, after
}

// takeSigns splits the text on one side of a number into its signs and its unit.
func takeSigns(side string) (found, unit string) {
	unit = strings.TrimFunc(side, func(r rune) bool {
		return unicode.IsSpace(r) || strings.ContainsRune(signs, r)
	})
	left, right, _ := strings.Cut(side, unit)
	return strings.Join(strings.Fields(left+right), ""), unit
}

// localCurrencies are written with letters that are no code.
var localCurrencies = []string{
	"kr", "kr.", "Kr", "Kr.", "zł", "Kč", "Ft", "lei", "Lei", "лв", "лв.", "руб", "руб.", "р.", "грн", "грн.", "TL",
	"Fr", "Fr.", "Rs", "Rs.", "Rp", "Rp.", "RM", "R", "S/", "S/.", "円", "元", "원", "đ", "Euro", "euro", "euros",
}

// notCodes look like codes, but change a number's size or sign. INCH and SATS end the
// names of coins that begin with digits, which exchanges join to the amount.
var notCodes = []string{
	"MIO", "MIL", "MLN", "MRD", "MLD", "BLN", "TSD", "LAKH", "LAKHS", "CRORE", "BPS", "PCT",
	"DEB", "DBT", "DBIT", "DEBIT", "CRE", "CRD", "CRDT", "CREDIT", "SOLL", "HABEN", "OUT", "INCH", "SATS",
}

// isCurrency takes a sign such as € or US$, a code such as EUR or USDT, or a local name.
func isCurrency(unit string) bool {
	sign := strings.TrimFunc(unit, func(r rune) bool { return 'A' <= r && r <= 'Z' })
	r, size := utf8.DecodeRuneInString(sign)
	if size == len(sign) && isCurrencySign(r) {
		// In 5K€ and 5M$ the letter is a multiple.
		letters := strings.Replace(unit, sign, "", 1)
		return len(letters) <= 3 && !slices.Contains([]string{"K", "M", "T", "B", "MM", "BN"}, letters) && !slices.Contains(notCodes, letters)
	}
	return isCode(unit) || isISO(unit) || slices.Contains(localCurrencies, unit)
}

// isCode takes the capitals that name a currency or a coin. Two are too few: CR and DR are signs.
func isCode(unit string) bool {
	const fewest, most = 3, 6
	return fewest <= len(unit) && len(unit) <= most &&
		!strings.ContainsFunc(unit, func(r rune) bool { return r < 'A' || r > 'Z' }) &&
		!slices.Contains(notCodes, unit)
}

// isISO reports whether a word, in either case, is a code of ISO 4217.
func isISO(word string) bool {
	if len(word) != 3 || slices.Contains(notCodes, strings.ToUpper(word)) {
		return false
	}
	_, err := currency.ParseISO(word)
	return err == nil
}

func isCurrencySign(r rune) bool { return unicode.Is(unicode.Sc, r) }

func isDigit(c byte) bool { return c-'0' <= 9 }
func isMark(c byte) bool  { return c == '.' || c == ',' }

// currencyOf returns the currency of a cell that is an amount with either mark.
func currencyOf(cell string) string {
	if isPlain(cell) {
		return ""
	}
	byPoint, _ := new(Point).readAmount(cell)
	byComma, _ := new(Comma).readAmount(cell)
	return cmp.Or(byPoint.currency, byComma.currency)
}
