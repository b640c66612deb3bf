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
	signals, stop := interruptions()
	defer stop()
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
	finished := make(chan bool)
	go func() { // apart from the work, which may be waiting for input
		select {
		case s := <-signals:
			discard()
			os.Exit(128 + int(s.(syscall.Signal)))
		case <-finished:
		}
	}()
	defer func() {
		finished <- true // waits for the exit, if a signal has come
		discard()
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

// interruptions catches the signals that end a process, unless they are ignored, as
// under nohup.
func interruptions() (signals chan os.Signal, stop func()) {
	const hangUp = syscall.Signal(1) // not every system has a name for it
	signals = make(chan os.Signal, 1)
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, hangUp} {
		if !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	return signals, func() { signal.Stop(signals) }
}
