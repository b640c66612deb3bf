package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"
)

// A writeError is a failure of the output, which is no fault of the input.
type writeError struct{ error }

func (e writeError) Unwrap() error { return e.error }

// An output names itself in its errors.
type output struct {
	io.Writer
	name string
}

func (o output) Write(p []byte) (int, error) {
	n, err := o.Writer.Write(p)
	return n, o.failure(err)
}

func (o output) failure(err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err // its path may be that of the temporary file
	}
	return writeError{fmt.Errorf("writing %s: %w", o.name, err)}
}

// withOutput runs write on standard output or on the named file. A regular file is
// written beside its place and renamed, so it appears whole or not at all.
func withOutput(name string, stdout io.Writer, write func(io.Writer) error) error {
	if name == "" || name == "-" {
		return write(output{stdout, "standard output"})
	}
	o, path := output{name: name}, name
	if target, err := filepath.EvalSymlinks(name); err == nil {
		path = target
	}
	// Opening the old file shows that it may be replaced.
	old, err := os.OpenFile(name, os.O_WRONLY, 0)
	var info fs.FileInfo
	if err == nil {
		if info, err = old.Stat(); err == nil && !info.Mode().IsRegular() { // a pipe or a device
			o.Writer = old
			return cmp.Or(write(o), o.failure(old.Close()))
		}
		old.Close()
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return o.failure(err)
	}

	temporary := filepath.Join(filepath.Dir(path), fmt.Sprintf(".widemath-%016x.tmp", rand.Uint64()))
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer close(signals)
	defer signal.Stop(signals)
	mode := fs.FileMode(0o666)
	if info != nil {
		mode = info.Mode().Perm()
	}
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return o.failure(err)
	}
	discard := func() {
		file.Close()
		os.Remove(temporary)
	}
	defer discard()
	go func() { // the work itself may be waiting for input
		if s, received := <-signals; received {
			discard()
			os.Exit(128 + int(s.(syscall.Signal)))
		}
	}()

	o.Writer = file
	if err := write(o); err != nil {
		return err
	}
	if info != nil {
		file.Chmod(mode) // undoes the umask, where the file system has modes at all
	}
	if err := cmp.Or(file.Sync(), file.Close()); err != nil {
		return o.failure(err)
	}
	return o.failure(os.Rename(temporary, path))
}
