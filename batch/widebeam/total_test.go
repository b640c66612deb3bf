package widebeam

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/memfs"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"

	"github.com/widemath/widemath/batch/internal/ledger"
	"github.com/widemath/widemath/batch/widearrow"
	"github.com/widemath/widemath/batch/widebeam/internal/store"
	"github.com/widemath/widemath/batch/widebeam/internal/testfile"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func TestMain(m *testing.M) {
	beam.RegisterFunction(wantExactScale)
	beam.RegisterFunction(withKey)
	filesystem.Register("flaky", func(context.Context) filesystem.Interface { return flakyFiles{} })
	beam.Init()
	slog.SetDefault(slog.New(slog.DiscardHandler))
	testfile.Run(m)
}

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

var (
	positions = ledger.New(1200)
	rounded   = widearrow.Query{Formula: ledger.Formula, By: "account", Scale: 2, Rounding: kernel.HalfEven}
	exact     = widearrow.Query{Formula: ledger.Formula, By: "account", AutoScale: true}
	answers   = map[widearrow.Query]string{
		rounded: positions.CSV(2, kernel.HalfEven),
		exact:   positions.CSV(ledger.ExactScale, kernel.Exact),
	}
)

// A runner is the name of one that works inside this process.
type runner string

// onEachRunner runs a test on the direct runner, and on Prism where that is safe.
func onEachRunner(t *testing.T, test func(*testing.T, runner)) {
	t.Run("direct", func(t *testing.T) { test(t, "direct") })
	t.Run("prism", func(t *testing.T) {
		testfile.NeedLoopbackOnly(t)
		test(t, "prism")
	})
}

// csv runs a job that totals q, and returns what it writes.
func (r runner) csv(t *testing.T, q widearrow.Query, groups func(beam.Scope) beam.PCollection) string {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out.csv")
	pipeline, root := beam.NewPipelineWithRoot()
	WriteCSV(root, q, out, groups(root))
	if _, err := beam.Run(t.Context(), string(r), pipeline); err != nil {
		t.Fatal(err)
	}
	return string(must(os.ReadFile(out)))
}

func split(t *testing.T, q widearrow.Query, glob string) []widearrow.RowGroup {
	return must(store.Split(t.Context(), q, must(filepath.Glob(glob))))
}

func TestAnyFilesAndRowGroups(t *testing.T) { onEachRunner(t, testAnyFilesAndRowGroups) }

func testAnyFilesAndRowGroups(t *testing.T, r runner) {
	for files, groupRows := range map[int]int64{1: 1200, 2: 31, 9: 100} {
		glob := testfile.Write(t, groupRows, positions.Cut(files)...)
		for q, want := range answers {
			if got := r.csv(t, q, func(s beam.Scope) beam.PCollection { return Total(s, q, glob) }); got != want {
				t.Errorf("%d files, groups of %d: got\n%swant\n%s", files, groupRows, got, want)
			}
		}
	}
}

func TestNoRows(t *testing.T) { onEachRunner(t, testNoRows) }

func testNoRows(t *testing.T, r runner) {
	glob := testfile.Write(t, 10, ledger.Ledger{})
	for q, want := range map[widearrow.Query]string{
		exact:                      "account,total\n",
		{Formula: "qty", Scale: 2}: "0.00\n",
	} {
		if got := r.csv(t, q, func(s beam.Scope) beam.PCollection { return Total(s, q, glob) }); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func wantExactScale(g widearrow.Group) error {
	if g.Total.Scale() != ledger.ExactScale {
		return fmt.Errorf("the total of %q has %d decimals", g.Key, g.Total.Scale())
	}
	return nil
}

// Both runners give a small stage one bundle. So this job has a stage for each share of the row
// groups, and Prism runs those side by side.
func TestAnyBundlesAndWorkers(t *testing.T) { onEachRunner(t, testAnyBundlesAndWorkers) }

func testAnyBundlesAndWorkers(t *testing.T, r runner) {
	glob := testfile.Write(t, 50, positions.Cut(3)...)
	for q, want := range answers {
		rowGroups := split(t, q, glob)
		for _, bundles := range []int{2, 7, len(rowGroups)} {
			shares := make([][]widearrow.RowGroup, bundles)
			for i, g := range rowGroups {
				shares[i%bundles] = append(shares[i%bundles], g)
			}
			got := r.csv(t, q, func(s beam.Scope) beam.PCollection {
				var partials []beam.PCollection
				for _, share := range shares {
					partials = append(partials, beam.ParDo(s, &partialFn{Query: q}, beam.CreateList(s, share)))
				}
				groups := combine(s, q, beam.Flatten(s, partials...))
				if q.AutoScale {
					beam.ParDo0(s, wantExactScale, groups)
				}
				return groups
			})
			if got != want {
				t.Errorf("%d bundles: got\n%swant\n%s", bundles, got, want)
			}
		}
	}
}

// flakyFiles are local files, named flaky://PATH, whose reading breaks on every third try.
type flakyFiles struct{ filesystem.Interface }

var (
	flakyOpens atomic.Int64
	errFlaky   = errors.New("the connection broke")
)

func (flakyFiles) Close() error { return nil }

func (flakyFiles) OpenRead(_ context.Context, name string) (io.ReadCloser, error) {
	if flakyOpens.Add(1)%3 == 0 {
		return nil, errFlaky
	}
	return os.Open(strings.TrimPrefix(name, "flaky://"))
}

// Neither runner runs a bundle again, so this test plays one that does. It drops what a
// failed bundle has emitted, and tries again on a worker that may have seen the failure.
func TestBundlesThatAreRunAgain(t *testing.T) { onEachRunner(t, testBundlesThatAreRunAgain) }

func testBundlesThatAreRunAgain(t *testing.T, r runner) {
	glob := testfile.Write(t, 50, positions.Cut(6)...)
	random := rand.New(rand.NewPCG(1, 2))
	for q, want := range answers {
		rowGroups := split(t, q, glob)
		for i := range rowGroups {
			rowGroups[i].File = "flaky://" + rowGroups[i].File
		}
		random.Shuffle(len(rowGroups), func(i, j int) { rowGroups[i], rowGroups[j] = rowGroups[j], rowGroups[i] })
		workers := []*partialFn{{Query: q}, {Query: q}}
		var committed []widearrow.Group
		failures := 0
		for len(rowGroups) > 0 {
			var emitted []widearrow.Group
			err := runBundle(t.Context(), workers[random.IntN(len(workers))], rowGroups[:2], func(_ []byte, g widearrow.Group) {
				emitted = append(emitted, g)
			})
			if errors.Is(err, errFlaky) {
				failures++
				continue
			}
			must(0, err)
			if random.IntN(4) == 0 { // it finished, but its worker was lost before the commit
				continue
			}
			committed = append(committed, emitted...)
			rowGroups = rowGroups[2:]
		}
		got := r.csv(t, q, func(s beam.Scope) beam.PCollection {
			return combine(s, q, beam.ParDo(s, withKey, beam.CreateList(s, committed)))
		})
		if got != want || failures == 0 {
			t.Errorf("after %d failures: got\n%swant\n%s", failures, got, want)
		}
	}
	if left := must(filepath.Glob(filepath.Join(os.TempDir(), "widebeam-*"))); len(left) > 0 {
		t.Errorf("copies were left behind: %q", left)
	}
}

func withKey(g widearrow.Group) ([]byte, widearrow.Group) { return appendKey(nil, g), g }

func runBundle(ctx context.Context, fn *partialFn, bundle []widearrow.RowGroup, emit func([]byte, widearrow.Group)) error {
	if err := fn.StartBundle(emit); err != nil {
		return err
	}
	for _, g := range bundle {
		if err := fn.ProcessElement(ctx, g, emit); err != nil {
			return err
		}
	}
	return fn.FinishBundle(emit)
}

func TestAnotherFileSystem(t *testing.T) { onEachRunner(t, testAnotherFileSystem) }

func testAnotherFileSystem(t *testing.T, r runner) {
	for i, part := range positions.Cut(2) {
		memfs.Write(fmt.Sprint("memfs://in/", i), testfile.Bytes(t, part, 100))
	}
	pipeline, root := beam.NewPipelineWithRoot()
	WriteCSV(root, rounded, "memfs://out", Total(root, rounded, "memfs://in/*"))
	must(beam.Run(t.Context(), string(r), pipeline))
	if got := must(filesystem.Read(t.Context(), memfs.New(t.Context()), "memfs://out")); string(got) != answers[rounded] {
		t.Errorf("got\n%s", got)
	}
}

func TestGroupCoder(t *testing.T) {
	total := fixed.MustParse[wide.Int256]("-" + strings.Repeat("7", 70) + ".25")
	keys := map[string]bool{}
	for _, g := range []widearrow.Group{{Null: true}, {Key: ""}, {Key: "\x00"}, {Key: strings.Repeat("\xff", 300)}} {
		g.Total = total
		keys[string(appendKey(nil, g))] = true
		encoded := must(encodeGroup(g))
		if got, err := decodeGroup(encoded); got != g || err != nil {
			t.Errorf("%+v came back as %+v, %v", g, got, err)
		}
		for size := range len(encoded) {
			if _, err := decodeGroup(encoded[:size]); err == nil {
				t.Fatalf("%d bytes of %d were taken for a group", size, len(encoded))
			}
		}
	}
	if len(keys) != 4 {
		t.Error("two keys are shuffled as one")
	}
}
