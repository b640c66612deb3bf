package table

import (
	"fmt"
	"strings"
)

// passed are the lines that were not read as plain data.
type passed struct {
	empty, headers, notes                 lineList
	skippedTotals, keptTotals, nearTotals lineList
}

func (p *passed) notices() (notices []string) {
	for _, kind := range []struct {
		lines  lineList
		format string // takes the number of rows, and their lines
	}{
		{lines: p.skippedTotals, format: "skipped %s of totals (%s)"},
		{lines: p.headers, format: "skipped %s of repeated headers (%s)"},
		{lines: p.notes, format: "skipped %s of notes (%s)"},
		{lines: p.empty, format: "left out %s with an empty cell (%s)"},
		{lines: p.keptTotals, format: "warning: read %s of totals as data (%s): --totals skip leaves their results empty"},
		{lines: p.nearTotals, format: "warning: read %s as data that may be a total or a balance (%s): check, and pass --totals keep if it is data"},
	} {
		if kind.lines.count > 0 {
			notices = append(notices, fmt.Sprintf(kind.format, kind.lines.rows(), kind.lines))
		}
	}
	return notices
}

// A lineList counts lines, and remembers the first of them.
type lineList struct {
	count int
	first []int
}

func (l *lineList) add(line int) {
	const listed = 20
	if l.count < listed {
		l.first = append(l.first, line)
	}
	l.count++
}

func (l lineList) rows() string {
	if l.count == 1 {
		return "1 row"
	}
	return fmt.Sprint(l.count, " rows")
}

// String lists the lines.
func (l lineList) String() string {
	list := strings.ReplaceAll(strings.Trim(fmt.Sprint(l.first), "[]"), " ", ", ")
	switch {
	case l.count == 1:
		return "line " + list
	case l.count > len(l.first):
		return fmt.Sprintf("lines %s and %d more", list, l.count-len(l.first))
	}
	return "lines " + list
}
