package dataset

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// disk is the tree of local files. It follows links.
type disk struct{}

func (disk) stat(name string) (found, isFolder bool, err error) {
	info, err := os.Stat(name)
	if errors.Is(err, fs.ErrPermission) {
		return false, false, err
	}
	// A pattern fails in other ways, which differ from system to system.
	return err == nil, err == nil && info.IsDir(), nil
}

func (d disk) list(folder string) ([]entry, error) {
	listed, err := os.ReadDir(cmp.Or(folder, "."))
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return nil, nil
	}
	entries := make([]entry, len(listed))
	for i, e := range listed {
		entries[i] = entry{name: e.Name(), isFolder: e.IsDir()}
		if e.Type()&fs.ModeSymlink != 0 {
			// A broken link passes for a file, and fails when it is opened.
			_, entries[i].isFolder, _ = d.stat(join(folder, e.Name()))
		}
	}
	return entries, err
}

func (disk) canonical(folder string) string {
	if absolute, err := filepath.Abs(folder); err == nil {
		folder = absolute
	}
	if target, err := filepath.EvalSymlinks(folder); err == nil {
		folder = target
	}
	return filepath.ToSlash(folder)
}
