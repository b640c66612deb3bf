package parquetfile

import (
	"io"
	"reflect"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// These are the parts of Parquet's Thrift structures that are used here. Package format has
// them whole, but cannot tell an absent count of nulls from 0, so what it copies is changed.
// Nor can it tell an absent checksum from one that is 0.

type footer struct {
	Version   int32                `thrift:"1,required"`
	Schema    []element            `thrift:"2,required"`
	Rows      int64                `thrift:"3,required"`
	RowGroups []rowGroup           `thrift:"4,required"`
	Notes     []format.KeyValue    `thrift:"5,optional"`
	CreatedBy string               `thrift:"6,optional"`
	Orders    []format.ColumnOrder `thrift:"7,optional"` // by leaf, what its least and greatest mean
}

type rowGroup struct {
	Chunks []chunk `thrift:"1,required"` // by leaf
	Bytes  int64   `thrift:"2,required"`
	Rows   int64   `thrift:"3,required"`
}

// A chunk is the pages of one leaf of the schema in one row group.
type chunk struct {
	OtherFile string                `thrift:"1,optional"`
	Unused    int64                 `thrift:"2,writezero"` // readers require it
	Meta      chunkMeta             `thrift:"3,optional"`
	Encrypted thrift.Null[struct{}] `thrift:"8,optional"`
}

type chunkMeta struct {
	Type             format.Type             `thrift:"1,required"`
	Encodings        []format.Encoding       `thrift:"2,required"`
	Path             []string                `thrift:"3,required"`
	Codec            format.CompressionCodec `thrift:"4,required"`
	Entries          int64                   `thrift:"5,required"` // values and nulls
	Bytes            int64                   `thrift:"6,required"`
	StoredBytes      int64                   `thrift:"7,required"`
	DataOffset       int64                   `thrift:"9,required"`
	DictionaryOffset int64                   `thrift:"11,optional"`
	Statistics       thrift.Null[statistics] `thrift:"12,optional"`
}

type statistics struct {
	Nulls      thrift.Null[int64] `thrift:"3,optional"`
	Max        []byte             `thrift:"5,optional"`
	Min        []byte             `thrift:"6,optional"`
	MaxIsExact thrift.Null[bool]  `thrift:"7,optional"`
	MinIsExact thrift.Null[bool]  `thrift:"8,optional"`
}

type pageHeader struct {
	Type        format.PageType                          `thrift:"1,required"`
	Bytes       int32                                    `thrift:"2,required"`
	StoredBytes int32                                    `thrift:"3,required"`
	Checksum    thrift.Null[int32]                       `thrift:"4,optional"`
	V1          thrift.Null[dataHeaderV1]                `thrift:"5,optional"`
	Dictionary  thrift.Null[format.DictionaryPageHeader] `thrift:"7,optional"`
	V2          thrift.Null[format.DataPageHeaderV2]     `thrift:"8,optional"`
}

type dataHeaderV1 struct {
	Entries            int32           `thrift:"1,required"`
	Encoding           format.Encoding `thrift:"2,required"`
	DefinitionEncoding format.Encoding `thrift:"3,required"`
	RepetitionEncoding format.Encoding `thrift:"4,required"`
}

// entries returns how many values and nulls a data page has, and 0 for any other page.
func (h *pageHeader) entries() int {
	switch h.Type {
	case format.DataPage:
		return int(h.V1.V.Entries)
	case format.DataPageV2:
		return int(h.V2.V.NumValues)
	}
	return 0
}

// oldDictionary is PLAIN_DICTIONARY, which is deprecated and still written. It is the plain
// encoding in a dictionary, and that of codes in a data page.
const oldDictionary format.Encoding = 2

var protocol thrift.CompactProtocol

// decodeThrift reads a structure from the start of data, and returns its length. The
// structure may point into data.
func decodeThrift[T any](data []byte, into *T) (int, error) {
	reader := protocol.NewReaderFromBytes(data)
	err := thrift.NewDecoder(reader).Decode(into)
	return reader.BytesRead(), err
}

// An element is a node of the schema. One that was read is written back as the same bytes,
// so it keeps annotations that are too old or too new to be known here.
type element struct {
	format.SchemaElement
	stored []byte
}

// Type is part of thrift.Value, as are the next three methods.
func (element) Type() thrift.Type { return thrift.STRUCT }

func (element) NullFunc() thrift.NullFunc { return func(reflect.Value) bool { return false } }

func (element) DecodeFunc(cache thrift.DecodeFuncCache) thrift.DecodeFunc {
	decode := thrift.DecodeFuncFor[format.SchemaElement](cache)
	return func(r thrift.Reader, v reflect.Value, flags thrift.Flags) error {
		rest, start := r.Reader(), r.BytesRead() // reading rest does not move r
		if err := decode(r, v.Field(0), flags); err != nil {
			return err
		}
		e := v.Addr().Interface().(*element)
		e.stored = make([]byte, r.BytesRead()-start)
		_, err := io.ReadFull(rest, e.stored)
		return err
	}
}

func (element) EncodeFunc(cache thrift.EncodeFuncCache) thrift.EncodeFunc {
	encode := thrift.EncodeFuncFor[format.SchemaElement](cache)
	return func(w thrift.Writer, v reflect.Value, flags thrift.Flags) error {
		if stored := v.Interface().(element).stored; stored != nil {
			_, err := w.Writer().Write(stored)
			return err
		}
		return encode(w, v.Field(0), flags)
	}
}

// hasUnknownType reports whether e has a logical type that package format does not know.
func (e *element) hasUnknownType() bool {
	if e.LogicalType.Value != nil {
		return false
	}
	var probe struct {
		LogicalType thrift.Null[struct{}] `thrift:"10,optional"`
	}
	_, err := decodeThrift(e.stored, &probe)
	return err == nil && probe.LogicalType.Valid
}
