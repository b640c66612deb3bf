package column_test

import (
	"flag"
	"math/big"
	"testing"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

var roundsFlag = flag.Int("rounds", 400, "how many formulas to draw")

func rounds() int {
	if testing.Short() {
		return *roundsFlag / 20
	}
	return *roundsFlag
}

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func constant(text string) column.Column { return column.Constant(fixed.MustParse[wide.Int256](text)) }

// An outcome is what the oracle expects of a row, or of an input in that row.
type outcome struct {
	value    *big.Rat
	radicand *big.Rat // if there is one, the value is multiplied by its root
	null     bool
	err      error
}

func (o outcome) root() *big.Rat {
	if o.radicand == nil {
		return big.NewRat(1, 1)
	}
	return o.radicand
}

// round returns the units of an outcome that has a value.
func (o outcome) round(t oracle.Type, scale int, r kernel.Rounding) oracle.Result {
	if o.root().Cmp(big.NewRat(1, 1)) == 0 {
		return t.Round(o.value, scale, r)
	}
	return t.RoundRoot(o.value, o.radicand, scale, r)
}

// A sample is a drawn column, and what each of its rows holds.
type sample struct {
	column.Column
	rows    []outcome
	endless bool // it is a constant
}

// bitmapOf returns a bitmap for these rows at a drawn offset, with drawn bits around them.
func bitmapOf(src oracle.Source, valid []bool) (bitmap []byte, offset int) {
	offset = src.N(3) * src.N(70)
	bitmap = make([]byte, (offset+len(valid)+7)/8)
	for i := range bitmap {
		bitmap[i] = byte(src.Uint64())
	}
	for i, set := range valid {
		setBit(bitmap, offset+i, set)
	}
	return bitmap, offset
}

func setBit(bitmap []byte, i int, set bool) {
	bitmap[i/8] &^= 1 << (i % 8)
	if set {
		bitmap[i/8] |= 1 << (i % 8)
	}
}

// drawNulls returns which of n rows are valid, or nil for a column with no bitmap.
func drawNulls(src oracle.Source, n int) []bool {
	if src.N(4) != 0 {
		return nil
	}
	valid, oneIn := make([]bool, n), []int{2, 20, 300}[src.N(3)]
	for i := range valid {
		valid[i] = src.N(oneIn) != 0
	}
	return valid
}

func (s sample) withNulls(src oracle.Source, valid []bool) sample {
	if valid != nil {
		s.Column = s.WithValid(bitmapOf(src, valid))
	}
	for i := range valid {
		if !valid[i] {
			s.rows[i] = outcome{null: true}
		}
	}
	return s
}

// columnOf returns a column of these units, in a type that holds them.
func columnOf(t oracle.Type, units []*big.Int, scale int) column.Column {
	return map[oracle.Type]func([]*big.Int, int) column.Column{
		oracle.I64: columnIn[int64], oracle.I128: columnIn[wide.Int128], oracle.I256: columnIn[wide.Int256],
		oracle.U64: columnIn[uint64], oracle.U128: columnIn[wide.Uint128], oracle.U256: columnIn[wide.Uint256],
	}[t](units, scale)
}

func columnIn[T wide.Integer](units []*big.Int, scale int) column.Column {
	return viewOf(convert[T](units), scale)
}

func viewOf[T wide.Integer](units []T, scale int) column.Column {
	s := fixed.Scale(scale)
	switch units := any(units).(type) {
	case []int64:
		return column.Of(units, s)
	case []wide.Int128:
		return column.Of(units, s)
	case []wide.Int256:
		return column.OfWide(units, s)
	case []uint64:
		return column.OfWide(units, s)
	case []wide.Uint128:
		return column.OfWide(units, s)
	case []wide.Uint256:
		return column.OfWide(units, s)
	}
	panic("no case for this type")
}

func convert[T wide.Integer](units []*big.Int) []T {
	s := make([]T, len(units))
	for i, x := range units {
		s[i] = must(wide.FromBig[T](x))
	}
	return s
}

func drawScale(src oracle.Source) int {
	if src.N(8) == 0 {
		return src.Scale()
	}
	return src.N(9)
}

// drawUnits returns a value of t that is up to so many bits long, and often just that long.
func drawUnits(src oracle.Source, t oracle.Type, length int) *big.Int {
	x := src.Bits(length - src.N(2)*src.N(length+1))
	switch src.N(8) {
	case 0:
		x = oracle.Sub(oracle.Pow2(length), oracle.Int(1))
	case 1: // round numbers make ties, and exact quotients
		x = oracle.Mul(oracle.Int(int64(1+src.N(5))), oracle.Pow10(max(length-3, 0)*3/10))
	}
	if t.Signed && src.N(2) == 0 {
		x = oracle.Neg(x)
	}
	return t.Clamp(x)
}

// drawSample returns n rows of any kind of column, with outliers and nulls over garbage.
func drawSample(src oracle.Source, n int) sample {
	if src.N(10) == 0 {
		before, after := src.N(70), src.N(3)
		s := drawSample(src, before+n+after)
		s.Column, s.rows = s.Slice(before, before+n), s.rows[before:before+n]
		return s
	}
	valid := drawNulls(src, n)
	if src.N(5) == 0 {
		return drawTaken(src, n).withNulls(src, valid)
	}
	s := sample{rows: make([]outcome, n)}
	scale, t := drawScale(src), []oracle.Type{oracle.I64, oracle.I128, oracle.Types[src.N(len(oracle.Types))]}[src.N(3)]
	length := []int{1 + src.N(12), 1 + src.N(34), 20 + src.N(44), 1 + src.N(t.Bits)}[src.N(4)]
	if src.N(8) == 0 {
		x := oracle.Decimal{Units: drawUnits(src, oracle.I256, min(length<<(src.N(5)/4), 256)), Scale: scale}
		s.Column, s.endless = constant(x.String()), true
		for i := range s.rows {
			s.rows[i].value = x.Rat()
		}
		return s.withNulls(src, valid)
	}
	units, outlierIn, zeros := make([]*big.Int, n), []int{10, 200, 1e9, 1e9}[src.N(4)], src.N(3) == 0
	for i := range units {
		units[i] = drawUnits(src, t, length)
		if src.N(outlierIn) == 0 || valid != nil && !valid[i] {
			units[i] = src.Value(t)
		}
		if units[i].Sign() == 0 && !zeros {
			units[i] = oracle.Int(1)
		}
		s.rows[i].value = oracle.Decimal{Units: units[i], Scale: scale}.Rat()
	}
	s.Column = columnOf(t, units, scale)
	return s.withNulls(src, valid)
}

// drawTaken returns n rows gathered from a small table, now and then by a bad index.
func drawTaken(src oracle.Source, n int) sample {
	size := 1 + src.N(40)
	table := drawSample(src, size)
	badIndices := src.N(4) == 0 && !table.endless
	s, indices := sample{rows: make([]outcome, n)}, make([]uint32, n)
	for i := range indices {
		indices[i] = uint32(src.N(size))
		s.rows[i] = table.rows[indices[i]]
		if badIndices && src.N(200) == 0 {
			indices[i] = []uint32{uint32(size), 1 << 31, 1<<32 - 1}[src.N(3)]
			s.rows[i] = outcome{err: kernel.ErrDomain}
		}
	}
	s.Column = table.Take(indices)
	return s
}
