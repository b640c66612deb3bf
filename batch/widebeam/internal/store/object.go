package store

import (
	"context"
	"io"

	"cloud.google.com/go/storage"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/util/gcsx"

	"github.com/widemath/widemath/batch/widearrow"
)

// openObject opens an object in Google Cloud Storage with the default credentials.
func openObject(ctx context.Context, name string) (widearrow.File, error) {
	bucket, path, err := gcsx.ParseObject(name)
	if err != nil {
		return nil, err
	}
	client, err := gcsx.NewClient(ctx, storage.ScopeReadOnly)
	if err != nil {
		return nil, err
	}
	object := client.Bucket(bucket).Object(path)
	attributes, err := object.Attrs(ctx)
	if err != nil {
		client.Close()
		return nil, err
	}
	object = object.Generation(attributes.Generation) // every range is then of the same contents
	fetch := func(offset, length int64) (io.ReadCloser, error) {
		return object.NewRangeReader(ctx, offset, length)
	}
	return newRemote(fetch, attributes.Size, client), nil
}

// A fetchFunc requests a range of bytes that lies within a file.
type fetchFunc func(offset, length int64) (io.ReadCloser, error)

// ReadAt makes one request.
func (fetch fetchFunc) ReadAt(p []byte, offset int64) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	body, err := fetch(offset, int64(len(p)))
	if err != nil {
		return 0, err
	}
	defer body.Close()
	return io.ReadFull(body, p)
}

// A remote is a file that is read by ranges. Its section keeps them within the file.
type remote struct {
	*io.SectionReader
	io.Closer
}

func newRemote(fetch fetchFunc, size int64, client io.Closer) remote {
	return remote{SectionReader: io.NewSectionReader(fetch, 0, size), Closer: client}
}
