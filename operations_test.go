package widemath

import (
	"math/big"
	"slices"
	"unsafe"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// The tests of the elementwise operations run over one table. A slice of any type is held as
// its words, so that one harness serves both widths and signs.

// A family is a group of operations whose hard inputs are alike.
type family uint8

const (
	mulDivs family = iota
	squareRoots
	sums
	resizes
)

// An operation is a public function at one type.
type operation struct {
	name    string
	family  family
	in, out oracle.Type
	shape   shape // which of b and d it reads as slices
	answer  func(a, b, d *big.Int, r kernel.Rounding) oracle.Result
	invoke  func(x *arguments) error
}

func (op *operation) String() string { return op.name + "[" + op.in.String() + "]" }

// rounds reports whether the operation takes a mode.
func (op *operation) rounds() bool { return op.family == mulDivs || op.family == squareRoots }

// wordsOf returns the number of words in a value of t.
func wordsOf(t oracle.Type) int { return t.Bits / 64 }

// arguments are those of any operation.
type arguments struct {
	dst, a, b, d []uint64
	m, div       []uint64 // one element each
	r            kernel.Rounding
}

// view returns words as elements.
func view[T element](words []uint64) []T {
	var x T
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(words))), 8*len(words)/int(unsafe.Sizeof(x)))
}

// functions are the public functions of one type.
type functions[T element] struct {
	suffix     string
	mulRatio   func(dst, a []T, m, d T, r kernel.Rounding) error
	mulDiv     func(dst, a, b []T, d T, r kernel.Rounding) error
	divEach    func(dst, a []T, m T, d []T, r kernel.Rounding) error // nil at 128 bits
	mulDivEach func(dst, a, b, d []T, r kernel.Rounding) error
	sqrt       func(dst, a []T, r kernel.Rounding) error
	add, sub   func(dst, a, b []T) error
}

func wordOperations[T Word](t oracle.Type) []*operation {
	return functions[T]{
		mulRatio: MulRatio[T], mulDiv: MulDiv[T], divEach: DivEach[T], mulDivEach: MulDivEach[T],
		sqrt: Sqrt[T], add: Add[T], sub: Sub[T],
	}.operations(t)
}

func pairOperations[T Word128](t oracle.Type) []*operation {
	return functions[T]{
		suffix:   "128",
		mulRatio: MulRatio128[T], mulDiv: MulDiv128[T], mulDivEach: MulDivEach128[T],
		sqrt: Sqrt128[T], add: Add128[T], sub: Sub128[T],
	}.operations(t)
}

func (f functions[T]) operations(t oracle.Type) []*operation {
	v := view[T]
	all := []*operation{
		{name: "MulRatio", shape: shapeRatio, answer: t.MulDiv, invoke: func(x *arguments) error {
			return f.mulRatio(v(x.dst), v(x.a), v(x.m)[0], v(x.div)[0], x.r)
		}},
		{name: "MulDiv", shape: shapeMulDiv, answer: t.MulDiv, invoke: func(x *arguments) error {
			return f.mulDiv(v(x.dst), v(x.a), v(x.b), v(x.div)[0], x.r)
		}},
		{name: "MulDivEach", shape: shapeMulDivEach, answer: t.MulDiv, invoke: func(x *arguments) error {
			return f.mulDivEach(v(x.dst), v(x.a), v(x.b), v(x.d), x.r)
		}},
		{
			name: "Sqrt", family: squareRoots,
			answer: func(a, _, _ *big.Int, r kernel.Rounding) oracle.Result { return t.Sqrt(a, oracle.Int(1), r) },
			invoke: func(x *arguments) error { return f.sqrt(v(x.dst), v(x.a), x.r) },
		},
		{
			name: "Add", family: sums, shape: shapeMulDiv,
			answer: func(a, b, _ *big.Int, _ kernel.Rounding) oracle.Result { return t.Fit(oracle.Add(a, b)) },
			invoke: func(x *arguments) error { return f.add(v(x.dst), v(x.a), v(x.b)) },
		},
		{
			name: "Sub", family: sums, shape: shapeMulDiv,
			answer: func(a, b, _ *big.Int, _ kernel.Rounding) oracle.Result { return t.Fit(oracle.Sub(a, b)) },
			invoke: func(x *arguments) error { return f.sub(v(x.dst), v(x.a), v(x.b)) },
		},
	}
	if f.divEach != nil {
		all = append(all, &operation{name: "DivEach", shape: shapeDivEach, answer: t.MulDiv, invoke: func(x *arguments) error {
			return f.divEach(v(x.dst), v(x.a), v(x.m)[0], v(x.d), x.r)
		}})
	}
	for _, op := range all {
		op.name += f.suffix
		op.in, op.out = t, t
	}
	return all
}

func resize(name string, in, out oracle.Type, invoke func(*arguments) error) *operation {
	fit := func(a, _, _ *big.Int, _ kernel.Rounding) oracle.Result { return out.Fit(a) }
	return &operation{name: name, family: resizes, in: in, out: out, answer: fit, invoke: invoke}
}

var operations = slices.Concat(
	wordOperations[uint64](oracle.U64),
	wordOperations[int64](oracle.I64),
	pairOperations[wide.Uint128](oracle.U128),
	pairOperations[wide.Int128](oracle.I128),
	[]*operation{
		resize("Widen", oracle.I64, oracle.I128, func(x *arguments) error {
			return Widen(view[wide.Int128](x.dst), view[int64](x.a))
		}),
		resize("Narrow", oracle.I128, oracle.I64, func(x *arguments) error {
			return Narrow(view[int64](x.dst), view[wide.Int128](x.a))
		}),
	},
)
