package limb

import (
	"unsafe"

	"github.com/widemath/widemath/internal/block"
)

// Every sum, product and remainder is worked as on paper: column by column from the lowest,
// each the sum of some terms and the carry. A program lists those terms, and one routine
// runs it on each turn of rows with the column's sum in registers. Columns past the result's
// last are left out, which changes nothing if the result fits (§8.1).

// An instruction's layout is known to the assembly.
type instruction struct {
	kind       kind
	x, y       *int64 // the first elements of planes
	multiplier int64  // as a plane would hold it
}

type kind int64

const (
	product  kind = iota // add x·y
	carry                // store a limb in x, and carry the rest to the next column
	addend               // add x·multiplier, which is at most a radix in magnitude
	multiple             // add x·multiplier; only for assembly, where it saves a plane
	top                  // store in x a column that has no product and needs no carry
	stop
)

// addProduct adds a plane times limb k of y to the column.
func (w *Work) addProduct(plane *int64, y *Number, k int) {
	switch {
	case y.constant && y.scalars()[k] == 0: // a power of ten ends in zeros
	case y.constant && w.inFloats:
		w.program = append(w.program, instruction{kind: multiple, x: plane, multiplier: w.encode(y.scalars()[k])})
	default:
		w.program = append(w.program, instruction{kind: product, x: plane, y: &w.plane(y, k)[0]})
	}
}

// addLimb adds limb k of x to the column, times ±1 or ±2.
func (w *Work) addLimb(x *Number, k int, multiplier int64) {
	switch {
	case k >= x.count():
	case x.constant:
		w.addPlane(w.ones(), multiplier*x.scalars()[k])
	default:
		w.addPlane(w.first(x, k), multiplier)
	}
}

func (w *Work) addPlane(plane *int64, multiplier int64) {
	w.program = append(w.program, instruction{kind: addend, x: plane, multiplier: w.encode(multiplier)})
}

func (w *Work) ones() *int64 {
	if w.inFloats {
		return (*int64)(unsafe.Pointer(block.FloatOnes))
	}
	return &block.Ones[0]
}

// endColumn makes the column limb k of z.
func (w *Work) endColumn(z *Number, k int) {
	w.program = append(w.program, instruction{kind: carry, x: w.first(z, k)})
}

// endSum is endColumn where z has every column that its terms reach. Its last limb is then
// just what is left, and needs no carry unless it has a product.
func (w *Work) endSum(z *Number, k int, hasProduct bool) {
	w.endColumn(z, k)
	if k == z.count()-1 && !hasProduct {
		w.program[len(w.program)-1].kind = top
	}
}

// run works out the columns of z, and starts a new program.
func (w *Work) run(z *Number) {
	w.program = append(w.program, instruction{kind: stop})
	w.sum(w.Floats(z), w.program, power(-z.shift()))
	w.program = w.program[:0]
}
