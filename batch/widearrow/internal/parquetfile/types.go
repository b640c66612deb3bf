package parquetfile

import (
	"cmp"
	"strings"
	"time"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/decimal128"
	"github.com/apache/arrow-go/v18/arrow/extensions"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"
)

var (
	milliseconds = format.TimeUnit{Value: new(format.MilliSeconds)}
	microseconds = format.TimeUnit{Value: new(format.MicroSeconds)}
)

// legacyTypes has what the annotations of older files mean, but for a decimal's.
var legacyTypes = map[deprecated.ConvertedType]format.LogicalTypeValue{
	deprecated.UTF8:            new(format.StringType),
	deprecated.Enum:            new(format.EnumType),
	deprecated.Json:            new(format.JsonType),
	deprecated.Bson:            new(format.BsonType),
	deprecated.Date:            new(format.DateType),
	deprecated.TimeMillis:      &format.TimeType{IsAdjustedToUTC: true, Unit: milliseconds},
	deprecated.TimeMicros:      &format.TimeType{IsAdjustedToUTC: true, Unit: microseconds},
	deprecated.TimestampMillis: &format.TimestampType{IsAdjustedToUTC: true, Unit: milliseconds},
	deprecated.TimestampMicros: &format.TimestampType{IsAdjustedToUTC: true, Unit: microseconds},
	deprecated.Int8:            &format.IntType{BitWidth: 8, IsSigned: true},
	deprecated.Int16:           &format.IntType{BitWidth: 16, IsSigned: true},
	deprecated.Int32:           &format.IntType{BitWidth: 32, IsSigned: true},
	deprecated.Int64:           &format.IntType{BitWidth: 64, IsSigned: true},
	deprecated.Uint8:           &format.IntType{BitWidth: 8},
	deprecated.Uint16:          &format.IntType{BitWidth: 16},
	deprecated.Uint32:          &format.IntType{BitWidth: 32},
	deprecated.Uint64:          &format.IntType{BitWidth: 64},
}

// annotation returns what a leaf's values mean, and its name. With no annotation both are
// empty, and with one that package format lacks there is only the name.
func (e *element) annotation() (logical format.LogicalTypeValue, name string) {
	legacy, hasLegacy := e.ConvertedType.Get()
	switch {
	case e.LogicalType.Value != nil:
		logical = e.LogicalType.Value
	case hasLegacy && legacy == deprecated.Decimal:
		logical = &format.DecimalType{Precision: e.Precision.V, Scale: e.Scale.V}
	case hasLegacy && legacy == deprecated.Interval:
		return nil, "Interval"
	case hasLegacy && legacyTypes[legacy] != nil:
		logical = legacyTypes[legacy]
	case hasLegacy || e.hasUnknownType():
		return nil, "a type that widemath does not know"
	default:
		return nil, ""
	}
	name = logical.String()
	return logical, name[:1] + strings.ToLower(name[1:])
}

// arrowType returns the type of an outermost element, which is as wide as it is stored.
func arrowType(e *element) arrow.DataType {
	if !e.isFlat() {
		return opaque("a nested column")
	}
	logical, name := e.annotation()
	stored := e.physical().V
	t := annotatedType(logical, stored, e.TypeLength.V)
	if name == "" {
		t = plainTypes[stored]
	}
	if t == nil {
		return opaque(cmp.Or(name, stored.String()))
	}
	return t
}

var plainTypes = map[format.Type]arrow.DataType{
	format.Boolean:           arrow.FixedWidthTypes.Boolean,
	format.Int32:             arrow.PrimitiveTypes.Int32,
	format.Int64:             arrow.PrimitiveTypes.Int64,
	format.Int96:             &arrow.TimestampType{Unit: arrow.Nanosecond},
	format.Float:             arrow.PrimitiveTypes.Float32,
	format.Double:            arrow.PrimitiveTypes.Float64,
	format.ByteArray:         arrow.BinaryTypes.String, // some writers do not mark their strings
	format.FixedLenByteArray: arrow.BinaryTypes.String,
}

var timeUnits = map[time.Duration]arrow.TimeUnit{
	time.Millisecond: arrow.Millisecond,
	time.Microsecond: arrow.Microsecond,
	time.Nanosecond:  arrow.Nanosecond,
}

const uuidBytes = 16

// annotatedType returns nil for what is neither a number nor a key, or is stored in a way
// that its annotation does not allow.
func annotatedType(logical format.LogicalTypeValue, stored format.Type, length int32) arrow.DataType {
	switch logical := logical.(type) {
	case *format.NullType:
		return arrow.Null
	case *format.DecimalType:
		return decimalType(stored, logical.Precision, logical.Scale)
	case *format.StringType, *format.EnumType:
		if stored == format.ByteArray {
			return arrow.BinaryTypes.String
		}
	case *format.IntType:
		switch {
		case stored != format.Int32 && stored != format.Int64:
		case logical.IsSigned:
			return plainTypes[stored]
		case stored == format.Int32:
			return arrow.PrimitiveTypes.Uint32
		default:
			return arrow.PrimitiveTypes.Uint64
		}
	case *format.DateType:
		if stored == format.Int32 {
			return arrow.FixedWidthTypes.Date32
		}
	case *format.TimestampType:
		if stored == format.Int64 && logical.Unit.Value != nil {
			t := &arrow.TimestampType{Unit: timeUnits[logical.Unit.Value.Duration()]}
			if logical.IsAdjustedToUTC {
				t.TimeZone = "UTC"
			}
			return t
		}
	case *format.UUIDType:
		if stored == format.FixedLenByteArray && length == uuidBytes {
			return extensions.NewUUIDType()
		}
	}
	return nil
}

// farthestScale is beyond any writer's. A key's text is as long as its scale.
const farthestScale = 1000

func decimalType(stored format.Type, precision, scale int32) arrow.DataType {
	switch {
	case scale < -farthestScale || scale > farthestScale:
		return nil
	case stored == format.Int32:
		return &arrow.Decimal32Type{Precision: precision, Scale: scale}
	case stored == format.Int64:
		return &arrow.Decimal64Type{Precision: precision, Scale: scale}
	case stored != format.ByteArray && stored != format.FixedLenByteArray:
		return nil
	case precision <= decimal128.MaxPrecision:
		return &arrow.Decimal128Type{Precision: precision, Scale: scale}
	}
	return &arrow.Decimal256Type{Precision: precision, Scale: scale}
}

// An opaque type is one that is neither a number nor a key. It is never read, and only
// has a name, for errors.
type opaque string

func (t opaque) ID() arrow.Type               { return arrow.EXTENSION }
func (t opaque) Name() string                 { return string(t) }
func (t opaque) String() string               { return string(t) }
func (t opaque) Fingerprint() string          { return "" }
func (t opaque) Layout() arrow.DataTypeLayout { return arrow.DataTypeLayout{} }
