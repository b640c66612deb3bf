package main

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"slices"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/decimal128"
	"github.com/apache/arrow-go/v18/arrow/decimal256"
	"github.com/apache/arrow-go/v18/arrow/ipc"

	"github.com/widemath/widemath/batch/internal/dataset"
	"github.com/widemath/widemath/batch/widearrow/internal/parquetfile"
	"github.com/widemath/widemath/internal/query"
)

// A layout is the columns that eval takes over from its input: those of the first file, and
// the partitions that tell the files apart.
type layout struct {
	shared []dataset.Partition  // those that --in spells out, which are not written
	first  *parquetfile.File    // closed: only its footer is used
	fields []*parquetfile.Field // of the output
	isNew  []bool               // for each, whether its pages are made, and not copied
}

func newLayout(in string, files []string, as string) (*layout, error) {
	l := &layout{shared: dataset.Partitions(in + "/")}
	for _, name := range files {
		file, err := open(name)
		if err != nil {
			return nil, err
		}
		file.Close()
		if err := l.include(file); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	if as == "" {
		return nil, query.Wrongf("--as needs a value")
	}
	if slices.ContainsFunc(l.fields, func(f *parquetfile.Field) bool { return f.Name == as }) {
		return nil, query.Wrongf("%s has a column %q already: name the new one with --as", l.first.Name, as)
	}
	return l, nil
}

// kept returns the fields of a file that are written.
func (l *layout) kept(in *parquetfile.File) []*parquetfile.Field {
	return slices.DeleteFunc(slices.Clone(in.Fields), func(f *parquetfile.Field) bool {
		return f.Partition != nil && slices.Contains(l.shared, *f.Partition)
	})
}

// include checks that a file has the columns of the first, and widens the decimals that differ.
func (l *layout) include(in *parquetfile.File) error {
	if l.first == nil {
		l.first, l.fields = in, l.kept(in)
		l.isNew = make([]bool, len(l.fields))
	}
	want, have := l.kept(l.first), l.kept(in)
	if len(have) != len(want) {
		return fmt.Errorf("it has %d columns, but %s has %d", len(have), l.first.Name, len(want))
	}
	for i, a := range want {
		b := have[i]
		x, isDecimal := l.fields[i].Type.(arrow.DecimalType)
		y, bothDecimal := b.Type.(arrow.DecimalType)
		switch {
		case a.Name != b.Name:
			return fmt.Errorf("it has the column %q where %s has %q", b.Name, l.first.Name, a.Name)
		case a.Partition != nil && b.Partition != nil:
			l.fields[i], l.isNew[i] = parquetfile.NewField(a.Name, a.Type), true
		case a.StoredLike(b):
		case isDecimal && bothDecimal:
			l.fields[i], l.isNew[i] = parquetfile.NewField(a.Name, widen(x, y)), true
		default:
			return fmt.Errorf("column %q is %s, but %s in %s", a.Name, b.Describe(), a.Describe(), l.first.Name)
		}
	}
	return nil
}

// widen returns a type for the values of two. It passes 38 digits only if one of them does,
// as many readers cannot. Should that be too few for some value, its row fails.
func widen(x, y arrow.DecimalType) arrow.DecimalType {
	most := int32(decimal128.MaxPrecision)
	if max(x.GetPrecision(), y.GetPrecision()) > most {
		most = decimal256.MaxPrecision
	}
	scale := max(x.GetScale(), y.GetScale())
	digits := scale + max(x.GetPrecision()-x.GetScale(), y.GetPrecision()-y.GetScale())
	return decimalType(min(digits, most), scale)
}

func decimalType(precision, scale int32) arrow.DecimalType {
	if precision > decimal128.MaxPrecision {
		return &arrow.Decimal256Type{Precision: precision, Scale: scale}
	}
	return &arrow.Decimal128Type{Precision: precision, Scale: scale}
}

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
	if err != nil {
		return nil
	}
	reader, err := ipc.NewReader(bytes.NewReader(encoded))
	if err != nil {
		return nil
	}
	defer reader.Release()
	return reader.Schema()
}
