package limb

import (
	"math/bits"
	"unsafe"

	"github.com/widemath/widemath/internal/block"
)

// sum runs a program. It also sums the limbs in approx, the first of them times scale.
//
// Go keeps too little in registers to take a row through a whole program. So this takes all
// rows through a column, in one pass if that has up to two products.
func sum(approx []float64, program []instruction, scale float64) {
	var carries, excess [block.Rows]int64
	n := len(approx)
	c := column{carries: carries[:n], excess: excess[:n], approx: approx, scale: scale}
	clear(approx)
	for i := range program {
		switch in := &program[i]; in.kind {
		case product:
			if c.products == len(c.x) {
				c.makeRoom()
			}
			c.x[c.products], c.y[c.products] = in.x, in.y
			c.products++
		case addend:
			c.add(in.x, in.multiplier)
		case carry, top:
			c.end(unsafe.Slice(in.x, n))
		case stop:
		default:
			panic("limb: no case for this instruction")
		}
	}
}

// A column's sum is carries + excess·radix, and the products that are waiting.
type column struct {
	carries, excess []int64
	hasExcess       bool
	x, y            [2]*int64
	products        int

	approx []float64
	scale  float64
}

// at is an element of a plane, with no check of its index: the loops have no register for one.
func at(plane *int64, i int) int64 { return *(*int64)(unsafe.Add(unsafe.Pointer(plane), 8*i)) }

func (c *column) add(x *int64, multiplier int64) {
	carries := c.carries
	for i := range carries {
		carries[i] += at(x, i) * multiplier
	}
}

// makeRoom adds the two products that are waiting.
func (c *column) makeRoom() {
	carries, excess := c.carries, c.excess[:len(c.carries)]
	x0, y0, x1, y1 := c.x[0], c.y[0], c.x[1], c.y[1]
	for i := range carries {
		high0, low0 := parts(at(x0, i), at(y0, i))
		high1, low1 := parts(at(x1, i), at(y1, i))
		carries[i] += low0 + low1
		excess[i] += high0 + high1
	}
	c.products, c.hasExcess = 0, true
}

// end stores the column's limb in dst, and starts the next with the rest.
func (c *column) end(dst []int64) {
	switch c.products {
	case 0:
		c.endWithNone(dst)
	case 1:
		c.endWithOne(dst)
	default:
		c.endWithTwo(dst)
	}
	if c.hasExcess {
		c.add(&c.excess[0], 1)
		clear(c.excess)
	}
	c.products, c.hasExcess, c.scale = 0, false, c.scale*radix
}

func (c *column) endWithNone(dst []int64) {
	carries, approx, scale := c.carries[:len(dst)], c.approx[:len(dst)], c.scale
	for i := range dst {
		limb, carried := cut(carries[i])
		dst[i], carries[i] = limb, carried
		approx[i] += float64(limb) * scale
	}
}

func (c *column) endWithOne(dst []int64) {
	carries, approx, scale := c.carries[:len(dst)], c.approx[:len(dst)], c.scale
	x, y := c.x[0], c.y[0]
	for i := range dst {
		high, low := parts(at(x, i), at(y, i))
		limb, carried := cut(carries[i] + low)
		dst[i], carries[i] = limb, carried+high
		approx[i] += float64(limb) * scale
	}
}

func (c *column) endWithTwo(dst []int64) {
	carries, approx, scale := c.carries[:len(dst)], c.approx[:len(dst)], c.scale
	x0, y0, x1, y1 := c.x[0], c.y[0], c.x[1], c.y[1]
	for i := range dst {
		high0, low0 := parts(at(x0, i), at(y0, i))
		high1, low1 := parts(at(x1, i), at(y1, i))
		limb, carried := cut(carries[i] + low0 + low1)
		dst[i], carries[i] = limb, carried+high0+high1
		approx[i] += float64(limb) * scale
	}
}

// parts returns x·y as high·radix + low, with 0 ≤ low < radix, for factors below 2⁴⁹.
//
// Go has no signed wide product. Adding 2⁴⁹ to both makes them positive, and adds
// (2x + 2y + 2⁵⁰)·radix to the product, which only high has to give back. Shifting both
// puts the boundary between the two words at the radix.
func parts(x, y int64) (high, low int64) {
	const bias, shift = 2 * radix, (64 - radixBits) / 2
	hi, lo := bits.Mul64(uint64(x+bias)<<shift, uint64(y+bias)<<shift)
	return int64(hi) - 2*(x+y) - 2*bias, int64(lo >> (2 * shift))
}

// cut returns a total as limb + carried·radix.
func cut(total int64) (limb, carried int64) {
	limb = lowest(total)
	return limb, (total - limb) >> radixBits
}
