// Package store finds, opens and writes files on Beam's file systems.
//
// Those give only a stream, and Parquet is read at many places. So a local file is opened
// directly, an object in Google Cloud Storage is read by ranges, and anything else is first
// copied to a temporary file.
package store

import (
	"cmp"
	"context"
	"io"
	"os"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"

	"github.com/widemath/widemath/batch/internal/dataset"
	"github.com/widemath/widemath/batch/widearrow"
	"github.com/widemath/widemath/internal/outfile"
)

// ErrorMark starts the text of each error that the transforms hand to a runner.
const ErrorMark = "widebeam: "

// IsLocal reports whether a name has no scheme, such as gs://.
func IsLocal(name string) bool { return !strings.Contains(name, "://") }

// Find returns the files that a name, a folder or a pattern stands for, and any warning.
func Find(ctx context.Context, in string) (files []string, warning string, err error) {
	if IsLocal(in) {
		return dataset.Find(in)
	}
	system, err := filesystem.New(ctx, in)
	if err != nil {
		return nil, "", err
	}
	defer system.Close()
	return dataset.FindRemote(in, func(glob string) ([]string, error) { return system.List(ctx, glob) })
}

// Split checks files against q, and returns their row groups.
func Split(ctx context.Context, q widearrow.Query, files []string) ([]widearrow.RowGroup, error) {
	reader := widearrow.ParquetReader{Open: Opener(ctx)}
	defer reader.Close()
	return reader.Split(q, files...)
}

// Opener returns a function for widearrow.ParquetReader.Open.
func Opener(ctx context.Context) func(name string) (widearrow.File, error) {
	return func(name string) (widearrow.File, error) {
		switch {
		case IsLocal(name):
			return os.Open(name)
		case strings.HasPrefix(name, "gs://"):
			return openObject(ctx, name)
		}
		return openCopy(ctx, name)
	}
}

// A temporary is a file that is removed when it is closed.
type temporary struct{ *os.File }

func (t temporary) Close() error { return cmp.Or(t.File.Close(), os.Remove(t.Name())) }

func openCopy(ctx context.Context, name string) (widearrow.File, error) {
	system, err := filesystem.New(ctx, name)
	if err != nil {
		return nil, err
	}
	defer system.Close()
	stream, err := system.OpenRead(ctx, name)
	if err != nil {
		return nil, err
	}
	defer stream.Close()
	file, err := os.CreateTemp("", "widebeam-*.parquet")
	if err != nil {
		return nil, err
	}
	if _, err := io.Copy(file, stream); err != nil {
		temporary{file}.Close()
		return nil, err
	}
	return temporary{file}, nil
}

// Write runs write on the named file, and commits the file only if that succeeds.
func Write(ctx context.Context, name string, write func(io.Writer) error) error {
	if IsLocal(name) {
		return outfile.Write(name, os.Stdout, write)
	}
	ctx, abandon := context.WithCancel(ctx)
	defer abandon() // closing the file would commit a part of it
	system, err := filesystem.New(ctx, name)
	if err != nil {
		return err
	}
	defer system.Close()
	file, err := system.OpenWrite(ctx, name)
	if err != nil {
		return err
	}
	if err := write(file); err != nil {
		return err
	}
	return file.Close()
}
