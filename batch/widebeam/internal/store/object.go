package store

import (
	"context"
	"errors"
	"io"
	"net/http"

	"cloud.google.com/go/storage"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/util/hooks"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/gcs" // it connects only when a gs:// name is used
	"github.com/apache/beam/sdks/v2/go/pkg/beam/util/gcsx"
	"google.golang.org/api/googleapi"

	"github.com/widemath/widemath/batch/widearrow"
)

// BillTo names the project that pays for requests to Google Cloud Storage.
func BillTo(project string) error {
	gcs.SetRequesterBillingProject(project)     // in this process
	return gcs.RequesterBillingProject(project) // on a runner's workers, and for billingProject
}

// billingHook is how Beam takes a billing project to the workers.
const billingHook = "beam:go:hook:filesystem:billingproject"

// billingProject returns what gcs.RequesterBillingProject was given, here or where the job
// was launched.
func billingProject() string {
	_, options := hooks.IsEnabled(billingHook)
	if len(options) == 0 {
		return ""
	}
	return options[0]
}

// withCredentials connects with Google's default credentials. A test replaces it.
var withCredentials = gcsx.NewClient

// connect does as Beam's own file system does: with no credentials, it goes without.
func connect(ctx context.Context) (*storage.Client, error) {
	client, err := withCredentials(ctx, storage.ScopeReadOnly)
	if err != nil {
		return gcsx.NewUnauthenticatedClient(ctx)
	}
	return client, nil
}

// openObject opens an object in Google Cloud Storage.
func openObject(ctx context.Context, name string) (widearrow.File, error) {
	bucket, path, err := gcsx.ParseObject(name)
	if err != nil {
		return nil, err
	}
	client, err := connect(ctx)
	if err != nil {
		return nil, err
	}
	object := client.Bucket(bucket).UserProject(billingProject()).Object(path)
	attributes, err := object.Attrs(ctx)
	if err != nil {
		client.Close()
		// This is how a bucket asks who pays. Beam may know: it tells no one else of a
		// project that came by gcs.SetRequesterBillingProject.
		if refusal, ok := errors.AsType[*googleapi.Error](err); ok && refusal.Code == http.StatusBadRequest {
			return openCopy(ctx, name)
		}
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
