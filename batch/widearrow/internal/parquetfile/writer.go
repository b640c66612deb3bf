package parquetfile

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"slices"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// A Writer writes a file as a stream, a page at a time. Each row group gets its fields in
// order, by [Writer.Copy] or [Writer.Write].
type Writer struct {
	out    *bufio.Writer
	offset int64
	footer footer
	copied pageReader
}

// NewWriter starts a file. Its footer will have a key-value pair for each of notes.
func NewWriter(out io.Writer, fields []*Field, notes map[string]string) *Writer {
	root := format.SchemaElement{Name: "schema", NumChildren: thrift.New(int32(len(fields)))}
	w := &Writer{out: bufio.NewWriter(out)}
	w.footer = footer{Version: 1, Schema: []element{{SchemaElement: root}}, RowGroups: []rowGroup{}, CreatedBy: "widemath"}
	for _, field := range fields {
		w.footer.Schema = append(w.footer.Schema, field.elements...)
	}
	usualOrder := format.ColumnOrder{Value: new(format.TypeDefinedOrder)}
	w.footer.Orders = slices.Repeat([]format.ColumnOrder{usualOrder}, countLeaves(fields))
	for key, value := range notes {
		w.footer.Notes = append(w.footer.Notes, format.KeyValue{Key: key, Value: value})
	}
	w.write([]byte(magic)) // out keeps any error for the next write
	return w
}

func (w *Writer) write(parts ...[]byte) (err error) {
	for _, part := range parts {
		_, err = w.out.Write(part)
		w.offset += int64(len(part))
	}
	return err
}

// StartRowGroup starts a row group of so many rows.
func (w *Writer) StartRowGroup(rows int64) {
	w.footer.RowGroups = append(w.footer.RowGroups, rowGroup{Rows: rows})
	w.footer.Rows += rows
}

// writePage adds a page to the chunk that meta describes.
func (w *Writer) writePage(meta *chunkMeta, h *pageHeader, header, body []byte) error {
	if h.Type == format.DictionaryPage {
		meta.DictionaryOffset = w.offset
	} else if meta.Entries == 0 {
		meta.DataOffset = w.offset
	}
	meta.Entries += int64(h.entries())
	meta.Bytes += int64(len(header)) + int64(h.Bytes)
	meta.StoredBytes += int64(len(header) + len(body))
	return w.write(header, body)
}

func (w *Writer) addChunk(meta chunkMeta) {
	group := &w.footer.RowGroups[len(w.footer.RowGroups)-1]
	group.Chunks = append(group.Chunks, chunk{Meta: meta})
	group.Bytes += meta.Bytes
}

// Copy writes a field of a row group of f. Its pages are not decoded, so it may have any
// type, encoding and compression, and keeps them. Their checksums and counts are checked.
func (w *Writer) Copy(f *File, group int, field *Field) error {
	for leaf := field.firstLeaf; leaf < field.firstLeaf+field.leaves; leaf++ {
		meta, err := w.copyChunk(f, &f.footer.RowGroups[group].Chunks[leaf])
		if err == nil && field.elements[0].isFlat() && meta.Entries != f.Rows(group) {
			err = damaged("it has %d rows, and its row group %d", meta.Entries, f.Rows(group))
		}
		if err != nil {
			return fmt.Errorf("column %q: %w", field.Name, err)
		}
		if leaf >= len(f.footer.Orders) || f.footer.Orders[leaf].Value == nil {
			// The least and the greatest are by some other order than the one that w declares.
			meta.Statistics.V = statistics{Nulls: meta.Statistics.V.Nulls}
		}
		w.addChunk(meta)
	}
	return nil
}

func (w *Writer) copyChunk(f *File, c *chunk) (chunkMeta, error) {
	old := c.Meta
	meta := chunkMeta{Type: old.Type, Encodings: old.Encodings, Path: old.Path, Codec: old.Codec, Statistics: old.Statistics}
	pages := &w.copied
	if err := pages.open(f, c); err != nil {
		return meta, err
	}
	for meta.Entries < old.Entries {
		err := pages.advance()
		if err == io.EOF {
			break
		}
		if err != nil {
			return meta, err
		}
		if pages.header.entries() == 0 && pages.header.Type != format.DictionaryPage {
			continue // some readers take an empty page for the end
		}
		header, body, err := pages.stored()
		if err != nil {
			return meta, err
		}
		if err := w.writePage(&meta, &pages.header, header, body); err != nil {
			return meta, err
		}
	}
	if meta.Entries != old.Entries || pages.hasMoreEntries() {
		return meta, damaged("its pages do not have the %d values that the footer counts", old.Entries)
	}
	return meta, nil
}

// Close writes the footer. It does not close the stream.
func (w *Writer) Close() error {
	encoded, err := thrift.Marshal(&protocol, &w.footer)
	if err != nil {
		return err
	}
	w.write(encoded, binary.LittleEndian.AppendUint32(nil, uint32(len(encoded))), []byte(magic))
	return w.out.Flush()
}
