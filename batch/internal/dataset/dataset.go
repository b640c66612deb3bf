// Package dataset turns what a user names into Parquet files: one file, a folder, or a
// pattern. It needs neither Arrow nor Beam.
//
// A folder is every file in it, to any depth, but for what writers keep beside their data:
// names that start with _ or a dot. A pattern is that of path.Match, and ** in it crosses
// folders, with the same exceptions. Nothing else is passed over: a folder that cannot be
// listed is an error.
package dataset

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// A tree is a file system. Its names have slashes.
type tree interface {
	// stat reports whether a name is there, and whether as a folder.
	stat(name string) (found, isFolder bool, err error)

	// list returns what a folder holds, in order, and nothing if there is no such folder.
	list(folder string) ([]entry, error)

	// canonical returns the one name that a folder has however it is reached.
	canonical(folder string) string
}

type entry struct {
	name     string
	isFolder bool
}

// Find returns the local files that in names, in order. It refuses the folder of a table
// that keeps deleted files. If a pattern or a file's name reaches into one, it gives a warning.
// A malformed pattern is path.ErrBadPattern.
func Find(in string) (files []string, warning string, err error) {
	files, warning, err = find(disk{}, filepath.ToSlash(in))
	for i, name := range files {
		files[i] = filepath.FromSlash(name)
	}
	return files, warning, err
}

// FindRemote is [Find] for a name such as gs://bucket/folder. list returns the objects that
// match a pattern, in which ** crosses folders.
func FindRemote(in string, list func(glob string) ([]string, error)) (files []string, warning string, err error) {
	objects, err := newStore(in, list)
	if err != nil {
		return nil, "", err
	}
	return find(objects, in)
}

// A search collects files.
type search struct {
	tree
	files []string

	// These go by canonical names, as links may lead to a folder twice, or in a circle.
	walking map[string]bool   // the folders that walk is in
	taken   map[string]bool   // the files that have been added
	tables  map[string]string // by folder, the format of its table or ""
}

func find(t tree, in string) (files []string, warning string, err error) {
	s := &search{tree: t, walking: map[string]bool{}, taken: map[string]bool{}, tables: map[string]string{}}
	found, isFolder, err := t.stat(in)
	switch {
	case err != nil:
	case isFolder:
		err = s.walk(in, acceptAll)
	case found:
		s.files = []string{in}
	default:
		err = s.expand(in)
	}
	if err != nil {
		return nil, "", err
	}
	table := s.tableAround(s.files)
	switch {
	case table != "" && isFolder:
		return nil, "", fmt.Errorf("%s, whose folder also holds files that it has deleted: %s", table, useDuckDB)
	case table != "":
		warning = fmt.Sprintf("%s, so files that it has deleted may be counted: %s", table, useDuckDB)
	case len(s.files) == 0 && isFolder:
		return nil, "", fmt.Errorf("the folder %s has no files", in)
	case len(s.files) == 0:
		return nil, "", fmt.Errorf("no file matches %s", in)
	}
	return s.files, warning, nil
}

func acceptAll([]string) bool { return true }

// isHidden reports whether a writer's own file or folder has this name. A folder such as
// _day=1 is a partition.
func (e entry) isHidden() bool {
	isPartition := e.isFolder && strings.Contains(e.name, "=")
	return strings.HasPrefix(e.name, ".") || strings.HasPrefix(e.name, "_") && !isPartition
}

// walk adds the files under a folder that accept takes, by the parts of their names below it.
func (s *search) walk(folder string, accept func(parts []string) bool, above ...string) error {
	canonical := s.canonical(folder)
	if s.walking[canonical] {
		return nil
	}
	s.walking[canonical] = true
	defer delete(s.walking, canonical)
	entries, err := s.list(folder)
	if err != nil {
		return err
	}
	for _, e := range entries {
		parts := append(slices.Clip(above), e.name)
		switch {
		case e.isHidden():
		case e.isFolder:
			if err := s.walk(join(folder, e.name), accept, parts...); err != nil {
				return err
			}
		case accept(parts):
			s.take(folder, canonical, e.name)
		}
	}
	return nil
}

// take adds a file of a folder, unless it has come by another way to that folder.
func (s *search) take(folder, canonical, name string) {
	if !s.taken[join(canonical, name)] {
		s.taken[join(canonical, name)] = true
		s.files = append(s.files, join(folder, name))
	}
}

// join keeps a folder's name as it was given, which path.Join would not do for gs://.
func join(folder, name string) string {
	if folder == "" || strings.HasSuffix(folder, "/") {
		return folder + name
	}
	return folder + "/" + name
}

// fixedFolder returns the start of a pattern, up to the last slash before any wildcard.
func fixedFolder(pattern string) string {
	if wildcard := strings.IndexAny(pattern, `*?[\`); wildcard >= 0 {
		pattern = pattern[:wildcard]
	}
	folder, _ := path.Split(pattern)
	return folder
}
