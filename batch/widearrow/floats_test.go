package widearrow

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"

	"github.com/widemath/widemath/batch/widearrow/internal/testfile"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/check/floatmode"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func TestFloatUnits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		f := math.Ldexp(float64(random.Int64()>>(10+random.IntN(53))), random.IntN(300)-90)
		f = math.Copysign(f, random.NormFloat64())
		s := fixed.Scale(random.IntN(39))
		want := new(big.Rat).SetFloat64(f)
		want.Mul(want, new(big.Rat).SetInt(oracle.Pow10(int(s))))
		_, tooLarge := wide.FromBig[wide.Int256](want.Num())
		for mode := range floatmode.Each {
			got, err := floatUnits(f, s)
			if (err == nil) != (want.IsInt() && tooLarge == nil) || err == nil && got.Big().Cmp(want.Num()) != 0 {
				t.Fatalf("%v: %x at scale %d: got %v, %v, want %v", mode, f, s, got, err, want)
			}
		}
	}
}

func TestShortUnits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	taken := 0
	for range 20000 {
		s := fixed.Scale(random.IntN(18))
		n := random.Int64() >> random.IntN(63)
		f := must(strconv.ParseFloat(strconv.FormatInt(n, 10)+"e-"+strconv.Itoa(int(s)), 64))
		f = []float64{f, -f, math.Nextafter(f, 0), math.Nextafter(f, 2*f)}[random.IntN(4)]
		want, _ := new(big.Rat).SetString(strconv.FormatFloat(f, 'e', -1, 64))
		want.Mul(want, new(big.Rat).SetInt(oracle.Pow10(int(s))))
		for mode := range floatmode.Each {
			got, err := shortUnits(f, s)
			if err == nil && big.NewRat(got, 1).Cmp(want) != 0 {
				t.Fatalf("%v: %v at scale %d: got %d", mode, f, s, got)
			}
			if err == nil {
				taken++
			}
		}
	}
	if taken < 5000 {
		t.Errorf("it took only %d", taken)
	}
}

func TestDecimalFloats(t *testing.T) {
	for _, c := range []struct {
		dataType   arrow.DataType
		list, want string // the total, or else a part of the refusal
	}{
		{types.Float64, `[0.1, 0.2, null, -19.99, 3, -0.0]`, "-16.69"},
		{types.Float32, `[19.99, 0.01, 16777216]`, "16777236.00"},
		{types.Float64, `[0.30000000000000004, 1]`, "1.30000000000000004"},
		{types.Float64, `[1e23, 1e-20]`, "1" + strings.Repeat("0", 23) + "." + strings.Repeat("0", 19) + "1"},
		{types.Float64, `[1e60]`, "1" + strings.Repeat("0", 60)},
		{types.Float64, `[1, 1e-39]`, "row 2 (x=1e-39)"},
		{types.Float64, `[1e308]`, "256 bits"},
		{types.Float64, `["NaN"]`, "not a finite number"},
		{types.Float32, `["+Inf"]`, "not a finite number"},
	} {
		totals := must(NewTotals(exactly("x", "")))
		totals.UseDecimalFloats()
		err := totals.Add(testfile.Batch(t, "x", testfile.Array(t, c.dataType, c.list)))
		if _, isNumber := oracle.Read(c.want); !isNumber {
			wantError(t, err, kernel.ErrDomain, c.want)
		} else if got := csvOf(totals); err != nil || got != c.want+"\n" {
			t.Errorf("%s: got %q, %v, want %s", c.list, got, err, c.want)
		}
	}
}

func TestAFailureOnABinaryFloatNamesTheRemedy(t *testing.T) {
	batch := testfile.Batch(t, "single double half",
		testfile.Array(t, types.Float32, `[19.99]`), testfile.Array(t, types.Float64, `[19.99]`), testfile.Array(t, types.Float64, `[0.5]`))
	for formula, blamed := range map[string]bool{"single": true, "double": true, "half/3": false} {
		_, err := total(Query{Formula: formula, Scale: 2}, batch)
		if err == nil || strings.Contains(err.Error(), "--floats decimal") != blamed {
			t.Errorf("%s: got %v", formula, err)
		}
	}
	f := must(Compile("single + double"))
	sum := must(f.WithDecimalFloats().Eval(testfile.Allocator(t), decimal(9, 2), kernel.Exact, batch))
	defer sum.Release()
	if got := cells(sum)[0]; got != "39.98" {
		t.Errorf("got %s", got)
	}
	_, err := f.Eval(testfile.Allocator(t), decimal(9, 2), kernel.Exact, batch)
	wantError(t, err, kernel.ErrDomain, "double=19.99")
}
