package store

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/widemath/widemath/batch/internal/ledger"
	"github.com/widemath/widemath/batch/widearrow"
	"github.com/widemath/widemath/batch/widebeam/internal/testfile"
	"github.com/widemath/widemath/kernel"
)

// totalByRanges totals a file that is served from memory. Each answer lacks its last lost bytes.
func totalByRanges(data []byte, lost int64) (string, error) {
	size := int64(len(data))
	fetch := func(offset, length int64) (io.ReadCloser, error) {
		if offset < 0 || length <= 0 || offset+length > size {
			return nil, fmt.Errorf("%d bytes at %d are out of range", length, offset)
		}
		if offset < size/2 { // spare the footer
			length -= min(lost, length)
		}
		return io.NopCloser(bytes.NewReader(data[offset : offset+length])), nil
	}
	open := func(string) (widearrow.File, error) { return newRemote(fetch, size, io.NopCloser(nil)), nil }
	return totalFiles(open, "object")
}

func totalFiles(open func(string) (widearrow.File, error), files ...string) (string, error) {
	reader := widearrow.ParquetReader{Open: open}
	defer reader.Close()
	q := widearrow.Query{Formula: ledger.Formula, By: "account", Rounding: kernel.Floor}
	rowGroups, err := reader.Split(q, files...)
	if err != nil {
		return "", err
	}
	totals, err := widearrow.NewTotals(q)
	if err != nil {
		return "", err
	}
	for _, g := range rowGroups {
		if err := reader.Add(totals, g); err != nil {
			return "", err
		}
	}
	var out strings.Builder
	err = totals.WriteCSV(&out)
	return out.String(), err
}

func TestReadingByRanges(t *testing.T) {
	l := ledger.New(2000)
	data := testfile.Bytes(t, l, 700)
	if got, err := totalByRanges(data, 0); got != l.CSV(0, kernel.Floor) {
		t.Errorf("got %q, %v", got, err)
	}
	if got, err := totalByRanges(data, 1); err == nil {
		t.Errorf("answers that were cut short gave %q", got)
	}
}
