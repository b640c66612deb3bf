package column_test

import (
	"fmt"
	"math/big"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/internal/check/jobs"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tally"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func ints(units ...int64) column.Column { return column.Of(units, 0) }

// texts returns each row of a column, or its error.
func texts(c column.Column) string {
	var rows []string
	for i := range c.Len() {
		if x, err := c.At(i); err == column.ErrNull {
			rows = append(rows, "null")
		} else {
			rows = append(rows, must(x, err).String())
		}
	}
	return strings.Join(rows, " ")
}

func TestKnownAnswers(t *testing.T) {
	type in = []column.Column
	for _, tc := range []struct {
		text  string
		in    in
		scale int
		want  string
	}{
		// Each of these needs the last bit of some bound.
		{"a * b", in{ints(2), constant("10.000000000000000000")}, 0, "20"},
		{`round(a/c,0,"ceil") * round(b/c,0,"ceil")`, in{ints(1<<32 - 1), ints(1<<33 - 1), ints(2)}, 0, "9223372036854775808"},
		{`round(a*b*b/1e24,0,"half-even") * c`, in{ints(1, 1<<47), ints(1e12, 1e12), ints(1<<19-1, 1<<19-1)}, 0, "524287 73786835557349851136"},

		{"if(b != 0, a/b, 0)", in{column.Of([]int64{7, 7}, 2), ints(0, 7)}, 2, "0.00 0.01"},
		{"if(coalesce(b,0) > 0, a/b, -1)", in{ints(1, 2, 3), ints(2, 0, 9).WithValid([]byte{0b011}, 0)}, 1, "0.5 -1.0 -1.0"},
		{"where(a > 1, 6 / (a - 1))", in{ints(1, 3)}, 0, "null 3"},
		{"100 < a < 150", in{ints(100, 101, 149, 150)}, 0, "0 1 1 0"},
		{"mod(a, b)", in{ints(7, -7, 7, -7), ints(3, 3, -3, -3)}, 0, "1 -1 1 -1"},
		{`round(a, -3, "half-up")`, in{ints(1499, 1500, -1500)}, 0, "1000 2000 -2000"},
		{"-2.5 * a * sqrt(b)", in{ints(1, 3, 1000), ints(1, 1, 2)}, 0, "-2 -8 -3536"},
	} {
		f, n := must(column.Compile(tc.text, names[:len(tc.in)]...)), tc.in[0].Len()
		for backend := range isa.Each {
			dst := viewOf(make([]wide.Int256, n), tc.scale).WithValid(make([]byte, 1), 0)
			if err := f.Eval(dst, even, tc.in...); err != nil || texts(dst) != tc.want {
				t.Errorf("%s on %v: got %s, %v, want %s", tc.text, backend, texts(dst), err, tc.want)
			}
		}
	}
}

func TestAFailedRoundIsNoZeroDivisor(t *testing.T) {
	f := must(column.Compile(`1/(round(a/2,0,"exact")*b)`, "a", "b"))
	checkError(t, "a = 1", f.Eval(ints(0), even, ints(1), ints(0)), kernel.ErrInexact, "element 0")
	checkError(t, "a = 2", f.Eval(ints(0), even, ints(2), ints(0)), kernel.ErrDivideByZero, "element 0")
}

// Eight rows take the total to its limit, and the short ones after them must see that.
func TestSumByReachesTheLimitInSteps(t *testing.T) {
	const long, n = 8, 400
	x, c := slices.Repeat([]wide.Int128{{Lo: 1}}, n), make([]int64, n)
	copy(x, slices.Repeat([]wide.Int128{{Hi: 1 << 62}}, long))
	c[long-1] = 1
	for backend := range isa.Each {
		totals := make([]wide.Int256, 1)
		err := must(column.Compile("a*a-c", "a", "c")).SumBy(totals, make([]uint32, n), 0, even, column.Of(x, 0), ints(c...))
		if err := checkStop(err, long, kernel.ErrOverflow); err != nil || totals[0].Big().Cmp(oracle.I256.Max()) != 0 {
			t.Errorf("%v: %v, with the total %v", backend, err, totals[0])
		}
	}
}

// Each job agrees with math/big, and leaves next to no row to a second pass and none to math/big.
func TestJobsStayInTheirBlocks(t *testing.T) {
	n := 1100
	if testing.Short() {
		n = 70
	}
	for _, j := range slices.Concat(jobs.Everyday(), jobs.Risk()) {
		units := j.Draw(n)
		f, want := must(column.Compile(j.Formula, j.Names()...)), j.Answers(units)
		for backend := range isa.Each {
			got := make([]wide.Int128, n)
			counts := tally.Of(func() { must(0, f.Eval(column.Of(got, j.To), j.Mode, j.Columns(units)...)) })
			if !slices.Equal(got, want) || counts[tally.Again] > n/100 || counts[tally.Alone] > 0 {
				t.Errorf("%s on %v: right is %v, with the counts %v", j.Name, backend, slices.Equal(got, want), counts)
			}
		}
	}
}

// In a branch that is not taken, half the rows fail in some way and a few are outliers.
func TestUntakenBranchesCostNoSlowPath(t *testing.T) {
	const n = 600
	x, y := make([]wide.Int256, n), make([]int64, n)
	for i := range n {
		x[i], y[i] = wide.Int256From64(int64(6*i+i%2)), int64(1-i%2)
	}
	x[77].W3 = 1 << 60
	for _, branch := range []string{"a / b", `round(a / 2, 0, "exact")`, `round(sqrt(b - 1), 0, "floor")`, "mod(a, b)"} {
		f := must(column.Compile("if(b, "+branch+", 7)", "a", "b"))
		for backend := range isa.Each {
			counts := tally.Of(func() { must(f.Sum(0, even, column.OfWide(x, 0), ints(y...))) })
			if counts[tally.Again]+counts[tally.Alone] > 0 {
				t.Errorf("%s on %v has the counts %v", branch, backend, counts)
			}
		}
	}
}

// Products of uint256 stay in their blocks up to the limit of limbs, and are right beyond it.
func TestEveryWidth(t *testing.T) {
	src := oracle.NewSource(6)
	samples := make([]sample, len(names))
	for k := range samples {
		units := make([]*big.Int, 40)
		for i := range units {
			units[i] = src.Bits(255)
		}
		samples[k] = sampleOf(units, 0)
	}
	over, under := a, &tree{op: "number", text: "1e30"}
	for factors := 2; factors <= 9; factors++ {
		over, under = join(over, "*", input(factors%4)), join(under, "*", input(src.N(4)))
		tr := newTrial(join(join(over, "+", b), "/", join(under, "-", c)), samples, 0, src.Mode())
		if err := tr.check(src); err != nil {
			t.Fatalf("%d factors: %v", factors, err)
		}
		counts := tally.Of(func() { must(tr.Sum(0, even, tr.in...)) })
		if (counts[tally.Alone] > 0) != (factors > 7) {
			t.Errorf("%d factors have the counts %v", factors, counts)
		}
	}
}

// Such powers of ten are counted in the plan, and cancel only in part.
func TestVeryLongPowersOfTen(t *testing.T) {
	power := func(text string, n int) *tree {
		x := &tree{op: "number", text: text}
		for range n - 1 {
			x = join(x, "*", &tree{op: "number", text: text})
		}
		return x
	}
	src := oracle.NewSource(7)
	s := sampleOf([]*big.Int{oracle.Int(7), oracle.Int(-12345)}, 2)
	for range 40 {
		n := 1 + src.N(30)
		tiny := join(join(a, "*", power("3e-97", n)), []string{"+", "-", "min"}[src.N(3)], join(b, "/", power("2e96", n)))
		formula := join(tiny, "*", power("1e96", n))
		if err := newTrial(formula, []sample{s, s, s, s}, 38, src.Mode()).check(src); err != nil {
			t.Fatal(err)
		}
	}
}

func TestLongPlansHaveBoundedMemory(t *testing.T) {
	if testing.Short() {
		t.Skip("the plans are long")
	}
	defer debug.SetGCPercent(debug.SetGCPercent(100)) // whatever GOGC says, as garbage counts too
	var distinct strings.Builder
	for k := range 1100 {
		fmt.Fprint(&distinct, "+b*", k+2)
	}
	power := "a" + strings.Repeat("*a", 4095)
	for sum, want := range map[string]string{strings.Repeat("+b", 4095): "12285", distinct.String(): "1819950"} {
		f := must(column.Compile(power+sum, "a", "b"))
		var before, after runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&before)
		got, err := f.Sum(0, even, column.Of([]int64{1}, 38), ints(3))
		runtime.ReadMemStats(&after)
		if grown := int64(after.HeapSys-before.HeapSys) >> 20; err != nil || got.String() != want || grown > 64 {
			t.Errorf("got %v, %v, as the heap grew by %d MiB", got, err, grown)
		}
		checkError(t, "a scale of 255", f.Eval(ints(0), even, column.Of([]int64{1}, 255), ints(3)), kernel.ErrDomain, "255")
	}
}

// A kernel takes these whole, garbage and all, until some row stops it.
func TestOneMulDivWithNulls(t *testing.T) {
	src := oracle.NewSource(8)
	for range 2 + rounds()/20 {
		n := src.N(2500)
		samples := make([]sample, len(names))
		for k := range samples {
			units, valid := make([]*big.Int, n), drawNulls(src, n)
			for i := range units {
				units[i] = src.Bits(20)
				if valid != nil && !valid[i] && src.N(400) == 0 {
					units[i] = oracle.Int(0)
				}
			}
			samples[k] = sampleOf(units, 0).withNulls(src, valid)
		}
		tr := newTrial(join(join(a, "*", b), "/", c), samples, 0, even)
		if err := checkEval[int64](src, tr, tr.expected(oracle.I64)); err != nil {
			t.Fatal(err)
		}
	}
}

// Among quotients that fit 128 bits, a few are just too long, and some divide exactly.
func TestQuotientsOfManyLongFactors(t *testing.T) {
	src := oracle.NewSource(9)
	samples := make([]sample, len(names))
	for k := range samples {
		units := make([]*big.Int, 100)
		for i := range units {
			units[i] = src.Bits(100)
			if k == 3 && i%40 == 7 {
				units[i] = src.Bits(72 + i/40)
			}
			if k == 1 && i%2 == 0 {
				units[i] = oracle.Neg(units[i])
			}
		}
		samples[k] = sampleOf(units, 0)
	}
	check := func(formula *tree, samples []sample) {
		for _, r := range []kernel.Rounding{kernel.Exact, kernel.Floor, even} {
			if err := newTrial(formula, samples, 0, r).check(src); err != nil {
				t.Error(err)
			}
		}
	}
	over := join(join(a, "*", b), "*", c)
	check(join(over, "/", join(c, "*", d)), samples)
	check(join(over, "/", join(a, "*", c)), samples)
	check(join(join(over, "*", a), "/", join(join(c, "*", d), "*", b)), samples)

	// No two factors of 64 bits can be multiplied beforehand.
	word := sampleOf(slices.Repeat([]*big.Int{oracle.Add(oracle.Pow2(63), oracle.Int(5))}, 100), 0)
	check(join(join(join(over, "*", a), "*", b), "/", join(d, "*", d)), []sample{word, word, word, sampleOf(slices.Repeat([]*big.Int{src.Bits(110)}, 100), 0)})
	check(join(over, "/", join(join(d, "*", d), "*", d)), []sample{word, word, word, word})
}
