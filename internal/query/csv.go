package query

import (
	"bufio"
	"encoding/hex"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/widemath/widemath/internal/sheet"
)

// WriteCSV writes the header "BY,total" and then a line for each of [Keys.Sorted], or if by
// is empty the total of [NullGroup] alone.
//
// The null key is an empty cell, and the empty string is "". A key that is not UTF-8 is
// written in hex, after 0x. One that a spreadsheet would run gets an apostrophe before it.
func WriteCSV(w io.Writer, by string, keys *Keys, total func(group uint32) string) error {
	if by == "" {
		_, err := fmt.Fprintln(w, total(NullGroup))
		return err
	}
	out := bufio.NewWriter(w) // it keeps the first error for Flush
	fmt.Fprintf(out, "%s,total\n", sheet.Cell(by, ','))
	for _, group := range keys.Sorted() {
		if group != NullGroup {
			out.WriteString(keyCell(keys.Key(group)))
		}
		out.WriteByte(',')
		out.WriteString(total(group))
		out.WriteByte('\n')
	}
	return out.Flush()
}

func keyCell(key string) string {
	switch {
	case key == "":
		return `""`
	case !utf8.ValidString(key):
		return "0x" + hex.EncodeToString([]byte(key))
	}
	return sheet.Cell(key, ',')
}
