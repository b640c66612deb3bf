package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A listing gathers arm64 routines, and gives their values registers. avo does that for amd64.
type listing struct {
	text   strings.Builder
	macros []string // those in use

	// Of the routine in hand:
	first, lines []line   // first are moved to its start
	loops        [][2]int // the first and the last of lines in each, inner ones first
}

// A line is an instruction, with %s for the number of each register.
type line struct {
	format string
	values []op
}

// A value stands for a register until it has one.
type value struct {
	isVector bool
	from, to int // the lines that it lives through
	register int
}

func (v *value) Asm() string { return strconv.Itoa(v.register) }

func (l *listing) vector() op { return &value{isVector: true} }
func (l *listing) scalar() op { return &value{} }

func (l *listing) start(name string, argumentBytes int) {
	fmt.Fprintf(&l.text, "\nTEXT ·%s(SB), NOSPLIT, $0-%d\n", name, argumentBytes)
	l.first, l.lines, l.loops = nil, nil, nil
}

func (l *listing) emit(format string, values ...op) {
	l.lines = append(l.lines, line{format: "\t" + format, values: values})
}

func (l *listing) emitFirst(format string, values ...op) {
	l.first = append(l.first, line{format: "\t" + format, values: values})
}

func (l *listing) label(name string) { l.lines = append(l.lines, line{format: name + ":"}) }

// use returns the name of a macro, and notes that the file needs it.
func (l *listing) use(macro string) string {
	if !slices.Contains(l.macros, macro) {
		l.macros = append(l.macros, macro)
	}
	return macro
}

// loop emits lines within which jumps may go backwards, under a label unless that is empty.
func (l *listing) loop(name string, body func()) {
	from := len(l.lines)
	if name != "" {
		l.label(name)
	}
	body()
	l.loops = append(l.loops, [2]int{from, len(l.lines) - 1})
}

// finish writes out the routine in hand.
func (l *listing) finish() {
	lines := slices.Concat(l.first, l.lines)
	allocate(l.lives(lines))
	for _, line := range lines {
		text := line.format
		for _, v := range line.values {
			text = strings.Replace(text, "%s", v.Asm(), 1)
		}
		l.text.WriteString(text + "\n")
	}
}

// lives finds each value's lines, and returns the values in the order of their first.
func (l *listing) lives(lines []line) (values []*value) {
	for i, line := range lines {
		for _, operand := range line.values {
			v := operand.(*value)
			if !slices.Contains(values, v) {
				values, v.from = append(values, v), i
			}
			v.to = i
		}
	}
	// A value that comes into a loop is needed on its next turn too.
	for _, loop := range l.loops {
		from, to := len(l.first)+loop[0], len(l.first)+loop[1]
		for _, v := range values {
			if v.from < from && v.to >= from {
				v.to = max(v.to, to)
			}
		}
	}
	return values
}

// The registers that are free to use. The linker and the platform have those from R16 up.
const vectorRegisters, scalarRegisters = 32, 16

// allocate gives each value the first register that is free for its whole life.
func allocate(values []*value) {
	busyUntil := map[bool][]int{
		true:  slices.Repeat([]int{-1}, vectorRegisters),
		false: slices.Repeat([]int{-1}, scalarRegisters),
	}
	for _, v := range values {
		registers := busyUntil[v.isVector]
		v.register = slices.IndexFunc(registers, func(until int) bool { return until < v.from })
		if v.register < 0 {
			panic("an arm64 routine needs too many registers")
		}
		registers[v.register] = v.to
	}
}
