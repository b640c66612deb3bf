package table

import (
	"slices"
	"strings"

	"golang.org/x/text/encoding"
)

// Few cells are labels, and labelOf is slow, so this file clears most of them by a few bytes.

// A labelFilter holds, by the hash of a few bytes, where they stand in the words of labels.
type labelFilter [1 << 16]uint8

const (
	beginsLabel = 1 << iota
	endsLabel
	beginsKeyWord // such as total, and not such as account

	edgeBytes    = 3
	longestLabel = 100 // bytes
)

// at returns the entry for the first bytes of text. It ignores the case of ASCII letters.
func (f *labelFilter) at(text string) *uint8 {
	const golden = 0x9e3779b1 // 2³²/φ, which spreads its multiples evenly
	x := uint32(text[2])<<16 | uint32(uint16(text[0])|uint16(text[1])<<8) | 0x202020
	return &f[x*golden>>16]
}

func newLabelFilter(codePage encoding.Encoding) *labelFilter {
	f, encoder, legacy := new(labelFilter), codePage.NewEncoder(), make([]byte, longestLabel)
	// add takes a word in each case, in UTF-8 and in the code page.
	add := func(first, rest string, atStart, atEnd uint8) {
		for _, s := range []string{first + rest, strings.ToUpper(first) + rest, strings.ToUpper(first + rest)} {
			n, _, err := encoder.Transform(legacy, []byte(s), true)
			if err != nil { // the code page cannot hold it
				n = 0
			}
			for _, s := range []string{s, asString(legacy[:n])} {
				if len(s) >= edgeBytes {
					*f.at(s) |= atStart
					*f.at(s[len(s)-edgeBytes:]) |= atEnd
				}
			}
		}
	}
	for _, word := range slices.Concat(endings, subtotals) {
		add(word, "", 0, endsLabel)
	}
	for _, word := range append(leadingWords, "\u3000") { // that space indents Chinese and Japanese
		add(word, "", beginsLabel, 0)
	}
	for _, word := range slices.Concat(allTotalWords, subtotals, grandTotals, openings, closings, statistics, []string{`סה"כ`}) {
		letters := strings.SplitN(word, "", 3)
		add(letters[0], word[len(letters[0]):], beginsLabel|beginsKeyWord, 0)
		for _, space := range []string{" ", "  ", "\u00a0", "\u3000"} {
			add(letters[0], space+letters[1], beginsLabel|beginsKeyWord, 0)
		}
	}
	return f
}

// labelIn is labelOf for a cell of the file that has a label's edge, and a key word in it.
func (t *Table) labelIn(cell string) label {
	bare := cell
	for bare != "" && isPunctuation[bare[0]] {
		bare = bare[1:]
	}
	for bare != "" && isPunctuation[bare[len(bare)-1]] {
		bare = bare[:len(bare)-1]
	}
	if len(bare) < edgeBytes || len(bare) > longestLabel || *t.labels.at(bare)&beginsLabel|*t.labels.at(bare[len(bare)-edgeBytes:])&endsLabel == 0 {
		return noLabel
	}
	for i := 0; i+edgeBytes <= len(bare); i++ {
		if (i == 0 || !isASCIILetter(bare[i-1])) && *t.labels.at(bare[i:])&beginsKeyWord != 0 {
			return labelOf(t.Unicode(cell))
		}
	}
	return noLabel
}

func isASCIILetter(c byte) bool { return c|0x20-'a' < 26 }

// isPunctuation holds what stands around a label, as in ** Total **. The two bytes at the
// end are those of a no-break space.
var isPunctuation = func() (set [256]bool) {
	for _, c := range []byte(" \t*-=#:.()[]<>\xc2\xa0") {
		set[c] = true
	}
	return set
}()
