package main

import "github.com/mmcloughlin/avo/operand"

// The generic twins in internal/block say what each routine does, and hold the proofs.
var blockPackage = routineTable{name: "block", routines: []entry{
	{field: "Narrow", signature: "(dst []int64, src []int128, misfits *Mask) uint64", body: narrowWords},
	{field: "highBits", signature: "(a []int128) uint64", body: highBits},
	{field: "Narrow256", signature: "(dst []int128, src *int64, signed int64, misfits *Mask)", body: narrowPairs},
	{field: "Magnitudes", signature: "(a []int64) uint64", body: magnitudes},
	{field: "Least", signature: "(a []int64) uint64", body: least},
	{field: "Fill", signature: "(dst []int64, x int64)", body: fill},
	{field: "Abs", signature: "(dst, a []int64)", body: func(u unit) { unaryRoutine(u, u.abs) }},
	{field: "Mul", signature: "(dst, a, b []int64)", x86Body: func(u *x86) { binaryRoutine(u, u.mul) }},
	{field: "Min", signature: "(dst, a, b []int64)", body: func(u unit) { binaryRoutine(u, lesser(u)) }},
	{field: "Max", signature: "(dst, a, b []int64)", body: func(u unit) { binaryRoutine(u, greater(u)) }},
	{field: "Order", signature: "(a, b []int64, below, above *Mask)", body: orderWords},
	{field: "Order128", signature: "(a, b []int128, below, above *Mask)", body: orderPairs},
	{field: "Select", signature: "(dst, a, b []int64, first *Mask)", body: selectWords},
	{field: "Select128", signature: "(dst, a, b []int128, first *Mask)", body: selectPairs},
	{field: "gather", signature: "(dst []int64, indices []uint32, table []int64, outOfRange *Mask)", x86Body: (*x86).gather, needs512: true},
	{field: "prefetch", signature: "(p *byte, lines int)", x86Body: (*x86).prefetch},

	{field: "Times", signature: "(dst, a []float64, b []int64)", body: func(u unit) { scaleByWords(u, u.times) }},
	{field: "Over", signature: "(dst, a []float64, b []int64)", body: func(u unit) { scaleByWords(u, u.over) }},
	{field: "Times128", signature: "(dst, a []float64, b []int128)", body: func(u unit) { scaleByPairs(u, u.times) }},
	{field: "Over128", signature: "(dst, a []float64, b []int128)", body: func(u unit) { scaleByPairs(u, u.over) }},
	{field: "TimesFloats", signature: "(dst, a, b []float64)", body: func(u unit) { binaryRoutine(u, u.times) }},
	{field: "OverFloats", signature: "(dst, a, b []float64)", body: func(u unit) { binaryRoutine(u, u.over) }},
	{field: "TimesRoot", signature: "(dst, a, b []float64)", body: timesRoot},
	{field: "largest", signature: "(a []float64) uint64", body: largest},
	{field: "Signs", signature: "(a []float64, negative, positive *Mask)", body: signs},
	{field: "round", signature: "(dst []int64, t []float64, positive, negative, tolerance float64, doubtful *Mask)", body: roundEstimates},
}}

func unaryRoutine(u unit, f func(a op) op) {
	dst, a := u.rows("dst", 64), u.rows("a", 64)
	eachVector(u, func(i int) { u.store(dst, i, f(u.load(a, i))) })
	u.end()
}

func binaryRoutine(u unit, f func(a, b op) op) {
	dst, a, b := u.rows("dst", 64), u.rows("a", 64), u.rows("b", 64)
	eachVector(u, func(i int) { u.store(dst, i, f(u.load(a, i), u.load(b, i))) })
	u.end()
}

// eachMarked is eachVector for a body that gives a condition for each of some masks.
func eachMarked(u unit, masks []string, body func(i int) []op) {
	var pointers []pointer
	for _, name := range masks {
		pointers = append(pointers, u.rows(name, 1))
	}
	eachVector(u, func(i int) {
		for k, condition := range body(i) {
			u.mark(pointers[k], i, condition)
		}
	})
}

func narrowWords(u unit) {
	dst, src := u.rows("dst", 64), u.rows("src", 128)
	zero, magnitudes := u.constant(0), u.constant(0)
	eachMarked(u, []string{"misfits"}, func(i int) []op {
		words := loadWords(u, src, i, 2)
		misfit := u.differ(words[1], u.sign(words[0]))
		low := u.choose(misfit, zero, words[0])
		u.store(dst, i, low)
		u.orOnto(magnitudes, u.abs(low))
		return []op{misfit}
	})
	u.end(fold(u, magnitudes, u.or))
}

// highBits treats low words as it does high ones, and drops them at the end.
func highBits(u unit) {
	a, union := u.rows("a", 128), u.constant(0)
	eachVector(u, func(i int) {
		for _, x := range []op{u.load(a, 2*i), u.load(a, 2*i+1)} {
			u.orOnto(union, u.xor(x, u.sign(x)))
		}
	})
	_, high := u.unzip(union, union)
	u.end(fold(u, high, u.or))
}

func narrowPairs(u unit) {
	dst, src := u.rows("dst", 128), u.rows("src", 256)
	zero, signed := u.constant(0), u.splat("signed")
	eachMarked(u, []string{"misfits"}, func(i int) []op {
		words := loadWords(u, src, i, 4)
		sign := u.sign(words[1])
		fill := u.and(sign, signed)
		misfit := u.differ(u.or(u.xor(sign, fill), u.or(u.xor(words[2], fill), u.xor(words[3], fill))), zero)
		storePair(u, dst, i, u.choose(misfit, zero, words[0]), u.choose(misfit, zero, words[1]))
		return []op{misfit}
	})
	u.end()
}

// reduce emits a loop that folds a function of each row into a start, and returns the result.
func reduce(u unit, start uint64, of func(x op) op, f func(a, b op) op) op {
	a := u.rows("a", 64)
	var partial [turnVectors]op
	for i := range partial {
		partial[i] = u.constant(start)
	}
	eachVector(u, func(i int) { u.assign(partial[i], f(partial[i], of(u.load(a, i)))) })
	return fold(u, f(f(partial[0], partial[1]), f(partial[2], partial[3])), f)
}

func lesser(u unit) func(a, b op) op {
	return func(a, b op) op { return u.choose(u.less(a, b), a, b) }
}

func greater(u unit) func(a, b op) op {
	return func(a, b op) op { return u.choose(u.less(a, b), b, a) }
}

func magnitudes(u unit) { u.end(reduce(u, 0, u.abs, u.or)) }

// least works on |x| − 2⁶³, whose signed order is the order of the magnitudes.
func least(u unit) {
	lowered := func(x op) op { return u.xor(u.abs(x), u.literal(signBit)) }
	u.end(u.xor(reduce(u, 0, lowered, lesser(u)), u.literal(signBit)))
}

// The bits of magnitudes are in the order of their values, with NaN last.
func largest(u unit) {
	u.end(reduce(u, 0, func(x op) op { return magnitude(u, x) }, greater(u)))
}

func fill(u unit) {
	dst, x := u.rows("dst", 64), u.splat("x")
	eachVector(u, func(i int) { u.store(dst, i, x) })
	u.end()
}

func orderWords(u unit) {
	a, b := u.rows("a", 64), u.rows("b", 64)
	eachMarked(u, []string{"below", "above"}, func(i int) []op {
		x, y := u.load(a, i), u.load(b, i)
		return []op{u.less(x, y), u.less(y, x)}
	})
	u.end()
}

// orderPairs compares the high words where they differ, and the low ones where they do not.
// Flipping the top bit of those turns their unsigned order into signed.
func orderPairs(u unit) {
	a, b := u.rows("a", 128), u.rows("b", 128)
	eachMarked(u, []string{"below", "above"}, func(i int) []op {
		p, q := loadWords(u, a, i, 2), loadWords(u, b, i, 2)
		byHigh := u.differ(p[1], q[1])
		x := u.choose(byHigh, p[1], u.xor(p[0], u.literal(signBit)))
		y := u.choose(byHigh, q[1], u.xor(q[0], u.literal(signBit)))
		return []op{u.less(x, y), u.less(y, x)}
	})
	u.end()
}

func selectWords(u unit) {
	dst, a, b, first := u.rows("dst", 64), u.rows("a", 64), u.rows("b", 64), u.rows("first", 1)
	eachVector(u, func(i int) { u.store(dst, i, u.choose(u.marked(first, i), u.load(a, i), u.load(b, i))) })
	u.end()
}

// selectPairs gives each word its row's condition, so the words stay as they lie in memory.
func selectPairs(u unit) {
	dst, a, b, first := u.rows("dst", 128), u.rows("a", 128), u.rows("b", 128), u.rows("first", 1)
	none, all := u.constant(0), u.constant(allBits)
	eachVector(u, func(i int) {
		lanes := u.choose(u.marked(first, i), all, none)
		front, back := u.zip(lanes, lanes)
		for k, mask := range []op{front, back} {
			x, y := u.load(a, 2*i+k), u.load(b, 2*i+k)
			u.store(dst, 2*i+k, u.xor(y, u.and(u.xor(x, y), mask)))
		}
	})
	u.end()
}

func scaleByWords(u unit, f func(a, b op) op) {
	binaryRoutine(u, func(a, b op) op { return f(a, u.toFloat(b)) })
}

func scaleByPairs(u unit, f func(a, b op) op) {
	dst, a, b := u.rows("dst", 64), u.rows("a", 64), u.rows("b", 128)
	eachVector(u, func(i int) {
		words := loadWords(u, b, i, 2)
		x := u.toFloat(words[0])
		high := u.plus(u.toFloat(words[1]), u.and(u.sign(words[0]), floatLiteral(u, 1)))
		u.addProduct(x, high, floatLiteral(u, 0x1p64))
		u.store(dst, i, f(u.load(a, i), x))
	})
	u.end()
}

func timesRoot(u unit) {
	binaryRoutine(u, func(a, b op) op { return u.times(a, u.root(b)) })
}

func signs(u unit) {
	a, zero := u.rows("a", 64), u.constant(0)
	eachMarked(u, []string{"negative", "positive"}, func(i int) []op {
		x := u.load(a, i)
		return []op{u.below(x, zero), u.below(zero, x)}
	})
	u.end()
}

func roundEstimates(u unit) {
	dst, estimates := u.rows("dst", 64), u.rows("t", 64)
	positive, negative, tolerance := u.splat("positive"), u.splat("negative"), u.splat("tolerance")
	zero := u.constant(0)
	eachMarked(u, []string{"doubtful"}, func(i int) []op {
		t := u.load(estimates, i)
		offset := u.choose(u.below(t, zero), negative, u.choose(u.below(zero, t), positive, zero))
		shifted := u.plus(t, offset)
		z := u.nearest(shifted)
		reach := u.plus(magnitude(u, u.minus(shifted, z)), tolerance)
		u.addProduct(reach, magnitude(u, t), tolerance)
		doubtful := u.notBelow(reach, floatLiteral(u, 0.5))
		u.store(dst, i, u.choose(doubtful, zero, toInteger(u, z)))
		return []op{doubtful}
	})
	u.end()
}

// mul returns the low 64 bits of a·b. AVX2 multiplies only halves.
func (u *x86) mul(a, b op) op {
	if u.g.hasMasks {
		return u.g.mul64(vec{a}, vec{b})[0]
	}
	halves := func(a, b op) op { return u.g.mul32(vec{a}, vec{b})[0] }
	cross := u.add(halves(u.shr(a, 32), b), halves(u.shr(b, 32), a))
	return u.add(halves(a, b), u.shl(cross, 32))
}

// gather keeps a table of up to 64 words in eight registers. The low four bits of an
// index choose a word from each pair of them, and the next two choose the pair.
func (u *x86) gather() {
	g := u.g
	dst, indices, table := u.rows("dst", 64), u.rows("indices", 32), u.rows("table", 0)
	length := address(g.Param("table").Len())

	// A masked load does not touch memory past the table's end.
	present := u.word(operand.I32(-1))
	g.BZHIQ(u.word(length), present, present)
	var parts [8]op
	for i := range parts {
		mask := g.K()
		g.KMOVB(present.As32(), mask)
		g.SHRQ(operand.U8(8), present)
		parts[i] = u.do(of3(g.VMOVDQU64_Z), u.at(table, 64*i), mask)
	}

	zero, last := u.constant(0), u.sub(g.splat(length)[0], u.literal(1))
	eachMarked(u, []string{"outOfRange"}, func(i int) []op {
		index := u.do(g.VPMOVZXDQ, u.at(indices, 4*g.lanes*i))
		var choices [4]op
		for k := range choices {
			choices[k] = u.do(g.move, index)
			g.VPERMI2Q(parts[2*k+1], parts[2*k], choices[k])
		}
		oddPair, upperHalf := u.compare(g.VPTESTMQ, u.literal(16), index), u.compare(g.VPTESTMQ, u.literal(32), index)
		word := u.choose(upperHalf, u.choose(oddPair, choices[3], choices[2]), u.choose(oddPair, choices[1], choices[0]))
		past := u.less(last, index)
		u.store(dst, i, u.choose(past, zero, word))
		return []op{past}
	})
	u.end()
}

func (u *x86) prefetch() {
	p, lines := u.rows("p", 0), u.word(address(u.g.Param("lines")))
	u.g.Label("line")
	u.g.PREFETCHT0(u.at(p, 0))
	u.g.ADDQ(operand.U8(64), p.base)
	u.g.DECQ(lines)
	u.g.JG(label("line"))
	u.g.RET()
}
