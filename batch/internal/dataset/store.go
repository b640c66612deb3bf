package dataset

import (
	"path"
	"slices"
	"strings"
)

// A store is the tree of the objects in a bucket, where a folder is only the start of their
// names. Each listing is a request, so all that a search may take is listed at once.
type store struct {
	glob    func(pattern string) ([]string, error)
	prefix  string // every object whose name starts with it is known
	objects map[string]bool
	folders map[string][]entry // by canonical name
}

func newStore(in string, glob func(pattern string) ([]string, error)) (*store, error) {
	s := &store{glob: glob, prefix: in, objects: map[string]bool{}, folders: map[string][]entry{}}
	if wildcard := strings.IndexAny(in, `*?[\`); wildcard >= 0 {
		s.prefix = in[:wildcard]
	} else if !strings.HasSuffix(in, "/") {
		// One may be allowed to read an object and not to list its bucket.
		names, err := glob(in)
		if err == nil && slices.Contains(names, in) {
			s.objects[in] = true
			return s, nil
		}
		s.prefix = in + "/"
	}
	return s, s.load(s.prefix + anyDepth)
}

func (s *store) load(pattern string) error {
	names, err := s.glob(pattern)
	slices.Sort(names)
	for _, name := range names {
		// Some tools mark a folder with an empty object.
		if !s.objects[name] && !strings.HasSuffix(name, "/") && !strings.HasSuffix(name, "_$folder$") {
			s.objects[name] = true
			s.enter(name, false)
		}
	}
	return err
}

// enter puts a name in its folder, and that in its own if it is new.
func (s *store) enter(name string, isFolder bool) {
	folder := parent(name)
	if folder == "" {
		return
	}
	if s.folders[folder] == nil {
		s.enter(folder, true)
	}
	s.folders[folder] = append(s.folders[folder], entry{name: path.Base(name), isFolder: isFolder})
}

func (s *store) stat(name string) (found, isFolder bool, err error) {
	isFolder = s.folders[s.canonical(name)] != nil
	return s.objects[name] || isFolder, isFolder, nil
}

func (s *store) list(folder string) ([]entry, error) {
	folder = s.canonical(folder)
	isKnown := strings.HasPrefix(folder+"/", s.prefix) || strings.HasPrefix(s.prefix, folder+"/")
	if !isKnown {
		if err := s.load(folder + "/*"); err != nil {
			return nil, err
		}
	}
	return s.folders[folder], nil
}

func (s *store) canonical(folder string) string { return strings.TrimSuffix(folder, "/") }
