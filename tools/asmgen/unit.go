package main

import "math"

// A turn of a unit's loop takes this many vectors of rows. It is what fills the pipes of a
// multiply-add, where each waits for the last.
const turnVectors = 4

// A unit is the vector unit of one instruction set. It has the few steps from which the
// routines of formulas are made, so each is written once for AVX-512, AVX2 and NEON.
//
// A step returns a new register, unless it says that it overwrites one. Its last operand
// may be a literal. A condition is whatever the unit's comparisons give.
type unit interface {
	frame
	integerSteps
	floatSteps

	// literal returns x in every lane, in memory where an instruction can read it there.
	literal(x uint64) op
	// constant returns x in every lane of a register.
	constant(x uint64) op
	copy(x op) op
	// assign overwrites dst.
	assign(dst, x op)
	// choose returns yes in the lanes where a condition holds, and no in the others.
	choose(condition, yes, no op) op
	// swap exchanges lanes that are this far apart.
	swap(x op, distance int) op
}

// A frame is a routine's parameters, memory and jumps.
type frame interface {
	vectorLanes() int
	// begin starts a routine. Its first parameter is a slice with an element for each row,
	// and their number is a positive multiple of a turn's.
	begin(r entry)
	// end returns, with the first lane of the result if there is one.
	end(result ...op)

	// rows returns the memory of a parameter that is a slice or a pointer. Each turn moves
	// it on by so many bits for each row.
	rows(parameter string, bits int) pointer
	// nextPlane returns rows of words that lie a parameter's count of words after p.
	nextPlane(p pointer, stride string) pointer
	// splat returns a parameter in every lane.
	splat(parameter string) op

	eachTurn(body func())
	// load and store take vector i of the turn.
	load(p pointer, i int) op
	store(p pointer, i int, x op)
	// unzip returns the even and the odd lanes of x and then y, and zip is its inverse.
	unzip(x, y op) (even, odd op)
	zip(even, odd op) (x, y op)
	// mark stores vector i's condition as bits, and marked loads it. A turn marks all its
	// vectors, in order.
	mark(p pointer, i int, condition op)
	marked(p pointer, i int) op

	// interpret goes through a parameter's instructions. It runs the case whose place in the
	// list is an instruction's kind, and stops after the last case of the list.
	interpret(parameter string, cases []func(instruction))
}

// An instruction gives the fields of a limb.instruction.
type instruction interface {
	// plane returns the turn's rows in the plane that a field points to.
	plane(offset int) pointer
	// splat returns a field in every lane.
	splat(offset int) op
}

// The layout of a limb.instruction, which a test of that package holds it to.
const (
	kindField, xField, yField, multiplierField = 0, 8, 16, 24
	instructionSize                            = 32
)

type integerSteps interface {
	add(a, b op) op
	sub(a, b op) op
	and(a, b op) op
	or(a, b op) op
	orOnto(s, a op) // overwrites s with s | a
	xor(a, b op) op
	shl(a op, n uint8) op
	shr(a op, n uint8) op
	sign(a op) op // all ones where a is negative
	abs(a op) op
	less(a, b op) op
	differ(a, b op) op
}

type floatSteps interface {
	plus(a, b op) op
	minus(a, b op) op
	times(a, b op) op
	over(a, b op) op
	root(a op) op
	nearest(a op) op       // the nearest integer, ties to even, in any rounding mode
	toFloat(a op) op       // of a signed word, with one rounding
	below(a, b op) op      // a condition, which a NaN fails
	notBelow(a, b op) op   // its opposite
	addProduct(s, a, b op) // overwrites s with s + a·b, rounded once
	subProduct(s, a, b op)
	plusOnto(s, a op) // overwrites s with s + a
}

// A pointer is a register that addresses memory, and another that is added to it, or nil.
type pointer struct{ base, index op }

// An entry is a routine that fills one field of a package's table of routines.
type entry struct {
	field     string
	signature string // as Go has it, without "func"
	body      func(unit)
	x86Body   func(*x86) // in place of body, for what only amd64 has
	needs512  bool
}

func floatLiteral(u unit, x float64) op  { return u.literal(math.Float64bits(x)) }
func floatConstant(u unit, x float64) op { return u.constant(math.Float64bits(x)) }

// eachVector emits a loop that has the body for each vector of a turn.
func eachVector(u unit, body func(i int)) {
	u.eachTurn(func() {
		for i := range turnVectors {
			body(i)
		}
	})
}

// fold combines the lanes of x.
func fold(u unit, x op, f func(a, b op) op) op {
	for distance := u.vectorLanes() / 2; distance > 0; distance /= 2 {
		x = f(x, u.swap(x, distance))
	}
	return x
}

// loadWords returns each word of vector i of a turn of integers that have 1, 2 or 4.
func loadWords(u unit, p pointer, i, count int) []op {
	words := make([]op, count)
	for k := range words {
		words[k] = u.load(p, count*i+k)
	}
	// Each round sorts the words by one more bit of their place.
	for sorted := 1; sorted < count; sorted *= 2 {
		next := make([]op, count)
		for k := range count / 2 {
			next[k], next[count/2+k] = u.unzip(words[2*k], words[2*k+1])
		}
		words = next
	}
	return words
}

// storePair stores vector i of a turn of 128-bit integers.
func storePair(u unit, p pointer, i int, low, high op) {
	first, second := u.zip(low, high)
	u.store(p, 2*i, first)
	u.store(p, 2*i+1, second)
}

// An integer below 2⁵¹ in magnitude lies in the low bits of its sum with this, exactly.
const shifter = 0x1.8p52

// toInteger converts such a float.
func toInteger(u unit, x op) op {
	return u.sub(u.plus(x, floatLiteral(u, shifter)), floatLiteral(u, shifter))
}

func magnitude(u unit, x op) op { return u.and(x, u.literal(allBits&^signBit)) }
