package parquetfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/compress/brotli"
	"github.com/parquet-go/parquet-go/compress/gzip"
	"github.com/parquet-go/parquet-go/compress/lz4"
	"github.com/parquet-go/parquet-go/compress/snappy"
	"github.com/parquet-go/parquet-go/compress/zstd"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// These tests put files together byte by byte, as no writer at hand makes them.

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

// A sample is a file with one column, x, in one row group.
type sample struct {
	element element
	codec   format.CompressionCodec
	rows    int64
	pages   [][]byte
	change  func(*footer)
}

func column(stored format.Type, repetition format.FieldRepetitionType) element {
	return element{SchemaElement: format.SchemaElement{Name: "x", Type: thrift.New(stored), RepetitionType: thrift.New(repetition)}}
}

var (
	required = column(format.Int32, format.Required)
	optional = column(format.Int32, format.Optional)
)

// ofUnknownType is an optional INT32 named x, whose logical type is the member 63 of its union.
var ofUnknownType = element{stored: []byte("\x15\x02\x25\x02\x18\x01x\x6c\x0c\x7e\x00\x00\x00")}

func page(h pageHeader, body string) []byte {
	h.StoredBytes = int32(len(body))
	if h.Bytes == 0 {
		h.Bytes = h.StoredBytes
	}
	return append(must(thrift.Marshal(&protocol, &h)), body...)
}

func headerV1(entries int32, encoding format.Encoding) pageHeader {
	return pageHeader{V1: thrift.New(dataHeaderV1{Entries: entries, Encoding: encoding, DefinitionEncoding: format.RLE})}
}

func int32s(values ...int32) string {
	return string(must(binary.Append(nil, binary.LittleEndian, values)))
}

func plainPage(values ...int32) []byte {
	return page(headerV1(int32(len(values)), format.Plain), int32s(values...))
}

func dictionaryPage(values ...int32) []byte {
	h := pageHeader{Type: format.DictionaryPage, Dictionary: thrift.New(format.DictionaryPageHeader{NumValues: int32(len(values))})}
	return page(h, int32s(values...))
}

func with(h pageHeader, change func(*pageHeader)) pageHeader {
	change(&h)
	return h
}

func (s sample) bytes() []byte {
	pages := slices.Concat(s.pages...)
	meta := chunkMeta{
		Type: s.element.physical().V, Encodings: []format.Encoding{}, Path: []string{"x"}, Codec: s.codec,
		Entries: s.rows, StoredBytes: int64(len(pages)), DataOffset: int64(len(magic)),
	}
	if s.element.stored != nil {
		meta.Type = format.Int32
	}
	root := element{SchemaElement: format.SchemaElement{Name: "root", NumChildren: thrift.New[int32](1)}}
	f := footer{Schema: []element{root, s.element}, Rows: s.rows, RowGroups: []rowGroup{{Rows: s.rows, Chunks: []chunk{{Meta: meta}}}}}
	if s.change != nil {
		s.change(&f)
	}
	encoded := must(thrift.Marshal(&protocol, &f))
	return slices.Concat([]byte(magic), pages, encoded, []byte(int32s(int32(len(encoded)))+magic))
}

type memoryFile struct{ *bytes.Reader }

func (memoryFile) Close() error { return nil }

func openBytes(data []byte) (*File, error) { return Open("sample", memoryFile{bytes.NewReader(data)}) }

// read returns the rows of x, as a key or a number, read in two parts that meet at a row.
func read(data []byte, asKey bool, cut int64) (string, error) {
	f, err := openBytes(data)
	if err != nil {
		return "", err
	}
	numbers, key := f.Fields, (*Field)(nil)
	if asKey {
		numbers, key = nil, f.Fields[0]
	}
	var cells []string
	var s Scanner
	for _, trim := range [][2]int64{{0, f.Rows(0) - cut}, {cut, 0}} {
		if err := s.Start(f, 0, numbers, key); err != nil {
			return "", err
		}
		if err := s.Trim(trim[0], trim[1]); err != nil {
			return "", err
		}
		for s.Left() > 0 {
			arrays, rows, err := s.Next(3)
			if err != nil {
				return "", err
			}
			for row := range rows {
				cells = append(cells, arrays[0].ValueStr(row))
			}
		}
	}
	return strings.ReplaceAll(strings.Join(cells, " "), "(null)", "-"), nil
}

func copyOf(data []byte) ([]byte, error) {
	f, err := openBytes(data)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	w := NewWriter(&out, f.Fields, nil)
	w.StartRowGroup(f.Rows(0))
	err = errors.Join(w.Copy(f, 0, f.Fields[0]), w.Close())
	return out.Bytes(), err
}

func TestSoundFiles(t *testing.T) {
	checked := with(headerV1(1, format.Plain), func(h *pageHeader) { h.Checksum.Set(int32(crc32.ChecksumIEEE([]byte(int32s(7))))) })
	allNull := pageHeader{Type: format.DataPageV2, V2: thrift.New(format.DataPageHeaderV2{NumValues: 2, Encoding: format.DeltaBinaryPacked, DefinitionLevelsByteLength: 2})}
	oldLevels := with(headerV1(3, format.Plain), func(h *pageHeader) { h.V1.V.DefinitionEncoding = format.BitPacked })
	block := string(must(new(lz4.Codec).Encode(nil, []byte(int32s(7)))))
	frame := "\x00\x00\x00\x04\x00\x00\x00" + string(rune(len(block))) + block
	inflated := func(entries int32) pageHeader {
		return with(headerV1(entries, format.Plain), func(h *pageHeader) { h.Bytes = 4 * entries })
	}
	const lastJulianDay = 5373484
	for name, c := range map[string]struct {
		sample
		want string
	}{
		"empty pages":                {sample{element: required, rows: 3, pages: [][]byte{plainPage(), plainPage(1, 2), plainPage(), plainPage(), plainPage(3), plainPage()}}, "1 2 3"},
		"a checksum":                 {sample{element: required, rows: 1, pages: [][]byte{page(checked, int32s(7))}}, "7"},
		"an index":                   {sample{element: required, rows: 1, pages: [][]byte{page(pageHeader{Type: format.IndexPage}, "?"), plainPage(7)}}, "7"},
		"more than pages in a chunk": {sample{element: required, rows: 1, pages: [][]byte{plainPage(7), []byte("\xff\xff")}}, "7"},
		"nulls in no bytes":          {sample{element: optional, rows: 2, codec: format.Snappy, pages: [][]byte{page(allNull, "\x04\x00")}}, "- -"},
		"old levels":                 {sample{element: optional, rows: 3, pages: [][]byte{page(oldLevels, "\x60"+int32s(4, 5))}}, "- 4 5"},
		"Hadoop's LZ4":               {sample{element: required, rows: 2, codec: format.Lz4, pages: [][]byte{page(inflated(2), frame+frame)}}, "7 7"},
		"bare LZ4":                   {sample{element: required, rows: 1, codec: format.Lz4, pages: [][]byte{page(inflated(1), block)}}, "7"},
		"codes, then values": {sample{element: required, rows: 8, pages: [][]byte{
			dictionaryPage(10, 20, 30),
			page(headerV1(6, format.RLEDictionary), "\x02"+"\x04\x02"+"\x03\x24"), // 2 twice, and 0 1 2 0 in a group cut short
			page(headerV1(1, oldDictionary), "\x00\x02"),
			plainPage(5),
		}}, "30 30 10 20 30 10 10 5"},
		"a chunk's size without its dictionary's header": {sample{
			element: required, rows: 1, pages: [][]byte{dictionaryPage(10), plainPage(5)},
			change: func(f *footer) {
				f.CreatedBy = "parquet-mr version 1.2.8"
				f.RowGroups[0].Chunks[0].Meta.StoredBytes -= int64(len(dictionaryPage(10)) - 4)
			},
		}, "5"},
		"booleans in runs": {sample{element: column(format.Boolean, format.Required), rows: 4, pages: [][]byte{
			page(headerV1(4, format.RLE), int32s(4)+"\x04\xff\x03\x02"),
		}}, "true true false true"},
		"INT96": {sample{element: column(format.Int96, format.Required), rows: 2, pages: [][]byte{
			page(headerV1(1, format.Plain), int32s(1, 0, 2440588)),
			page(headerV1(1, format.Plain), int32s(0, 0, lastJulianDay)),
		}}, "1970-01-01T00:00:00.000000001 9999-12-31T00:00:00"},
	} {
		for _, data := range [][]byte{c.bytes(), must(copyOf(c.bytes()))} {
			for cut := range c.rows + 1 {
				if got, err := read(data, cut%2 == 0, cut); got != c.want {
					t.Errorf("%s, cut at %d: got %q, %v, want %q", name, cut, got, err, c.want)
				}
			}
		}
	}
}

func TestDamagedFiles(t *testing.T) {
	wrongSum := func(p pageHeader) pageHeader { return with(p, func(h *pageHeader) { h.Checksum.Set(0) }) }
	dictionary := pageHeader{Type: format.DictionaryPage, Dictionary: thrift.New(format.DictionaryPageHeader{NumValues: 1})}
	codes := func(body string) []byte { return page(headerV1(1, format.RLEDictionary), body) }
	for _, c := range []struct {
		part       string
		rows       int64
		pages      [][]byte
		change     func(*footer)
		passesCopy bool // as it is seen only when a page is decoded
	}{
		{part: "checksum", rows: 1, pages: [][]byte{page(wrongSum(headerV1(1, format.Plain)), int32s(7))}},
		{part: "checksum", rows: 1, pages: [][]byte{page(wrongSum(dictionary), int32s(7)), codes("\x01\x02\x00")}},
		{part: "ends 1 rows before", rows: 3, pages: [][]byte{plainPage(1, 2), plainPage()}},
		{part: "more rows", rows: 1, pages: [][]byte{plainPage(1, 2)}},
		{part: "more rows", rows: 2, pages: [][]byte{plainPage(1, 2), plainPage(), plainPage(3)}},
		{part: "the footer counts 2 rows", rows: 1, pages: [][]byte{plainPage(1)}, change: func(f *footer) { f.Rows = 2 }},
		{part: `its column "x" has 2`, rows: 1, pages: [][]byte{plainPage(1)}, change: func(f *footer) { f.RowGroups[0].Chunks[0].Meta.Entries = 2 }},
		{part: "fewer values", rows: 2, pages: [][]byte{page(headerV1(2, format.Plain), int32s(7))}, passesCopy: true},
		{part: "more values", rows: 1, pages: [][]byte{page(headerV1(1, format.DeltaBinaryPacked), "\x80\x01\x04\xff\xff\xff\x7f\x00")}, passesCopy: true},
		{part: "not in its dictionary", rows: 1, pages: [][]byte{dictionaryPage(1, 2, 3), codes("\x02\x02\x03")}, passesCopy: true},
		{part: "not in its dictionary", rows: 1, pages: [][]byte{codes("\x02\x02\x00")}, passesCopy: true},
		{part: "the value 2 among", rows: 1, pages: [][]byte{dictionaryPage(1, 2), codes("\x01\x02\x02")}, passesCopy: true},
	} {
		data := sample{element: required, rows: c.rows, pages: c.pages, change: c.change}.bytes()
		for cut := range c.rows + 1 {
			got, err := read(data, cut == 0, cut)
			if err == nil || !strings.Contains(err.Error(), "damaged") || !strings.Contains(err.Error(), c.part) {
				t.Errorf("%s, cut at %d: got %q, %v", c.part, cut, got, err)
			}
		}
		if _, err := copyOf(data); (err == nil) != c.passesCopy {
			t.Errorf("%s: a copy gave %v", c.part, err)
		}
	}
}

func TestADamagedSizeTakesLittleMemory(t *testing.T) {
	const giant = 1 << 30
	claiming := func(codec format.CompressionCodec, size int32, body string) sample {
		h := with(headerV1(1, format.Plain), func(h *pageHeader) { h.Bytes = size })
		return sample{element: required, rows: 1, codec: codec, pages: [][]byte{page(h, body)}}
	}
	// This frame gives its size in four bytes.
	samples := []sample{claiming(format.Zstd, 4, "\x28\xb5\x2f\xfd\x80\x00"+int32s(giant)+"\x21\x00\x00"+int32s(7))}
	for codec := range codecs {
		samples = append(samples, claiming(codec, giant, int32s(7)))
	}
	for _, s := range samples {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := read(s.bytes(), false, 0)
		runtime.ReadMemStats(&after)
		if taken := after.TotalAlloc - before.TotalAlloc; err == nil || taken > giant/16 {
			t.Errorf("%v: got %v, after taking %d bytes", s.codec, err, taken)
		}
	}
}

func TestPagesThatExpandGreatly(t *testing.T) {
	const rows = 1 << 15
	plain := bytes.Repeat([]byte(int32s(0)), rows)
	h := with(headerV1(rows, format.Plain), func(h *pageHeader) { h.Bytes = int32(len(plain)) })
	for _, codec := range []compress.Codec{new(snappy.Codec), new(gzip.Codec), new(brotli.Codec), new(zstd.Codec), new(lz4.Codec)} {
		body := string(must(codec.Encode(nil, plain)))
		s := sample{element: required, rows: rows, codec: codec.CompressionCodec(), pages: [][]byte{page(h, body)}}
		if got, err := read(s.bytes(), false, 0); got != strings.Repeat(" 0", rows)[1:] {
			t.Errorf("%v: got %.20q, %v", codec, got, err)
		}
	}
}

func TestWhatIsLackingIsNotCalledDamage(t *testing.T) {
	one := [][]byte{plainPage(1)}
	sound := sample{element: required, rows: 1, pages: one}.bytes()
	for part, data := range map[string][]byte{
		"LZO":              sample{element: required, rows: 1, pages: one, codec: format.LZO}.bytes(),
		"(99)":             sample{element: required, rows: 1, pages: [][]byte{page(headerV1(1, 99), "?")}}.bytes(),
		"encrypted file":   append(sound[:len(sound)-len(magic)], encryptedMagic...),
		"encrypted column": sample{element: required, rows: 1, change: func(f *footer) { f.RowGroups[0].Chunks[0].Encrypted.Valid = true }}.bytes(),
		"another file":     sample{element: required, rows: 1, change: func(f *footer) { f.RowGroups[0].Chunks[0].OtherFile = "a" }}.bytes(),
	} {
		_, err := read(data, false, 0)
		if !errors.Is(err, errors.ErrUnsupported) || strings.Contains(err.Error(), "damaged") || !strings.Contains(err.Error(), part) {
			t.Errorf("%s: got %v", part, err)
		}
	}
}

func TestAnnotationsAreReadAndKept(t *testing.T) {
	legacy := column(format.Int64, format.Optional)
	legacy.ConvertedType.Set(deprecated.TimestampMillis)
	both := legacy
	both.LogicalType.Value = &format.TimestampType{Unit: milliseconds}
	misplaced := optional
	misplaced.ConvertedType.Set(deprecated.UTF8)
	tooFine := optional
	tooFine.LogicalType.Value = &format.DecimalType{Precision: 9, Scale: 1 << 30}
	for want, e := range map[string]element{
		"Decimal(9,1073741824)":              tooFine,
		"timestamp[ms, tz=UTC]":              legacy,
		"timestamp[ms]":                      both,
		"String":                             misplaced,
		"a type that widemath does not know": ofUnknownType,
	} {
		data := sample{element: e}.bytes()
		before, after := must(openBytes(data)).Fields[0], must(openBytes(must(copyOf(data)))).Fields[0]
		if got := fmt.Sprint(before.Type); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
		if !bytes.Equal(before.elements[0].stored, after.elements[0].stored) {
			t.Errorf("%s was copied as %+v", want, after.elements[0])
		}
	}
}
