// Package sheet writes names and keys as CSV cells that a spreadsheet will not run.
package sheet

import (
	"strings"

	"github.com/widemath/widemath/internal/digits"
)

// Cell returns text as a cell among this separator, in quotes if it needs them. Text that
// a spreadsheet would take for a formula gets an apostrophe in front. A number such as -5
// is no formula, and stays as it is.
func Cell(text string, separator byte) string {
	if isFormula(text) {
		text = "'" + text
	}
	if strings.ContainsAny(text, "\"\r\n") || strings.IndexByte(text, separator) >= 0 {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

func isFormula(text string) bool {
	text = strings.TrimLeft(text, " \t\r\n") // some spreadsheets trim first
	if text == "" || !strings.Contains("=+-@", text[:1]) {
		return false
	}
	unsigned, _ := digits.Sign(text)
	_, _, _, isNumber := digits.Scientific(unsigned)
	return !isNumber
}
