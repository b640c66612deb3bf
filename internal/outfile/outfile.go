// Package outfile writes a command's output, so that a file appears whole or not at all.
package outfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// An Error is a failure of the output, which is no fault of the input.
type Error struct {
	Name string // as the user gave it
	Err  error
}

// Error names the output and the cause.
func (e *Error) Error() string { return fmt.Sprintf("writing %s: %v", e.Name, e.Err) }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// failure returns err as an *Error, or nil. It drops the path, which may be that of the
// temporary file.
func failure(name string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return &Error{Name: name, Err: err}
}

// A namedWriter names itself in its errors.
type namedWriter struct {
	w    io.Writer
	name string
}

func (o namedWriter) Write(p []byte) (int, error) {
	n, err := o.w.Write(p)
	return n, failure(o.name, err)
}

// IsStandard reports whether a name stands for standard output: it is empty, or "-".
func IsStandard(name string) bool { return name == "" || name == "-" }

// Write runs write on the named file, or on stdout if [IsStandard]. The writer is not
// buffered, and its errors are of type [*Error]. An error of write is returned as it is.
//
// A regular file is written beside its place and then renamed, so the old one is intact
// after any failure, and write may be reading it. The new file has the old one's mode and,
// as far as the system allows, its owner. A symbolic link is followed, even if its target
// does not exist yet. A pipe or a device is written directly.
//
// If a signal such as Ctrl-C comes while a regular file is being written, Write removes
// the unfinished file and ends the process.
func Write(name string, stdout io.Writer, write func(io.Writer) error) error {
	if IsStandard(name) {
		return write(namedWriter{w: stdout, name: "standard output"})
	}
	// Opening the old file shows that it may be replaced.
	old, err := os.OpenFile(name, os.O_WRONLY, 0)
	if errors.Is(err, fs.ErrNotExist) {
		return replace(name, nil, write)
	}
	if err != nil {
		return failure(name, err)
	}
	info, err := old.Stat()
	if err == nil && !info.Mode().IsRegular() {
		err = write(namedWriter{w: old, name: name})
		return cmp.Or(err, failure(name, old.Close()))
	}
	old.Close()
	if err != nil {
		return failure(name, err)
	}
	return replace(name, info, write)
}

// replace writes a regular file by way of a temporary one. old is nil for a new file.
func replace(name string, old fs.FileInfo, write func(io.Writer) error) error {
	path, err := followLinks(name)
	if err != nil {
		return failure(name, err)
	}
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	signals := catchSignals() // before there is a file to leave behind
	defer signals.release()

	folder, _ := filepath.Split(path)
	temporary := folder + fmt.Sprintf(".widemath-%016x.tmp", rand.Uint64())
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return failure(name, err)
	}
	discard := func() {
		file.Close()
		os.Remove(temporary)
	}
	stop := signals.exitAfter(discard)
	defer stop()
	defer discard()

	if old != nil {
		// Neither is an error, since some file systems have no owners or modes.
		keepOwner(file, old)
		file.Chmod(mode) // undoes the umask
	}
	if err := write(namedWriter{w: file, name: name}); err != nil {
		return err
	}
	if err := cmp.Or(file.Sync(), file.Close()); err != nil {
		return failure(name, err)
	}
	return failure(name, os.Rename(temporary, path))
}

// followLinks returns the file that a path leads to, whether or not it exists. Paths are
// joined without cleaning, since a/../b is not b when a is a link.
func followLinks(path string) (string, error) {
	const mostLinks = 255
	for range mostLinks {
		target, err := os.Readlink(path)
		if err != nil { // not a link; any other fault shows when the file is made
			return path, nil
		}
		if !filepath.IsAbs(target) {
			folder, _ := filepath.Split(path)
			target = folder + target
		}
		path = target
	}
	return "", errors.New("too many symbolic links")
}
