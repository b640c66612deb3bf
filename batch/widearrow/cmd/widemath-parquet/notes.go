package main

import (
	"bytes"
	"encoding/base64"
	"slices"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	flatbuffers "github.com/google/flatbuffers/go"

	"github.com/widemath/widemath/batch/widearrow/internal/parquetfile"
)

// notes returns the key-value pairs for the output's footer. Writers keep their own form
// of the schema there, which would hide the new column, so the old pairs are dropped. But
// Arrow's form has time zones, which Parquet's lacks, so that one is brought up to date.
func (l *layout) notes(result *parquetfile.Field) map[string]string {
	const arrowKey = "ARROW:schema"
	old := decodeSchema(l.first.Note(arrowKey))
	if old == nil {
		return nil
	}
	var fields []arrow.Field
	for i, f := range append(slices.Clip(l.fields), result) {
		switch {
		case f == result || l.isNew[i]:
			fields = append(fields, arrow.Field{Name: f.Name, Type: f.Type, Nullable: true})
		case i < old.NumFields() && old.Field(i).Name == f.Name:
			fields = append(fields, old.Field(i))
		default:
			return nil // it was already out of date
		}
	}
	var encoded bytes.Buffer
	if err := ipc.NewWriter(&encoded, ipc.WithSchema(arrow.NewSchema(fields, nil))).Close(); err != nil {
		return nil
	}
	const endOfStream = 8
	return map[string]string{arrowKey: base64.StdEncoding.EncodeToString(encoded.Bytes()[:encoded.Len()-endOfStream])}
}

// decodeSchema returns nil if text is no Arrow schema. A file is whole without one.
func decodeSchema(text string) *arrow.Schema {
	encoded, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(text, "="))
	if err != nil || !listsFit(encoded) {
		return nil
	}
	size := int64(len(encoded))
	reader, err := ipc.NewReader(bytes.NewReader(encoded), ipc.WithMetadataSizeLimit(size), ipc.WithBodySizeLimit(size))
	if err != nil {
		return nil
	}
	defer reader.Release()
	return reader.Schema()
}

// These are where the tables of Arrow's Message.fbs and Schema.fbs have some of their members.
const (
	messageHeader                = 8
	schemaFields, schemaMetadata = 6, 8
	fieldChildren, fieldMetadata = 14, 16
)

// listsFit reports whether an encoded schema has the bytes for all the entries that its lists
// count. arrow-go makes room for them unchecked, so one damaged bit could take all memory.
func listsFit(encoded []byte) (fit bool) {
	defer func() { fit = recover() == nil && fit }() // an offset may point outside

	// The message follows a mark, which old writers leave out, and its length.
	message := bytes.TrimPrefix(encoded, []byte("\xff\xff\xff\xff"))[flatbuffers.SizeInt32:]
	root := flatbuffers.Table{Bytes: message, Pos: flatbuffers.GetUOffsetT(message)}
	var schema flatbuffers.Table
	root.Union(&schema, flatbuffers.UOffsetT(root.Offset(messageHeader)))
	return roomAfter(int64(len(message)), schema, schemaFields, schemaMetadata) >= 0
}

// roomAfter takes from room the bytes of the lists of a schema or a field, and of all the
// fields in it. It stops once that is negative.
func roomAfter(room int64, t flatbuffers.Table, fields, metadata flatbuffers.VOffsetT) int64 {
	const entryBytes = flatbuffers.SizeUOffsetT
	if list := flatbuffers.UOffsetT(t.Offset(metadata)); list != 0 {
		room -= entryBytes * int64(uint32(t.VectorLen(list)))
	}
	list := flatbuffers.UOffsetT(t.Offset(fields))
	if list == 0 {
		return room
	}
	count := flatbuffers.UOffsetT(t.VectorLen(list))
	room -= entryBytes * int64(count)
	for i := flatbuffers.UOffsetT(0); i < count && room >= 0; i++ {
		field := flatbuffers.Table{Bytes: t.Bytes, Pos: t.Indirect(t.Vector(list) + i*entryBytes)}
		room = roomAfter(room, field, fieldChildren, fieldMetadata)
	}
	return room
}
