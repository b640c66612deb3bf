package cli

import (
	"fmt"
	"math/big"
	"runtime"
	"strings"
	"testing"

	"github.com/widemath/widemath/cmd/widemath/internal/table"
	"github.com/widemath/widemath/internal/check/oracle"
)

// edges returns ±2ⁿ and their neighbours, for each n at which a word or a type ends.
func edges(lengths ...uint) (values []*big.Int) {
	for _, n := range lengths {
		for _, step := range []int64{-1, 0, 1} {
			x := new(big.Int).Lsh(big.NewInt(1), n)
			x.Add(x, big.NewInt(step))
			values = append(values, x, new(big.Int).Neg(x))
		}
	}
	return values
}

// Each key's running sum is at an edge when a longer decimal arrives, in the same block or a
// later one. Eight rows make each sum, so it may be beyond 256 bits though no row is.
func TestLongerDecimalArrivesAtAnEdgeOfTheSum(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // one worker sees every block
	const rowsPerSum = 8
	filler := strings.Repeat("filler,"+strings.Repeat("n", 1000)+",0\n", table.BlockSize/1000+1)
	for _, sums := range [][]*big.Int{edges(64), edges(63, 127, 128), edges(192), edges(255, 256, 257)} {
		for _, decimals := range []int{1, 38} {
			longer := oracle.Decimal{Units: big.NewInt(5), Scale: decimals}
			var first, then, want strings.Builder
			for i, sum := range sums {
				key := fmt.Sprintf("k%02d", i)
				share, rest := new(big.Int).QuoRem(sum, big.NewInt(rowsPerSum), new(big.Int))
				first.WriteString(strings.Repeat(fmt.Sprintf("%s,n,%v\n", key, share), rowsPerSum))
				fmt.Fprintf(&first, "%s,n,%v\n", key, rest)
				fmt.Fprintf(&then, "%s,n,%v\n", key, longer)
				total := new(big.Rat).Add(new(big.Rat).SetInt(sum), longer.Rat())
				fmt.Fprintf(&want, "%s,%s\n", key, total.FloatString(decimals))
			}
			for _, between := range []string{"filler,n,0\n", filler} {
				input := "key,note,x\n" + first.String() + between + then.String()
				for _, command := range []string{"sum", "total"} {
					succeeds(t, command+" x --by key --in - --totals keep", input, "key,total\nfiller,0\n"+want.String())
				}
			}
		}
	}
}

// One row gives a column more decimals, so that the others' units cross an edge when they are
// aligned. Each of two columns takes its turn.
func TestAligningAColumnCrossesAnEdge(t *testing.T) {
	for _, decimals := range []int{1, 9, 10, 19, 38} {
		values := []oracle.Decimal{{Units: big.NewInt(3), Scale: decimals}}
		for _, edge := range edges(31, 63, 127, 128, 254) {
			values = append(values, oracle.Decimal{Units: edge})
		}
		for _, edge := range edges(63, 127, 128, 255) {
			below := new(big.Int).Quo(edge, oracle.Pow10(decimals))
			above := new(big.Int).Add(below, big.NewInt(int64(edge.Sign())))
			values = append(values, oracle.Decimal{Units: below}, oracle.Decimal{Units: above})
		}
		for _, layout := range []string{"%v,1", "1,%v"} {
			input, rows, sum := "a,b\n", "a,b,result\n", new(big.Rat)
			for _, x := range values {
				row := fmt.Sprintf(layout, x)
				input += row + "\n"
				rows += fmt.Sprintf("%s,%v\n", row, x)
				sum.Add(sum, x.Rat())
			}
			succeeds(t, "mul a b --in - --totals keep", input, rows)
			succeeds(t, "dot a b --in - --totals keep", input, sum.FloatString(decimals)+"\n")
		}
	}
}

// A row's decimals follow from its own operands, whatever the other rows have.
func TestExactScaleIsEachRowsOwn(t *testing.T) {
	const input = "a,d\n1.000,2\n1,0.001\n1,1024\n6,2\n"
	succeeds(t, "div a d --in -", input, "a,d,result\n1.000,2,0.500\n1,0.001,1000\n1,1024,0.0009765625\n6,2,3\n")
	succeeds(t, "div a d --in -", "a,d\n2.00000000,2\n1,1e-8\n", "a,d,result\n2.00000000,2,1.00000000\n1,1e-8,100000000\n")
	succeeds(t, "eval a*b*c*d --in -", "a,b,c,d\n1.00,2.0,3,4.0\n1,2,3.0,4\n", "a,b,c,d,result\n1.00,2.0,3,4.0,24.0000\n1,2,3.0,4,24.0\n")
	succeeds(t, "total a/d --by d --in -", input, "d,total\n0.001,1000\n1024,0.0009765625\n2,3.500\n")
}

func TestTotalThatCannotBeRoundedWritesNothing(t *testing.T) {
	out, message, status := runLine("sum x --by k --round exact --in -", "k,x\nc,0.5\nb,0.5\na,1\n")
	if status != 1 || out != "" || !strings.Contains(message, `the total of "b"`) {
		t.Errorf("wrote %q, with status %d and %s", out, status, message)
	}
}

func TestNumbersThatNoColumnHolds(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // one worker sees every block
	most, tiny := oracle.U256.Max().String(), "0."+strings.Repeat("0", 59)+"1"
	succeeds(t, "mul x 1 --in -", "x\n1.5\n"+most+"\n", "x,result\n1.5,1.5\n"+most+","+most+"\n")
	succeeds(t, "total x*1e60 --in - --scale 1", "x\n"+tiny+"\n"+tiny+"\n", "2.0\n")
	zeros := strings.Repeat("0\n", table.BlockSize)
	succeeds(t, "dot x x --in -", "x\n1e-30\n"+zeros+"1\n", "1."+tiny[2:]+"\n")
	fails(t, "mul x 2 --in -", "x\n1.5\n"+most+"\n", 1, "line 3", "256 bits")
}
