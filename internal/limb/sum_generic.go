package limb

import (
	"math/bits"
	"unsafe"

	"github.com/widemath/widemath/internal/block"
)

// sum runs a program. It also sums the limbs in approx, the first of them times scale.
//
// Go keeps too little in registers to take a row through a whole program, so this makes a
// pass for each instruction, and keeps each row's column as a 128-bit integer.
func sum(approx []float64, program []instruction, scale float64) {
	var memory [block.Rows]int128
	n := len(approx)
	columns := memory[:n]
	clear(approx)
	for ; ; program = program[1:] {
		switch in := &program[0]; in.kind {
		case product:
			x, y := unsafe.Slice(in.x, n), unsafe.Slice(in.y, n)
			if next := &program[1]; next.kind == carry { // as is usual, and saves a pass
				endWithProducts(unsafe.Slice(next.x, n), approx, scale, columns, x, y)
				program, scale = program[1:], scale*radix
			} else {
				addProducts(columns, x, y)
			}
		case multiple:
			addMultiples(columns, unsafe.Slice(in.x, n), in.multiplier)
		case addend:
			addSmallMultiples(columns, unsafe.Slice(in.x, n), in.multiplier)
		case carry, top:
			end(unsafe.Slice(in.x, n), approx, scale, columns)
			scale *= radix
		case stop:
			return
		default:
			panic("limb: an unknown instruction")
		}
	}
}

// Each of these loops is kept out of sum, where it would share registers with the others.

//go:noinline
func addProducts(columns []int128, x, y []int64) {
	x, y = x[:len(columns)], y[:len(columns)]
	for i := range columns {
		columns[i] = plusProduct(columns[i], x[i], y[i])
	}
}

//go:noinline
func addMultiples(columns []int128, x []int64, multiplier int64) {
	x = x[:len(columns)]
	for i := range columns {
		columns[i] = plusProduct(columns[i], x[i], multiplier)
	}
}

// An addend comes before its column's products, so the column still fits its low word.
//
//go:noinline
func addSmallMultiples(columns []int128, x []int64, multiplier int64) {
	x = x[:len(columns)]
	for i := range columns {
		total := int64(columns[i].Lo) + x[i]*multiplier
		columns[i] = int128{Lo: uint64(total), Hi: total >> 63}
	}
}

//go:noinline
func end(dst []int64, approx []float64, scale float64, columns []int128) {
	dst, approx = dst[:len(columns)], approx[:len(columns)]
	for i := range columns {
		limb, carried := cut(columns[i])
		dst[i], columns[i] = limb, carried
		approx[i] += float64(limb) * scale
	}
}

//go:noinline
func endWithProducts(dst []int64, approx []float64, scale float64, columns []int128, x, y []int64) {
	n := len(columns)
	dst, approx, x, y = dst[:n], approx[:n], x[:n], y[:n]
	for i := range columns {
		limb, carried := cut(plusProduct(columns[i], x[i], y[i]))
		dst[i], columns[i] = limb, carried
		approx[i] += float64(limb) * scale
	}
}

// plusProduct returns column + x·y.
func plusProduct(column int128, x, y int64) int128 {
	high, low := bits.Mul64(uint64(x), uint64(y))
	low, carry := bits.Add64(low, column.Lo, 0)
	high, _ = bits.Add64(high, uint64(column.Hi), carry)
	// Read as unsigned, a negative factor is 2⁶⁴ too large, which adds the other to high.
	return int128{Lo: low, Hi: int64(high) - x>>63&y - y>>63&x}
}

// cut returns a column as limb + carried·radix.
func cut(column int128) (limb int64, carried int128) {
	limb = lowest(int64(column.Lo))
	rest := (column.Hi<<(64-radixBits) | int64(column.Lo>>radixBits)) - limb>>63
	return limb, int128{Lo: uint64(rest), Hi: rest >> 63}
}
