package bench

import (
	"fmt"
	"math/big"
	"slices"
	"sync"
	"testing"

	"github.com/quagmt/udecimal"
	"github.com/widemath/widemath"
	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/check/book"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/wide"
	shopspring "github.com/shopspring/decimal"
)

// A book of this many positions takes 40 MB, which is more than the caches hold.
const bookRows = 1_000_000

var (
	plainBook  = sync.OnceValue(func() *book.Book { return book.New(bookRows) })
	plainWorth = sync.OnceValue(func() []wide.Int256 { return plainBook().Totals(even) })
	valuation  = must(column.Compile("qty * price * fx", "qty", "price", "fx"))
)

// perRow times a job on n rows, after one run that warms it. One op is the whole job.
func perRow(b *testing.B, n int, job func()) {
	job()
	b.ReportAllocs()
	for b.Loop() {
		job()
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(n), "ns/row")
}

func agree[T comparable](b *testing.B, got, want []T) {
	for i := range want {
		if got[i] != want[i] {
			b.Fatalf("answer %d is %v, want %v", i, got[i], want[i])
		}
	}
}

func bookColumns(p *book.Book) []column.Column {
	rates := column.Of(p.Rates, book.RateScale)
	return []column.Column{column.Of(p.Qty, book.QtyScale), column.Of(p.Price, book.PriceScale), rates.Take(p.Currency)}
}

func revalueByFormula(b *testing.B, p *book.Book, in []column.Column, want []wide.Int256) {
	totals := make([]wide.Int256, book.Accounts)
	perRow(b, len(p.Qty), func() {
		clear(totals)
		must(0, valuation.SumBy(totals, p.Account, book.ValueScale, even, in...))
	})
	agree(b, totals, want)
}

// BenchmarkRevalue is qty·price·fx, rounded once to cents and totalled by account.
func BenchmarkRevalue(b *testing.B) {
	name := fmt.Sprint("in=plain/n=", bookRows)
	eachBackend(b, name, func(b *testing.B) { revalueByFormula(b, plainBook(), bookColumns(plainBook()), plainWorth()) })
	b.Run(name+"/impl=loop", revalueByLoop)
	b.Run(name+"/impl=udecimal", revalueByUdecimal)
	b.Run(name+"/impl=shopspring", revalueByShopspring)

	longer := sync.OnceValues(tenfoldBook)
	b.Run(fmt.Sprint("in=plain/n=", 10*bookRows, "/impl=", ours), func(b *testing.B) {
		p, want := longer()
		revalueByFormula(b, p, bookColumns(p), want)
	})

	for _, kind := range []string{"nulls", "outliers"} {
		odd := sync.OnceValue(func() oddBook { return newOddBook(kind) })
		eachBackend(b, fmt.Sprint("in=", kind, "/n=", bookRows), func(b *testing.B) {
			revalueByFormula(b, odd().Book, odd().in, odd().want)
		})
	}
}

func tenfoldBook() (*book.Book, []wide.Int256) {
	p, want := *plainBook(), slices.Clone(plainWorth())
	p.Qty, p.Price = slices.Repeat(p.Qty, 10), slices.Repeat(p.Price, 10)
	p.Currency, p.Account = slices.Repeat(p.Currency, 10), slices.Repeat(p.Account, 10)
	for i, total := range want {
		want[i] = must(total.Mul(wide.Int256From64(10)))
	}
	return &p, want
}

// An oddBook has a quantity of 126 bits in one row in a hundred, which makes qty·price too
// wide for any kernel. In the kind "nulls", those rows are null.
type oddBook struct {
	*book.Book
	in   []column.Column
	odd  []int // those rows
	want []wide.Int256
}

func newOddBook(kind string) oddBook {
	p := *plainBook()
	p.Qty = slices.Clone(p.Qty)
	o := oddBook{Book: &p, in: bookColumns(&p), want: slices.Clone(plainWorth())}
	valid := slices.Repeat([]byte{0xff}, bookRows/8)
	src := oracle.NewSource(14)
	for i, account := range p.Account {
		if src.N(100) != 0 {
			continue
		}
		o.odd = append(o.odd, i)
		change := oracle.Neg(p.Value(i, even))
		p.Qty[i] = must(wide.FromBig[wide.Int128](src.Bits(126)))
		valid[i/8] &^= 1 << (i % 8)
		if kind != "nulls" {
			change.Add(change, p.Value(i, even))
		}
		o.want[account] = must(o.want[account].Add(must(wide.FromBig[wide.Int256](change))))
	}
	if kind == "nulls" {
		o.in[0] = o.in[0].WithValid(valid, 0)
	}
	return o
}

// revalueByLoop is what a careful user writes on package wide: every step is checked, and
// only the last rounds.
func revalueByLoop(b *testing.B) {
	p, sums := plainBook(), make([]wide.Int128, book.Accounts)
	divisor := must(wide.Pow10[wide.Int128](book.QtyScale + book.PriceScale + book.RateScale - book.ValueScale))
	perRow(b, bookRows, func() {
		clear(sums)
		for i, qty := range p.Qty {
			local, err := qty.Mul(p.Price[i])
			if err != nil {
				b.Fatal(err)
			}
			value, err := local.MulDiv(p.Rates[p.Currency[i]], divisor, even)
			if err != nil {
				b.Fatal(err)
			}
			sum := &sums[p.Account[i]]
			*sum, err = sum.Add(value)
			if err != nil {
				b.Fatal(err)
			}
		}
	})
	agree(b, mapped(sums, func(x wide.Int128) wide.Int256 { return must(wide.Convert[wide.Int256](x)) }), plainWorth())
}

func mapped[T, U any](s []T, f func(T) U) []U {
	result := make([]U, len(s))
	for i, x := range s {
		result[i] = f(x)
	}
	return result
}

// revalueByPeer converts the book to a library's decimals before the clock starts.
func revalueByPeer[T fmt.Stringer](b *testing.B, from func(units int64, scale int) T, job func(totals, qty, price, rates []T)) {
	convert := func(units []wide.Int128, scale int) []T {
		return mapped(units, func(x wide.Int128) T { return from(int64(x.Lo), scale) })
	}
	p, totals := plainBook(), make([]T, book.Accounts)
	qty, price, rates := convert(p.Qty, book.QtyScale), convert(p.Price, book.PriceScale), convert(p.Rates, book.RateScale)
	perRow(b, bookRows, func() {
		clear(totals)
		job(totals, qty, price, rates)
	})
	agree(b, mapped(totals, func(x T) wide.Int256 {
		return must(fixed.Parse[wide.Int256](x.String(), book.ValueScale, even)).Units()
	}), plainWorth())
}

// udecimal truncates a product to 19 decimals, so it rounds twice. No row here shows it.
func revalueByUdecimal(b *testing.B) {
	p := plainBook()
	from := func(units int64, scale int) udecimal.Decimal { return udecimal.MustFromInt64(units, uint8(scale)) }
	revalueByPeer(b, from, func(totals, qty, price, rates []udecimal.Decimal) {
		for i, account := range p.Account {
			totals[account] = totals[account].Add(qty[i].Mul(price[i]).Mul(rates[p.Currency[i]]).RoundBank(book.ValueScale))
		}
	})
}

func revalueByShopspring(b *testing.B) {
	p := plainBook()
	from := func(units int64, scale int) shopspring.Decimal { return shopspring.New(units, -int32(scale)) }
	revalueByPeer(b, from, func(totals, qty, price, rates []shopspring.Decimal) {
		for i, account := range p.Account {
			totals[account] = totals[account].Add(qty[i].Mul(price[i]).Mul(rates[p.Currency[i]]).RoundBank(book.ValueScale))
		}
	})
}

// BenchmarkTryEval writes a value for each position in 64 bits. In one row in a hundred of
// the failures, the product overflows that, or the quotient has a zero divisor.
func BenchmarkTryEval(b *testing.B) {
	odd := sync.OnceValue(func() oddBook { return newOddBook("outliers") })
	tryEval(b, "product", valuation, odd, func(i int) *big.Int { return plainBook().Value(i, even) })

	zeros := sync.OnceValue(func() oddBook {
		p := *plainBook()
		p.Price = slices.Clone(p.Price)
		for _, i := range odd().odd {
			p.Price[i] = wide.Int128{}
		}
		return oddBook{in: bookColumns(&p), odd: odd().odd}
	})
	divisor := oracle.Pow10(book.QtyScale + book.RateScale - book.PriceScale - book.ValueScale)
	tryEval(b, "quotient", must(column.Compile("qty * fx / price", "qty", "price", "fx")), zeros, func(i int) *big.Int {
		p := plainBook()
		return oracle.I128.MulDiv(p.Qty[i].Big(), p.Rates[p.Currency[i]].Big(), oracle.Mul(p.Price[i].Big(), divisor), even).Value
	})
}

func tryEval(b *testing.B, job string, f *column.Formula, failures func() oddBook, value func(row int) *big.Int) {
	values := sync.OnceValue(func() (all []int64) {
		for i := range bookRows {
			all = append(all, value(i).Int64())
		}
		return all
	})
	for _, kind := range []string{"plain", "failures"} {
		eachBackend(b, fmt.Sprint("job=", job, "/in=", kind, "/n=", bookRows), func(b *testing.B) {
			o, want := oddBook{in: bookColumns(plainBook())}, slices.Clone(values())
			if kind == "failures" {
				o = failures()
			}
			for _, i := range o.odd {
				want[i] = 0
			}
			got, failed := make([]int64, bookRows), 0
			dst := column.Of(got, book.ValueScale).WithValid(make([]byte, bookRows/8), 0)
			perRow(b, bookRows, func() { failed = must(f.TryEval(dst, even, o.in...)) })
			agree(b, got, want)
			agree(b, []int{failed}, []int{len(o.odd)})
		})
	}
}

// BenchmarkOneMulDiv shows what a formula adds to the one kernel call that it comes to.
func BenchmarkOneMulDiv(b *testing.B) {
	notional := must(column.Compile("size * price", "size", "price"))
	for _, n := range []int{1024, 64 << 10} {
		src := oracle.NewSource(14)
		size, price, got, want := make([]int64, n), make([]int64, n), make([]int64, n), make([]int64, n)
		for i := range n {
			size[i], price[i] = int64(bitsOf(src, 44))-1<<43, int64(bitsOf(src, 36))
			want[i] = oracle.I64.MulDiv(big.NewInt(size[i]), big.NewInt(price[i]), big.NewInt(1e9), even).Value.Int64()
		}
		eachBackend(b, fmt.Sprint("n=", n, "/call=formula"), func(b *testing.B) {
			clear(got)
			perRow(b, n, func() { must(0, notional.Eval(column.Of(got, 6), even, column.Of(size, 9), column.Of(price, 6))) })
			agree(b, got, want)
		})
		// One size in a hundred is null.
		valid, wantValid := slices.Repeat([]byte{0xff}, n/8), slices.Clone(want)
		for i := range n {
			if src.N(100) == 0 {
				valid[i/8] &^= 1 << (i % 8)
				wantValid[i] = 0
			}
		}
		eachBackend(b, fmt.Sprint("n=", n, "/call=nulls"), func(b *testing.B) {
			dst := column.Of(got, 6).WithValid(make([]byte, n/8), 0)
			perRow(b, n, func() { must(0, notional.Eval(dst, even, column.Of(size, 9).WithValid(valid, 0), column.Of(price, 6))) })
			agree(b, got, wantValid)
		})
		eachBackend(b, fmt.Sprint("n=", n, "/call=kernel"), func(b *testing.B) {
			clear(got)
			perRow(b, n, func() { must(0, widemath.MulDiv(got, size, price, 1e9, even)) })
			agree(b, got, want)
		})
	}
}
