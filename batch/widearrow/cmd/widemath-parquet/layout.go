package main

import (
	"fmt"
	"slices"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/decimal128"
	"github.com/apache/arrow-go/v18/arrow/decimal256"

	"github.com/widemath/widemath/batch/internal/dataset"
	"github.com/widemath/widemath/batch/widearrow/internal/parquetfile"
	"github.com/widemath/widemath/internal/query"
)

// A layout is the columns that eval takes over from its input: those of the first file, and
// the partitions that tell the files apart.
type layout struct {
	folders []string             // the names of the partitions that are written
	first   *parquetfile.File    // closed: only its footer is used
	fields  []*parquetfile.Field // of the output
	isNew   []bool               // for each, whether its pages are made, and not copied
}

func newLayout(in string, files []string, as string) (*layout, error) {
	l := &layout{folders: writtenPartitions(in, files)}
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

// writtenPartitions returns the names of the partitions that every file has, but for those
// that in spells out.
func writtenPartitions(in string, files []string) (names []string) {
	spelt := dataset.Partitions(in + "/")
	filesWith := map[string]int{}
	for _, file := range files {
		for _, p := range dataset.Partitions(file) {
			filesWith[p.Name]++
			if filesWith[p.Name] == len(files) && !slices.Contains(spelt, p) {
				names = append(names, p.Name)
			}
		}
	}
	return names
}

// kept returns the fields of a file that are written.
func (l *layout) kept(in *parquetfile.File) []*parquetfile.Field {
	return slices.DeleteFunc(slices.Clone(in.Fields), func(f *parquetfile.Field) bool {
		return f.Partition != nil && !slices.Contains(l.folders, f.Name)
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
