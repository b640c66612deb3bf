package bench

import (
	"fmt"
	"math/big"
	"strings"
	"sync"
	"testing"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/wide"
)

// A quotientJob is a product of uint256 columns over the product of one fewer.
type quotientJob struct {
	name          string
	factors, bits int  // above the line, and in each
	outliers      bool // one row in a hundred has 256 bits in every column
}

// BenchmarkWidth shows how the time of a row grows with the length of its numbers.
func BenchmarkWidth(b *testing.B) {
	all := []quotientJob{{name: "2x40,outliers", factors: 2, bits: 40, outliers: true}}
	for _, shape := range [][2]int{{2, 40}, {2, 80}, {2, 120}, {2, 160}, {2, 200}, {2, 256}, {4, 256}, {7, 256}} {
		all = append(all, quotientJob{name: fmt.Sprint(shape[0], "x", shape[1]), factors: shape[0], bits: shape[1]})
	}
	const n = 8 << 10
	for _, j := range all {
		names := strings.Fields("a b c d e f g h i j k l m")[:2*j.factors-1]
		f := must(column.Compile(strings.Join(names[:j.factors], "*")+"/"+strings.Join(names[j.factors:], "/"), names...))
		drawn := sync.OnceValues(func() ([]column.Column, []wide.Uint256) { return j.draw(n) })
		eachBackend(b, "in="+j.name, func(b *testing.B) {
			in, want := drawn()
			got := make([]wide.Uint256, n)
			perRow(b, n, func() { must(0, f.Eval(column.OfWide(got, 0), even, in...)) })
			agree(b, got, want)
		})
	}
}

func (j quotientJob) draw(n int) (in []column.Column, answers []wide.Uint256) {
	src, units := oracle.NewSource(21), make([][]wide.Uint256, 2*j.factors-1)
	for range n {
		bits := j.bits
		if j.outliers && src.N(100) == 0 {
			bits = 256
		}
		over, under := big.NewInt(1), big.NewInt(1)
		for k := range units {
			x := src.Bits(bits)
			if k < j.factors {
				x.Rsh(x, 1) // so that the quotient fits too
				over.Mul(over, x)
			} else {
				under.Mul(under, x)
			}
			units[k] = append(units[k], must(wide.FromBig[wide.Uint256](x)))
		}
		answers = append(answers, must(wide.FromBig[wide.Uint256](oracle.U256.Quo(over, under, even).Value)))
	}
	for _, rows := range units {
		in = append(in, column.OfWide(rows, 0))
	}
	return in, answers
}
