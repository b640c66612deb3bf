package cli

import (
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/kernel"
)

func TestCalculator(t *testing.T) {
	most := oracle.U256.Max().String()
	for line, want := range map[string]string{
		"sqrt 2 --scale 18":                        "1.414213562373095049",
		"muldiv -6 1 3 --round ceil":               "-2",
		"--round=floor muldiv -.5 1 1":             "-1",
		"div 1 4":                                  "0.25",
		"div 6 2":                                  "3",
		"div 1 1024":                               "0.0009765625",
		"mul 1.50 2":                               "3.00",
		"mul 4.5e+08 -- -1e-2":                     "-4500000.00",
		"mul 1,234.5 0,5":                          "617.25",
		"mul 1.234 1 --decimal comma":              "1234",
		"sqrt 0.25":                                "0.5",
		"round 2.5 --scale 0":                      "2",
		"round -0.001 -scale 2":                    "0.00",
		"round 1e-50 --round ceil":                 "1",
		"sum 1.50":                                 "1.50",
		"dot -1.5 1.5 --scale 1":                   "-2.2",
		"mul 1e-20 5.000000000000000000000e-10":    "0.00000000000000000000000000000500000000",
		fmt.Sprintf("muldiv %s %[1]s %[1]s", most): most,
		"muldiv 1e60 -1e60 3.0e50 --scale 2":       "-" + strings.Repeat("3", 70) + ".33",
		"muldiv 1e-30 1e-30 8e-38 --scale 24":      "0.000000000000000000000012",
	} {
		succeeds(t, line, "", want+"\n")
	}
}

func TestFailures(t *testing.T) {
	for line, part := range map[string]string{
		"div 1 3": "pass --scale", "div 1e60 3": "pass --scale", "sqrt 2": "pass --scale", "mul 1e-20 1e-20": "pass --scale",
		"div 1 0": "division by zero", "muldiv 1e70 1e70 0.0": "division by zero", "sqrt -1": "negative",
		"mul 1e70 1e70": "256 bits", "sum 1e80": "256 bits", "mul 1e-39 1": "more than 38 decimals",
		"div 1 3 --scale 2 --round exact": "not exact", "sum x --in /no/such.csv": "such.csv", "verify /no/such.tsv": "such.tsv",
	} {
		fails(t, line, "", 1, part)
	}
	for line, part := range map[string]string{
		"": "no command", "add 1 2": `"add"`, "mul 1": "A B", "mul 1 x": "needs --in", "mul 1 1,234": "--decimal",
		"mul 1 2 --scale 39": "0 to 38", "mul 1 2 --scale": "needs a value", "mul 1 2 --round up": "half-even", "mul 1 2 --fast": "--fast",
		"mul 1 2 --scale 1 --scale 2": "twice", "mul 1 2 --as x": "needs --in", "mul 1 2 --in -": "must be a column",
		"mul a 1,234 --in -": "two ways", "sum a --in - --as x": "no --as", "cpu x": "no operands", "verify --scale 2": "no --scale",
		"sum a --in - --sep ab": "--sep", "sum a --in - --header 0": "--header", "sum a --in - --decimal x": "point or comma",
		"sum a --in - --encoding x": "unknown encoding", "sum a --in - --totals x": "skip or keep", "--version=1": "no value",
	} {
		fails(t, line, "", 2, part)
	}
}

func TestHelpExamplesAreValidCalls(t *testing.T) {
	out, _, _ := runLine("mul --help", "")
	_, examples, _ := strings.Cut(out, "Examples:\n")
	examples, _, _ = strings.Cut(examples, "\n\n")
	t.Chdir(t.TempDir())
	for _, name := range []string{"trades.csv", "fills.csv"} {
		os.WriteFile(name, []byte("price,size,fee,symbol\n1.5,2,3,BTC\n"), 0o666)
	}
	for line := range strings.SplitSeq(examples, "\n") {
		parts := strings.Split(strings.TrimPrefix(line, "  widemath"), "'")
		if len(parts) > 1 {
			parts[1] = strings.ReplaceAll(parts[1], " ", "+") // as a shell would keep it whole
		}
		if _, message, status := runLine(strings.Join(parts, ""), ""); status != 0 {
			t.Errorf("%s: %s", line, message)
		}
	}
	if out, _, status := runLine("--version", ""); status != 0 || !strings.HasPrefix(out, "widemath ") {
		t.Errorf("--version prints %q", out)
	}
}

func TestVerifyAndCPU(t *testing.T) {
	name := filepath.Join(t.TempDir(), "v.tsv")
	rows := "op\ttype\tround\tscale\ta\tb\tc\twant\nadd\tu64\t\t\t1\t2\t\t3\n"
	os.WriteFile(name, []byte(utf16LE("\ufeff"+rows)), 0o666)
	if out, _, status := runLine("verify "+name, ""); status != 0 || strings.Count(out, "1 vectors passed, 0 failed") != len(widemath.Backends()) {
		t.Errorf("verify prints %q", out)
	}
	fails(t, "verify -", rows+"muldiv\ti64\tceil\t\t-6\t1\t3\t-1\n", 1, "-:3: muldiv i64 ceil -6 1 3", "gives -2, want -1")
	if out, _, _ := runLine("cpu", ""); !strings.Contains(out, widemath.Backend()+": ") {
		t.Errorf("cpu prints %q", out)
	}
}

// Each operation is a·b/d, the root of a, or the total of a·b. An operand that it lacks is 1.
const (
	slotA = iota
	slotB
	slotD
	slots
)

var slotsOf = map[string][]int{
	"muldiv": {slotA, slotB, slotD}, "mul": {slotA, slotB}, "div": {slotA, slotD},
	"sqrt": {slotA}, "round": {slotA}, "sum": {slotA}, "dot": {slotA, slotB},
}

// Columns of every size and of mixed scales go through blocks and wide rows alike.
func TestColumnsAgainstOracle(t *testing.T) {
	src, huge := oracle.NewSource(1), oracle.Type{Bits: 256, Signed: true}
	for range isa.Each {
		for round := range 140 {
			command := []string{"muldiv", "mul", "div", "sqrt", "round", "sum", "dot"}[round%7]
			r, to, exact := oracle.Modes[1+src.N(7)], src.N(12), round%3 == 0
			bits, scale, mixed := []int{12, 30, 45, 66}[src.N(4)], src.N(8), src.N(3)
			draw := func() oracle.Decimal {
				x := oracle.Decimal{Units: src.Value(oracle.Type{Bits: bits, Signed: command != "sqrt"}), Scale: scale + src.N(1+mixed)}
				if x.Units.Sign() == 0 {
					x.Units = oracle.Int(4)
				}
				return x
			}
			line, fixedAs := command, [slots]*oracle.Decimal{slotB: {Units: oracle.Int(1)}, slotD: {Units: oracle.Int(1)}}
			for _, slot := range slotsOf[command] {
				if fixedAs[slot] = nil; slot != slotA && src.N(2) == 0 {
					fixedAs[slot] = new(draw())
					line += " " + fixedAs[slot].String()
				} else {
					line += " " + "abd"[slot:slot+1]
				}
			}
			if line += " --in -"; !exact {
				line += fmt.Sprint(" --scale ", to, " --round ", r)
			}
			input, want, total, finest := "a,b,d\n", "a,b,d,result\n", new(big.Rat), 0
			for range []int{40, 40, 40, 521}[round%4] {
				var x [slots]oracle.Decimal
				for slot, constant := range fixedAs {
					if x[slot] = draw(); constant != nil {
						x[slot] = *constant
					}
				}
				value := new(big.Rat).Mul(x[slotA].Rat(), x[slotB].Rat())
				value.Quo(value, x[slotD].Rat())
				compute, natural := func(s int, r kernel.Rounding) oracle.Result { return huge.Round(value, s, r) }, max(x[slotA].Scale+x[slotB].Scale-x[slotD].Scale, 0)
				if command == "sqrt" {
					compute, natural = func(s int, r kernel.Rounding) oracle.Result { return huge.DecimalSqrt(x[slotA], s, r) }, (natural+1)/2
				}
				result, s := compute(to, r), to
				if exact {
					for s = natural; s <= 38; s++ {
						if result = compute(s, kernel.Exact); result.Err == nil {
							break
						}
					}
				}
				if row := fmt.Sprintf("%v,%v,%v", x[0], x[1], x[2]); result.Err == nil {
					input, want = input+row+"\n", want+fmt.Sprintf("%s,%v\n", row, oracle.Decimal{Units: result.Value, Scale: s})
					total, finest = total.Add(total, value), max(finest, natural)
				}
			}
			if command == "sum" || command == "dot" {
				if want = total.FloatString(finest) + "\n"; !exact {
					want = oracle.Decimal{Units: huge.Round(total, to, r).Value, Scale: to}.String() + "\n"
				}
			}
			succeeds(t, line, input, want)
		}
	}
}
