package cli

import (
	"fmt"
	"maps"
	"math/big"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
)

const trades = "Symbol,price,size,unit fee\nETH,10.005,1,0.01\nBTC,2.5,3,0\n ETH ,10.005,1,0.01\n"

func TestEvalAndTotal(t *testing.T) {
	const net = "price*size-`unit+fee`"
	for line, want := range map[string]string{
		"eval " + net + " --as net":                "Symbol,price,size,unit fee,net\nETH,10.005,1,0.01,9.995\nBTC,2.5,3,0,7.5\n ETH ,10.005,1,0.01,9.995\n",
		"total " + net:                             "27.490\n",
		"total " + net + " --scale 2":              "27.50\n", // each row is rounded
		"dot price size --scale 2":                 "27.51\n", // only the total is
		"total price*size-unit_fee --by symbol":    "symbol,total\nBTC,7.5\nETH,19.990\n",
		"total -@2/8 --by @1":                      "Symbol,total\nBTC,-0.3125\nETH,-2.501250\n",
		"sum price --by Symbol --round floor":      "Symbol,total\nBTC,2\nETH,20\n",
		"total price>5 --by size":                  "size,total\n1,2\n3,0\n",
		`total round(price,1,"ceil")++max(size,2)`: "29.7\n",
	} {
		succeeds(t, line+" --in -", trades, want)
	}
	succeeds(t, "eval (1++2.50)/7", "", "0.50\n")
	succeeds(t, "total x --in - --scale 2", "x\n", "0.00\n")
	succeeds(t, "total x --by k --in -", "k,x\n", "k,total\n")
	succeeds(t, "sum x --by k --in -", "k;x\n=A1;1,5\n;2\na,b;3\n\xe9;4\n\"a,b\";1\n", "k,total\n,2\n'=A1,1.5\n\"a,b\",4\né,4\n")
	warns(t, "sum x --by k --in - --allow-empty --scale 1", "k,x\na,\nb,1\n", "k,total\na,0.0\nb,1.0\n", "left out")

	fails(t, "total size/unit_fee --in - --scale 2", trades, 1, "line 3", "unit fee", "division by zero")
	fails(t, "eval 1/size --in -", trades, 1, "line 3", "--scale")
	for line, part := range map[string]string{
		"eval price*+ --in -": "character", "eval price * size --in -": "quotes", "eval x": "--in", "total 1": "--in", "eval 1 --in -": "column",
		"eval cost --in -": `"cost"`, "total price --by desk --in -": `"desk"`, "mul price 2 --by Symbol --in -": "--by",
		"sum price trades.csv": "--in trades.csv", "sum price --in - --end 0": "--end",
	} {
		fails(t, line, trades, 2, part)
	}
}

// The files have many blocks, rows of every width, and cells that run over lines.
func TestFormulasAgainstOracle(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	src, huge := oracle.NewSource(2), oracle.Type{Bits: 256, Signed: true}
	counts := []int{5, 2, 1}
	if testing.Short() {
		counts = counts[:1]
	}
	for _, cores := range counts {
		runtime.GOMAXPROCS(cores)
		r, to := oracle.Modes[1+src.N(7)], src.N(12)
		var input, rows strings.Builder
		input.WriteString("key,note,a,b,c\n")
		rows.WriteString("key,note,a,b,c,result\n")
		totals := map[string]*big.Int{}
		for range 4000 {
			var x [3]oracle.Decimal
			for i := range x {
				bits := []int{20, 20, 40, 62, 90}[src.N(5)]
				x[i] = oracle.Decimal{Units: src.Value(oracle.Type{Bits: bits, Signed: true}), Scale: src.N(9)}
			}
			if x[2].Units.Sign() == 0 {
				continue
			}
			value := new(big.Rat).Mul(x[0].Rat(), x[1].Rat())
			value.Sub(value.Quo(value, x[2].Rat()), x[0].Rat())
			units := huge.Round(value, to, r).Value
			key := fmt.Sprint("k", src.N(50))
			note := []string{"x", `"a,b"`, "\"one\n2,3,4,5\n\"", `12" pipe`, `"say ""hi"""`, strings.Repeat("y", 500)}[src.N(6)]
			row := fmt.Sprintf("%s,%s,%v,\"%v\",%v", key, note, x[0], x[1], x[2])
			fmt.Fprintf(&input, "%s\r\n", row)
			fmt.Fprintf(&rows, "%s,%v\r\n", row, oracle.Decimal{Units: units, Scale: to})
			if totals[key] == nil {
				totals[key] = new(big.Int)
			}
			totals[key].Add(totals[key], units)
		}
		want := "key,total\n"
		for _, key := range slices.Sorted(maps.Keys(totals)) {
			want += fmt.Sprintf("%s,%v\n", key, oracle.Decimal{Units: totals[key], Scale: to})
		}
		call := fmt.Sprint(" a*b/c-a --in - --scale ", to, " --round ", r)
		succeeds(t, "eval"+call, input.String(), rows.String())
		succeeds(t, "total"+call+" --by key", input.String(), want)
	}
}

// A failure of arithmetic and one of reading lie in different blocks, in either order.
func TestFirstFailureIsReported(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	const n = 40_000
	good := strings.Repeat("a,4\n", n)
	for _, bad := range [][2]string{{"a,0\n", "a,z\n"}, {"a,z\n", "a,0\n"}} {
		input := "k,x\n" + good + bad[0] + good + bad[1] + good
		out, message, _ := runLine("div 8 x --in -", input)
		if out != "k,x,result\n"+strings.Repeat("a,4,2\n", n) || !strings.Contains(message, fmt.Sprint("line ", n+2)) {
			t.Errorf("%q: %d bytes were written before %s", bad, len(out), message)
		}
		fails(t, "total 8/x --in -", input, 1, fmt.Sprint("line ", n+2))
	}
}

func TestTotalOfManyBlocksIsFound(t *testing.T) {
	input := "Name,Qty,Value\n" + strings.Repeat("a,1,0.37\n", 50_001) + ",,18500.37\n"
	fails(t, "sum Value --in -", input, 1, "line 50003", "sum of rows above")
	warns(t, "sum Value --in - --totals skip", input, "18500.37\n", "line 50003")
}

// Keys of every length differ in one byte, at every place.
func TestKeysAreToldApart(t *testing.T) {
	var keys []string
	for n := range 20 {
		keys = append(keys, strings.Repeat("a", n))
		for at := range n {
			keys = append(keys, strings.Repeat("a", at)+"b"+strings.Repeat("a", n-at-1))
		}
	}
	slices.Sort(keys)
	rows := strings.Join(keys, ",1\n") + ",1\n"
	succeeds(t, "sum x --by k --in - --totals keep", "k,x\n"+rows+rows, "k,total\n"+strings.ReplaceAll(rows, "1", "2"))
}
