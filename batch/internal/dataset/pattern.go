package dataset

import (
	"fmt"
	"path"
	"slices"
	"strings"
)

const anyDepth = "**"

// expand adds the files that match a pattern.
func (s *search) expand(pattern string) error {
	folder := fixedFolder(pattern)
	parts := strings.FieldsFunc(pattern[len(folder):], func(r rune) bool { return r == '/' })
	for _, part := range parts {
		if _, err := path.Match(part, ""); err != nil {
			return fmt.Errorf("--in %s: %w", pattern, err)
		}
	}
	if len(parts) == 0 {
		return nil
	}
	return s.expandIn(folder, parts)
}

// expandIn matches the parts of a pattern, which were between its slashes, from a folder
// down. A folder that matches them all stands for its files.
func (s *search) expandIn(folder string, pattern []string) error {
	switch {
	case len(pattern) == 0:
		return s.walk(folder, acceptAll)
	case pattern[0] == "." || pattern[0] == "..": // no listing has these
		return s.expandIn(join(folder, pattern[0]), pattern[1:])
	case strings.Contains(pattern[0], anyDepth):
		return s.walk(folder, func(parts []string) bool { return matches(pattern, parts) })
	}
	entries, err := s.list(folder)
	if err != nil {
		return err
	}
	canonical := s.canonical(folder)
	for _, e := range entries {
		isLast := len(pattern) == 1
		switch {
		case !matchesPart(pattern[0], e.name):
		case !e.isFolder && isLast:
			s.take(folder, canonical, e.name)
		case !e.isFolder, isLast && e.isHidden():
		default:
			if err := s.expandIn(join(folder, e.name), pattern[1:]); err != nil {
				return err
			}
		}
	}
	return nil
}

// matches reports whether the parts of a file's name, or those of a folder above it, match
// the parts of a pattern.
func matches(pattern, name []string) bool {
	if len(pattern) == 0 {
		return true
	}
	if len(name) == 0 {
		return false
	}
	if pattern[0] == anyDepth {
		return matches(pattern[1:], name) || matches(pattern, name[1:])
	}
	// Within one part, ** is a *.
	if matchesPart(pattern[0], name[0]) && matches(pattern[1:], name[1:]) {
		return true
	}
	// Across parts, a**b is a*/**/*b.
	before, after, crosses := strings.Cut(pattern[0], anyDepth)
	if !crosses || !matchesPart(before+"*", name[0]) {
		return false
	}
	last := "*" + strings.TrimLeft(after, "*")
	return matches(slices.Concat([]string{anyDepth, last}, pattern[1:]), name[1:])
}

func matchesPart(pattern, name string) bool {
	matched, _ := path.Match(pattern, name) // expand has checked the pattern
	return matched
}
