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
		low, high := cut(plusProduct(plusProduct(widened(carries[i]), at(x0, i), at(y0, i)), at(x1, i), at(y1, i)))
		carries[i] = low
		excess[i] += high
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
		limb := lowest(carries[i])
		dst[i], carries[i] = limb, (carries[i]-limb)>>radixBits
		approx[i] += float64(limb) * scale
	}
}

func (c *column) endWithOne(dst []int64) {
	carries, approx, scale := c.carries[:len(dst)], c.approx[:len(dst)], c.scale
	x, y := c.x[0], c.y[0]
	for i := range dst {
		limb, carried := cut(plusProduct(widened(carries[i]), at(x, i), at(y, i)))
		dst[i], carries[i] = limb, carried
		approx[i] += float64(limb) * scale
	}
}

func (c *column) endWithTwo(dst []int64) {
	carries, approx, scale := c.carries[:len(dst)], c.approx[:len(dst)], c.scale
	x0, y0, x1, y1 := c.x[0], c.y[0], c.x[1], c.y[1]
	for i := range dst {
		limb, carried := cut(plusProduct(plusProduct(widened(carries[i]), at(x0, i), at(y0, i)), at(x1, i), at(y1, i)))
		dst[i], carries[i] = limb, carried
		approx[i] += float64(limb) * scale
	}
}

func widened(x int64) int128 { return int128{Lo: uint64(x), Hi: x >> 63} }

// plusProduct returns total + x·y.
func plusProduct(total int128, x, y int64) int128 {
	// Read as unsigned, a negative factor is 2⁶⁴ too large, which adds the other to high.
	total.Hi -= x>>63&y + y>>63&x
	high, low := bits.Mul64(uint64(x), uint64(y))
	low, carry := bits.Add64(low, total.Lo, 0)
	high, _ = bits.Add64(high, uint64(total.Hi), carry)
	return int128{Lo: low, Hi: int64(high)}
}

// cut returns a total as limb + carried·radix.
func cut(total int128) (limb, carried int64) {
	limb = lowest(int64(total.Lo))
	return limb, (total.Hi<<(64-radixBits) | int64(total.Lo>>radixBits)) - limb>>63
}
