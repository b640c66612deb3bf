package dataset

import (
	"path"
	"slices"
	"strings"
)

const useDuckDB = "read the table in DuckDB, with widemath's extension (docs/duckdb.md)"

// tableMarks has the folder in which each format of table says which of its files count.
var tableMarks = []struct {
	format string
	folder string
	file   string // a pattern that one of that folder's files must match, or ""
}{
	{"a Delta table", "_delta_log", ""},
	{"an Iceberg table", "metadata", "*.metadata.json*"},
	{"a Hudi table", ".hoodie", ""},
}

// tableAround describes the first table that holds one of these files, or returns "".
func (s *search) tableAround(files []string) string {
	checked := map[string]bool{}
	for _, file := range files {
		folder, _ := path.Split(file)
		if checked[folder] {
			continue
		}
		checked[folder] = true
		for above := s.canonical(folder); above != ""; above = parent(above) {
			if format := s.tableAt(above); format != "" {
				return above + " is " + format
			}
		}
	}
	return ""
}

// parent returns "" for a folder at the top of a disk, and for a bucket.
func parent(folder string) string {
	above, _ := path.Split(folder)
	if strings.HasSuffix(above, "//") {
		return ""
	}
	return strings.TrimSuffix(above, "/")
}

// tableAt returns the format of the table that has this folder, or "".
func (s *search) tableAt(folder string) string {
	format, known := s.tables[folder]
	if known {
		return format
	}
	for _, mark := range tableMarks {
		// One may be allowed to read a folder and not those above it, so this may fail.
		name := join(folder, mark.folder)
		entries, _ := s.list(name)
		_, isFolder, _ := s.stat(name)
		isMark := func(e entry) bool { return matchesPart(mark.file, e.name) }
		if isFolder && (mark.file == "" || slices.ContainsFunc(entries, isMark)) {
			format = mark.format
		}
	}
	s.tables[folder] = format
	return format
}
