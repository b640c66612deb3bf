package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// A ColumnError reports a column that was asked for and that the file does not have.
type ColumnError struct{ message string }

// Error names the column, and those that exist.
func (e *ColumnError) Error() string { return e.message }

// names returns a row's cells as names, in UTF-8.
func (f *File) names(cells []string) (names []string) {
	for _, cell := range cells {
		names = append(names, strings.TrimSpace(f.Unicode(cell)))
	}
	return names
}

// position returns N−1 for @N.
func position(column string) (int, bool) {
	number, marked := strings.CutPrefix(column, "@")
	n, err := strconv.Atoi(number)
	return n - 1, marked && err == nil
}

// foldName drops letter case, spaces, hyphens and underscores.
func foldName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r == '_' || r == '-' || unicode.Is(unicode.Cf, r) {
			return -1
		}
		return r
	}, cases.Fold().String(norm.NFKC.String(name)))
}

// matches returns the columns of this very name or, failing that, those that fold to it.
func matches(header []string, name string) (found []int) {
	for _, form := range []func(string) string{strings.TrimSpace, foldName} {
		want := form(name)
		for i, cell := range header {
			if cell != "" && form(cell) == want {
				found = append(found, i)
			}
		}
		if found != nil {
			break
		}
	}
	return found
}

func (t *Table) locate(column string) (int, error) {
	found := matches(t.header, column)
	i, numbered := position(column)
	switch {
	case numbered && 0 <= i && i < t.width:
		return i, nil
	case numbered:
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return 0, &ColumnError{fmt.Sprintf("more than one column is named %q: choose @%d or @%d", column, found[0]+1, found[1]+1)}
	}
	message := fmt.Sprintf("no column %q: the file has no header, and its columns are @1 to @%d", column, t.width)
	if t.header != nil {
		var list []string
		for i, name := range t.header {
			list = append(list, strings.TrimSpace(fmt.Sprintf("@%d %s", i+1, name)))
		}
		message = fmt.Sprintf("no column %q: the columns are %s", column, strings.Join(list, ", "))
	}
	if t.legacy {
		message += "; if these names look wrong, pass --encoding"
	}
	return 0, &ColumnError{message}
}

// reach returns the last column that is in use.
func (t *Table) reach() int { return max(slices.Max(t.columns), t.key) }

// Has reports whether the header has a column of this name.
func (t *Table) Has(name string) bool { return len(matches(t.header, name)) > 0 }

// KeyName returns the name of the key's column: as it was asked for, or the header's for @N.
func (t *Table) KeyName() string {
	if _, numbered := position(t.request.Key); numbered {
		return t.nameOf(t.key)
	}
	return t.request.Key
}

func (t *Table) nameOf(column int) string {
	if column < len(t.header) && t.header[column] != "" {
		return t.header[column]
	}
	return fmt.Sprint("@", column+1)
}

// Describe names the ith column of numbers, and a value in it.
func (t *Table) Describe(i int, cell string) string {
	const most = 100
	if len(cell) > most {
		cell = strings.ToValidUTF8(cell[:most], "") + "…"
	}
	return fmt.Sprintf("column %s, value %q", t.nameOf(t.columns[i]), cell)
}
