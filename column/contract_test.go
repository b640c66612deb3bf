package column_test

import (
	"errors"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/check/book"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

const even = kernel.HalfEven

func checkError(t *testing.T, what string, err, want error, text string) {
	t.Helper()
	if !errors.Is(err, want) || !strings.Contains(err.Error(), text) {
		t.Errorf("%s: got %v, want %v with %q", what, err, want, text)
	}
}

func TestBadInputsAreRefusedByName(t *testing.T) {
	const n = 9
	f := must(column.Compile("qty * price", "qty", "price"))
	units, rows := slices.Repeat([]int64{1}, n), make([]uint32, n)
	good, oneByte := column.Of(units, 0), []byte{0xff}
	for _, tc := range []struct {
		name string
		in   []column.Column
		want error
		text string
	}{
		{"too few", []column.Column{good}, widemath.ErrLength, `want the 2 inputs ["qty" "price"], and got 1`},
		{"too many", []column.Column{good, good, good}, widemath.ErrLength, "got 3"},
		{"short", []column.Column{good, column.Of(units[1:], 0)}, widemath.ErrLength, `input "price"`},
		{"zero Column", []column.Column{good, {}}, widemath.ErrLength, `input "price"`},
		{"short Take", []column.Column{good, good.Take(rows[1:])}, widemath.ErrLength, `input "price"`},
		{"short bitmap", []column.Column{good.WithValid(oneByte, 0), good}, widemath.ErrLength, `input "qty": slices differ in length: a bitmap of 1 bytes`},
		{"empty bitmap", []column.Column{good.WithValid([]byte{}, 0), good}, widemath.ErrLength, `input "qty"`},
		{"far offset", []column.Column{good.WithValid([]byte{1, 2}, 1<<31-1), good}, widemath.ErrLength, `input "qty"`},
		{"table's bitmap", []column.Column{good, good.WithValid(oneByte, 0).Take(rows).Take(rows)}, widemath.ErrLength, `input "price"`},
		{"constant's bitmap", []column.Column{good, constant("2").WithValid(oneByte, 0)}, widemath.ErrLength, `input "price"`},
		{"negative offset", []column.Column{good, good.WithValid([]byte{1, 2}, -1)}, kernel.ErrDomain, `input "price"`},
		{"table's offset", []column.Column{good, good.WithValid([]byte{1, 2}, -1).Take(rows)}, kernel.ErrDomain, `input "price"`},
		{"scale", []column.Column{column.Of(units, 39), good}, kernel.ErrDomain, `input "qty"`},
		{"index", []column.Column{good, column.Column{}.Take(rows)}, kernel.ErrDomain, `element 0: input "price": argument out of domain: the index 0`},
	} {
		dst, totals := make([]int64, n), make([]wide.Int256, 1)
		checkError(t, tc.name+", Eval", f.Eval(column.Of(dst, 0), even, tc.in...), tc.want, tc.text)
		_, err := f.Sum(0, even, tc.in...)
		checkError(t, tc.name+", Sum", err, tc.want, tc.text)
		checkError(t, tc.name+", SumBy", f.SumBy(totals, rows, 0, even, tc.in...), tc.want, tc.text)
		if slices.Max(dst) != 0 || !totals[0].IsZero() {
			t.Errorf("%s: something was written", tc.name)
		}
	}
}

func TestBadCallsAreRefused(t *testing.T) {
	f := must(column.Compile("x", "x"))
	memory, bits, rows := make([]int64, 20), make([]byte, 3), make([]uint32, 9)
	x, dst := column.Of(memory[:9], 0), column.Of(memory[10:19], 0)
	sumError := func(_ fixed.Decimal[wide.Int256], err error) error { return err }
	for _, tc := range []struct {
		name      string
		err, want error
		text      string
	}{
		{"constant dst", f.Eval(constant("1"), even, x), kernel.ErrDomain, "cannot be written"},
		{"gathered dst", f.Eval(dst.Take(rows), even, x), kernel.ErrDomain, "cannot be written"},
		{"dst's bitmap", f.Eval(dst.WithValid(bits[:1], 0), even, x), widemath.ErrLength, "dst: "},
		{"dst's scale", f.Eval(column.Of(memory[10:19], 39), even, x), kernel.ErrDomain, "dst: "},
		{"mode", f.Eval(dst, 8, x), kernel.ErrDomain, "mode"},
		{"Sum's scale", sumError(f.Sum(39, even, x)), kernel.ErrDomain, "39"},
		{"Sum of constants", sumError(f.Sum(0, even, constant("1"))), widemath.ErrLength, "how many rows"},
		{"groups", f.SumBy(nil, rows[1:], 0, even, x), widemath.ErrLength, "it has 9 rows, not 8"},
		{"no totals", f.SumBy(nil, rows, 0, even, x), kernel.ErrDomain, "element 0: argument out of domain: the group 0"},
		{"zero Formula", new(column.Formula).Eval(dst, even), kernel.ErrDomain, "Compile"},
		{"nil Formula", (*column.Formula)(nil).SumBy(nil, nil, 0, even), kernel.ErrDomain, "Compile"},
		{"shifted dst", f.Eval(column.Of(memory[8:17], 0), even, x), widemath.ErrOverlap, `input "x"`},
		{"dst as a table", f.Eval(x, even, x.Take(rows)), widemath.ErrOverlap, `input "x"`},
		{"shifted bitmap", f.Eval(dst.WithValid(bits, 8), even, x.WithValid(bits, 0)), widemath.ErrOverlap, `input "x"`},
		{"a table's bitmap", f.Eval(dst.WithValid(bits, 0), even, x.WithValid(bits, 0).Take(rows)), widemath.ErrOverlap, `input "x"`},
		{"overlap before mode", f.Eval(column.Of(memory[1:10], 0), 8, x), widemath.ErrOverlap, ""},
	} {
		checkError(t, tc.name, tc.err, tc.want, tc.text)
	}
	if err := f.Eval(column.Of(memory[9:18], 0).WithValid(bits, 9), even, x.WithValid(bits, 0)); err != nil {
		t.Errorf("neighbours were refused: %v", err)
	}
	_, err := column.Compile("x", "x", "x")
	checkError(t, "a name twice", err, kernel.ErrDomain, `"x"`)
}

func TestTryEvalWithNoBitmap(t *testing.T) {
	dst := []int64{7, 7, 7}
	failed, err := must(column.Compile("6 / x", "x")).TryEval(column.Of(dst, 0), even, column.Of([]int64{2, 0, 1}, 0))
	checkError(t, "the cause", err, kernel.ErrDivideByZero, "element 1")
	checkError(t, "the lack", err, column.ErrNull, "no bitmap")
	if failed != 0 || !slices.Equal(dst, []int64{3, 7, 7}) {
		t.Errorf("%d failed, and dst is %v", failed, dst)
	}
}

// A row that is set aside must be read before its block is written.
func TestInPlaceAndResume(t *testing.T) {
	const n, null, outlier, zero = 1500, 3, 600, 700
	f := must(column.Compile("x * x / x + 0 / y", "x", "y"))
	for backend := range isa.Each {
		x, y, valid := make([]wide.Int128, n), slices.Repeat([]int64{1}, n), slices.Repeat([]byte{0xff}, n/8+1)
		for i := range x {
			x[i] = wide.Int128From64(int64(i + 1))
		}
		x[outlier].Hi, y[zero], valid[0] = 1<<50, 0, 0xff&^(1<<null)
		want := slices.Clone(x)
		scaleUp := func(rows []wide.Int128) {
			for i := range rows {
				rows[i] = must(rows[i].Mul(wide.Int128From64(100)))
			}
		}
		run := func(from int) error {
			return f.Eval(column.Of(x[from:], 2).WithValid(valid, from), even, column.Of(x[from:], 0).WithValid(valid, from), column.Of(y[from:], 0))
		}

		scaleUp(want[:zero])
		want[null] = wide.Int128{}
		if err := checkStop(run(0), zero, kernel.ErrDivideByZero); err != nil || !slices.Equal(x, want) {
			t.Fatalf("%v, up to the failure: %v", backend, err)
		}
		y[zero] = 1
		scaleUp(want[zero:])
		if err := run(zero); err != nil || !slices.Equal(x, want) || valid[0]>>null&1 != 0 {
			t.Fatalf("%v, after it: %v", backend, err)
		}
	}
}

// Only a total has to fit, and not the sums on the way to it.
func TestSumAtTheLimit(t *testing.T) {
	f := must(column.Compile("x * 5e76", "x"))
	got, err := f.Sum(0, even, column.Of([]int64{1, 1, 1, -1, -1}, 0))
	if err != nil || got.String() != "5"+strings.Repeat("0", 76) {
		t.Errorf("got %v, %v", got, err)
	}
	_, err = f.Sum(0, even, column.Of([]int64{1, 1}, 0))
	checkError(t, "Sum", err, kernel.ErrOverflow, "total")
}

// The first row, which is 2²⁵⁴, takes a total to within 1,000 of the limit. Rows of 1 then
// pass it, in that call or in the next.
func TestSumByAtTheLimit(t *testing.T) {
	square, most := must(column.Compile("x * x", "x")), wide.Int256{W3: -1 << 63}.Not()
	x := slices.Repeat([]wide.Int128{{Lo: 1}}, 2000)
	x[0] = wide.Int128{Hi: -1 << 63}
	for _, split := range []int{0, 1} {
		totals := []wide.Int256{must(wide.Int256{W3: 1 << 62}.Sub(wide.Int256From64(1001)))}
		add := func(rows []wide.Int128) error {
			return square.SumBy(totals, make([]uint32, len(rows)), 0, even, column.Of(rows, 0))
		}
		err := errors.Join(add(x[:split]), checkStop(add(x[split:]), 1001-split, kernel.ErrOverflow))
		if err != nil || totals[0] != most {
			t.Errorf("split at %d: %v, with the total %v", split, err, totals[0])
		}
	}
}

func TestNamedTypesAndUnsignedConstants(t *testing.T) {
	type cents int64
	most := must(fixed.New(wide.Uint256{}.Not(), 0))
	dst := make([]cents, 1)
	err := must(column.Compile("(k + x) - k", "x", "k")).Eval(column.Of(dst, 2), kernel.Exact, column.Of([]cents{-5}, 2), column.Constant(most))
	if err != nil || dst[0] != -5 {
		t.Errorf("got %v, %v", dst, err)
	}
}

// More scales are in use than a Formula keeps plans for.
func TestConcurrentUseAtManyScales(t *testing.T) {
	f := must(column.Compile("x * y + y", "x", "y"))
	ones := slices.Repeat([]int64{1}, 100)
	var group sync.WaitGroup
	for y := range fixed.Scale(4) {
		group.Go(func() {
			for x := range fixed.Scale(30) {
				want := must(must(wide.Pow10[wide.Int256](int(x) + 2)).Add(wide.Int256From64(100)))
				got, err := f.Sum(x+y, kernel.Exact, column.Of(ones, x), column.Of(ones, y))
				if err != nil || got.Units() != want {
					t.Errorf("scales %d and %d: got %v, %v", x, y, got, err)
				}
			}
		})
	}
	group.Wait()
}

func TestWarmCallsAllocateNothing(t *testing.T) {
	if raceDetector {
		t.Skip("sync.Pool drops items at random under the race detector")
	}
	const n = 2000
	p, valid := book.New(n), slices.Repeat([]byte{0b1110_1111}, n/8)
	for i := 4; i < n; i += 8 {
		p.Price[i], p.Account[i] = wide.Int128{}, 1<<30 // under the nulls
	}
	narrow, long, written := make([]int64, n), make([]wide.Int128, n), make([]byte, n/8)
	totals := make([]wide.Int256, book.Accounts)
	for _, text := range []string{"qty * price * fx", "qty * fx / price", "max(abs(qty), k) * (1 - fx) + round(qty / 3, 2, \"floor\") * (price > k)"} {
		f := must(column.Compile(text, "qty", "price", "fx", "k"))
		for backend := range isa.Each {
			var err error
			allocations := testing.AllocsPerRun(3, func() {
				qty, price := column.Of(p.Qty, book.QtyScale), column.Of(p.Price, book.PriceScale).WithValid(valid, 0)
				fx, k := column.Of(p.Rates, book.RateScale).Take(p.Currency), column.Constant(fixed.MustParse[int64]("2.5"))
				_, sumErr := f.Sum(18, even, qty, price, fx, k)
				_, tryErr := f.TryEval(column.Of(long, 12).WithValid(written, 0), kernel.Floor, qty, price, fx, k)
				err = errors.Join(sumErr, tryErr,
					f.Eval(column.Of(narrow, 2).WithValid(written, 0), even, qty, price, fx, k),
					f.SumBy(totals, p.Account, 2, even, qty, price, fx, k))
			})
			if allocations != 0 || err != nil {
				t.Errorf("%s on %v: %v allocations, %v", text, backend, allocations, err)
			}
		}
	}
}
