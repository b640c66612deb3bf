package table

import (
	"fmt"
	"strconv"
	"strings"
)

// A report lists the lines that were not read as plain data.
type report struct {
	skippedTotals, headers, notes, empty                     lineList
	keptTotals, namedTotals, suspects, belowTotal, belowNote lineList
}

func (r *report) notices() (notices []string) {
	note := func(l lineList, format string) { // which takes the number of rows, and their lines
		rows, lines := fmt.Sprint(l.count, " rows"), "lines "+strings.Join(l.first, ", ")
		switch {
		case l.count == 0:
			return
		case l.count == 1:
			rows, lines = "1 row", "line "+l.first[0]
		case l.count > len(l.first):
			lines += fmt.Sprintf(" and %d more", l.count-len(l.first))
		}
		notices = append(notices, fmt.Sprintf(format, rows, lines))
	}
	note(r.skippedTotals, "skipped %s of totals (%s)")
	note(r.headers, "skipped %s of repeated headers (%s)")
	note(r.notes, "skipped %s of notes (%s)")
	note(r.empty, "left out %s with an empty cell (%s)")
	note(r.keptTotals, "warning: read %s of totals as data (%s): --totals skip leaves their results empty")
	note(r.namedTotals, "warning: read %s as data that may be a total (%s): if so, pass --totals skip")
	note(r.suspects, "warning: read %s as data that may be a total or a balance (%s)")
	note(r.belowTotal, "warning: the data go on below a total (%[2]s): check that they belong to the table")
	note(r.belowNote, "warning: the data go on below a note (%[2]s): check that they belong to the table")
	return notices
}

// A lineList counts lines, and remembers the first of them.
type lineList struct {
	count int
	first []string
}

func (l *lineList) add(line int) {
	const listed = 20
	if l.count < listed {
		l.first = append(l.first, strconv.Itoa(line))
	}
	l.count++
}
