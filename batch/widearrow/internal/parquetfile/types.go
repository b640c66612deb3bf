package parquetfile

import (
	"fmt"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/decimal128"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/schema"
)

// arrowSchema returns a file's outermost fields, and the column of each that is not nested.
func arrowSchema(s *schema.Schema) (_ *arrow.Schema, leaves []int) {
	fields := make([]arrow.Field, s.Root().NumFields())
	leaves = make([]int, len(fields))
	for i := range fields {
		node := s.Root().Field(i)
		fields[i] = arrow.Field{Name: node.Name(), Type: opaque("a nested column"), Nullable: true}
		if node.Type() == schema.Primitive && node.RepetitionType() != parquet.Repetitions.Repeated {
			leaves[i] = s.ColumnIndexByNode(node)
			fields[i].Type = arrowType(s.Column(leaves[i]))
		}
	}
	return arrow.NewSchema(fields, nil), leaves
}

// arrowType returns the type in which a column is read, which is as wide as it is stored.
func arrowType(c *schema.Column) arrow.DataType {
	stored := c.PhysicalType()
	switch logical := c.LogicalType().(type) {
	case schema.NullLogicalType:
		return arrow.Null
	case schema.DecimalLogicalType:
		return decimalType(stored, logical.Precision(), logical.Scale())
	case schema.DateLogicalType:
		return arrow.FixedWidthTypes.Date32
	case schema.StringLogicalType, schema.EnumLogicalType:
		return arrow.BinaryTypes.LargeString
	case schema.IntLogicalType:
		if logical.IsSigned() {
			return plainType(stored)
		}
		if stored == parquet.Types.Int32 {
			return arrow.PrimitiveTypes.Uint32
		}
		return arrow.PrimitiveTypes.Uint64
	case schema.NoLogicalType:
		return plainType(stored)
	}
	name, _, _ := strings.Cut(fmt.Sprint(c.LogicalType()), "(") // the rest is long, and no help
	return opaque(name)
}

func decimalType(stored parquet.Type, precision, scale int32) arrow.DataType {
	switch {
	case stored == parquet.Types.Int32:
		return &arrow.Decimal32Type{Precision: precision, Scale: scale}
	case stored == parquet.Types.Int64:
		return &arrow.Decimal64Type{Precision: precision, Scale: scale}
	case precision <= decimal128.MaxPrecision:
		return &arrow.Decimal128Type{Precision: precision, Scale: scale}
	}
	return &arrow.Decimal256Type{Precision: precision, Scale: scale}
}

func plainType(stored parquet.Type) arrow.DataType {
	switch stored {
	case parquet.Types.Int32:
		return arrow.PrimitiveTypes.Int32
	case parquet.Types.Int64:
		return arrow.PrimitiveTypes.Int64
	case parquet.Types.Float:
		return arrow.PrimitiveTypes.Float32
	case parquet.Types.Double:
		return arrow.PrimitiveTypes.Float64
	case parquet.Types.ByteArray: // some writers do not mark their strings
		return arrow.BinaryTypes.LargeString
	}
	return opaque(stored.String())
}

// An opaque type is one that is neither a number nor a key. It is never read, and only
// has a name, for errors.
type opaque string

func (t opaque) ID() arrow.Type               { return arrow.EXTENSION }
func (t opaque) Name() string                 { return string(t) }
func (t opaque) String() string               { return string(t) }
func (t opaque) Fingerprint() string          { return "" }
func (t opaque) Layout() arrow.DataTypeLayout { return arrow.DataTypeLayout{} }
