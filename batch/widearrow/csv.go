package widearrow

import (
	"bufio"
	"fmt"
	"io"

	"github.com/widemath/widemath/internal/sheet"
)

// WriteCSV writes the totals as the commands do: the header "BY,total" and then a row for
// each of [Totals.Groups], or for a query with no key the number alone.
//
// The null key is an empty cell, and the empty string is "". A key that a spreadsheet
// would run as a formula gets an apostrophe before it.
func (t *Totals) WriteCSV(w io.Writer) error {
	groups := t.Groups()
	if t.query.By == "" {
		_, err := fmt.Fprintln(w, groups[0].Total)
		return err
	}
	out := bufio.NewWriter(w) // it keeps the first error for Flush
	fmt.Fprintf(out, "%s,total\n", cell(t.query.By))
	for _, g := range groups {
		if !g.Null {
			out.WriteString(cell(g.Key))
		}
		fmt.Fprintf(out, ",%v\n", g.Total)
	}
	return out.Flush()
}

func cell(text string) string {
	if text == "" {
		return `""`
	}
	return sheet.Cell(text, ',')
}
