// Package jobs holds the formulas that the benchmarks and tests share, draws their columns,
// and works out their answers on math/big.
//
// In its tables, an input is name:scale:low..high. It is drawn evenly into a 128-bit
// column, in steps if /step follows. After ?, it has the share of rows that are zero instead.
package jobs

import (
	_ "embed"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

var (
	//go:embed formulas.tsv
	everyday string
	//go:embed risk.tsv
	risk string
)

// Everyday returns the sixteen jobs of the headline figures.
func Everyday() []Job { return Parse(everyday) }

// Risk returns jobs with conditions and roots, and the plain ones that they are held to.
func Risk() []Job { return Parse(risk) }

// A Job is a formula, its inputs, and how its result is rounded.
type Job struct {
	Name, Formula string
	Inputs        []Input
	To            fixed.Scale
	Mode          kernel.Rounding
}

// An Input is a column to draw.
type Input struct {
	Name            string
	Scale           fixed.Scale
	low, high, step *big.Int // in units
	zeros           float64  // the share of rows that are zero
}

// Parse reads a table with a line of headings. It panics on bad text.
func Parse(table string) (all []Job) {
	for _, line := range strings.Split(strings.TrimSpace(table), "\n")[1:] {
		cells := strings.Split(line, "\t")
		j := Job{Name: cells[0], Formula: cells[1], To: fixed.Scale(must(strconv.Atoi(cells[3]))), Mode: must(kernel.ParseRounding(cells[4]))}
		for _, text := range strings.Fields(cells[2]) {
			j.Inputs = append(j.Inputs, parseInput(text))
		}
		all = append(all, j)
	}
	return all
}

func parseInput(text string) Input {
	parts := strings.Split(text, ":")
	in := Input{Name: parts[0], Scale: fixed.Scale(must(strconv.Atoi(parts[1]))), step: oracle.Int(1)}
	units := func(number string) *big.Int {
		x := rat(number)
		return oracle.I128.Round(x, int(in.Scale), kernel.Exact).Value
	}
	span, zeros, hasZeros := strings.Cut(parts[2], "?")
	if hasZeros {
		in.zeros = must(strconv.ParseFloat(zeros, 64))
	}
	span, step, hasStep := strings.Cut(span, "/")
	if hasStep {
		in.step = units(step)
	}
	low, high, _ := strings.Cut(span, "..")
	in.low, in.high = units(low), units(high)
	return in
}

func rat(number string) *big.Rat {
	x, ok := new(big.Rat).SetString(number)
	if !ok {
		panic(fmt.Sprintf("jobs: %q is no number", number))
	}
	return x
}

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

// Names returns the names of the inputs.
func (j Job) Names() (names []string) {
	for _, in := range j.Inputs {
		names = append(names, in.Name)
	}
	return names
}

// Draw returns the units of n rows for each input. They are the same in every call.
func (j Job) Draw(n int) [][]wide.Int128 {
	src := oracle.NewSource(21)
	units := make([][]wide.Int128, len(j.Inputs))
	for k, in := range j.Inputs {
		choices := oracle.Sub(in.high, in.low)
		choices.Quo(choices, in.step).Add(choices, oracle.Int(1))
		units[k] = make([]wide.Int128, n)
		for i := range n {
			const evenly = 40 // spare bits, which leave the remainder no bias to speak of
			x := src.Bits(choices.BitLen() + evenly)
			x.Mod(x, choices).Mul(x, in.step).Add(x, in.low)
			if float64(src.Uint64()) >= in.zeros*0x1p64 {
				units[k][i] = must(wide.FromBig[wide.Int128](x))
			}
		}
	}
	return units
}

// Columns returns views of what Draw gave.
func (j Job) Columns(units [][]wide.Int128) (columns []column.Column) {
	for k, in := range j.Inputs {
		columns = append(columns, column.Of(units[k], in.Scale))
	}
	return columns
}
