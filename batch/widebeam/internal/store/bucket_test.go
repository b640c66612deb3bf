package store

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"cloud.google.com/go/storage"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/util/hooks"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/gcs"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/util/gcsx"

	"github.com/widemath/widemath/batch/internal/ledger"
	"github.com/widemath/widemath/batch/widebeam/internal/testfile"
	"github.com/widemath/widemath/kernel"
)

// A bucket stands in for gs://risk, on loopback.
type bucket struct {
	objects map[string][]byte
	payer   string // if it is set, every request must name this project

	wholes atomic.Int64 // the reads that were not of a range
}

const emulatorVariable = "STORAGE_EMULATOR_HOST"

// serve starts a bucket that holds a ledger, and points Google's client at it. The search for
// credentials ends at a missing file, and its metadata server is the stand-in too.
func serve(t *testing.T, l ledger.Ledger, payer string) *bucket {
	b := &bucket{objects: map[string][]byte{"book/_SUCCESS": nil}, payer: payer}
	for i, part := range l.Cut(2) {
		b.objects[fmt.Sprintf("book/part%d/rows.parquet", i)] = testfile.Bytes(t, part, 100)
	}
	server := httptest.NewServer(b)
	t.Cleanup(server.Close)
	t.Setenv(emulatorVariable, server.URL)
	t.Setenv("GCE_METADATA_HOST", server.Listener.Addr().String())
	t.Setenv("GOOGLE_APPLICATION_CREDENTIALS", filepath.Join(t.TempDir(), "missing.json"))
	t.Cleanup(func() {
		gcs.SetRequesterBillingProject("")
		hooks.DisableHook(billingHook)
	})
	return b
}

func (b *bucket) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.FormValue("userProject") != b.payer && r.Header.Get("X-Goog-User-Project") != b.payer {
		http.Error(w, "the bucket bills its readers, and no project was named", http.StatusBadRequest)
		return
	}
	type attributes map[string]string
	describe := func(name string) attributes {
		return attributes{"name": name, "size": fmt.Sprint(len(b.objects[name])), "generation": "7"}
	}
	const objects = "/storage/v1/b/risk/o"
	described := strings.TrimPrefix(r.URL.Path, objects+"/")
	read := strings.TrimPrefix(r.URL.Path, "/risk/")
	switch {
	case r.URL.Path == objects:
		var items []attributes
		for name := range b.objects {
			if strings.HasPrefix(name, r.FormValue("prefix")) {
				items = append(items, describe(name))
			}
		}
		json.NewEncoder(w).Encode(map[string][]attributes{"items": items})
	case b.objects[described] != nil:
		json.NewEncoder(w).Encode(describe(described))
	case b.objects[read] != nil:
		if r.Header.Get("Range") == "" {
			b.wholes.Add(1)
		}
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(b.objects[read]))
	default:
		http.NotFound(w, r)
	}
}

func totalOf(ctx context.Context, in string) (string, error) {
	files, _, err := Find(ctx, in)
	if err != nil {
		return "", err
	}
	return totalFiles(Opener(ctx), files...)
}

func TestFolderInABucket(t *testing.T) {
	l := ledger.New(400)
	b := serve(t, l, "")
	for _, in := range []string{"gs://risk/book", "gs://risk/book/", "gs://risk/**/*.parquet"} {
		if got, err := totalOf(t.Context(), in); got != l.CSV(0, kernel.Floor) || b.wholes.Load() > 0 {
			t.Errorf("%s: got %q, %v, with %d whole reads", in, got, err, b.wholes.Load())
		}
	}
	b.objects["book/_delta_log/00000000000000000000.json"] = []byte("{}")
	if got, err := totalOf(t.Context(), "gs://risk/book"); err == nil || !strings.Contains(err.Error(), "Delta") {
		t.Errorf("a Delta table gave %q, %v", got, err)
	}
}

func TestNoCredentials(t *testing.T) {
	l := ledger.New(400)
	serve(t, l, "")
	// The client seeks no credentials for a stand-in. So it is hidden during the search, which
	// fails before there is a client to make a request.
	var failures []error
	withCredentials = func(ctx context.Context, scope string) (*storage.Client, error) {
		defer os.Setenv(emulatorVariable, os.Getenv(emulatorVariable))
		os.Unsetenv(emulatorVariable)
		_, err := gcsx.NewClient(ctx, scope)
		if err == nil {
			t.Fatal("credentials were found")
		}
		failures = append(failures, err)
		return nil, err
	}
	defer func() { withCredentials = gcsx.NewClient }()
	if got, err := totalOf(t.Context(), "gs://risk/book"); got != l.CSV(0, kernel.Floor) || len(failures) == 0 {
		t.Errorf("after %v: got %q, %v", failures, got, err)
	}
}

func TestBucketThatBillsItsReaders(t *testing.T) {
	l := ledger.New(400)
	b := serve(t, l, "desk-7")
	if got, err := totalFiles(Opener(t.Context()), "gs://risk/book/part0/rows.parquet"); err == nil {
		t.Fatalf("with no project, got %q", got)
	}
	if err := BillTo("desk-7"); err != nil {
		t.Fatal(err)
	}
	if got, err := totalOf(t.Context(), "gs://risk/book"); got != l.CSV(0, kernel.Floor) || b.wholes.Load() > 0 {
		t.Errorf("got %q, %v, with %d whole reads", got, err, b.wholes.Load())
	}
	hooks.DisableHook(billingHook) // now only Beam knows the project
	if got, err := totalOf(t.Context(), "gs://risk/book"); got != l.CSV(0, kernel.Floor) {
		t.Errorf("by gcs.SetRequesterBillingProject: got %q, %v", got, err)
	}
}
