package wide

import (
	"flag"
	"math/big"
	"slices"
	"testing"
	"unsafe"

	"github.com/widemath/widemath/internal/check/methods"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/kernel"
)

var rounds = flag.Int("rounds", 1500, "inputs for each seeded test")

func TestArithmetic(t *testing.T) {
	for b := range isa.Each {
		t.Run(b.String(), func(t *testing.T) {
			testArithmetic[Uint128](t)
			testArithmetic[Int128](t)
			testArithmetic[Uint256](t)
			testArithmetic[Int256](t)
		})
	}
}

func testArithmetic[T wideType[T]](t *testing.T) {
	typ, src := typeOf[T](), oracle.NewSource(1+uint64(isa.Current()))
	for i := range *rounds {
		a, b, d := src.MulDiv(typ)
		switch i % 5 {
		case 1:
			a, b, d = src.LongDivision(typ)
		case 2:
			a, b, d = src.MulDiv(oracle.Type{Bits: typ.Bits / 2, Signed: typ.Signed})
		case 3: // a product beside a square, or beside the square of a tie
			b = typ.Wrap(src.Near(a))
		case 4:
			a = src.Square(typ)
		}
		checkRounded[T](t, a, b, d, kernel.Rounding(i%9))
		checkPlain[T](t, a, b, d, uint(src.N(typ.Bits+3)>>src.N(7)))
	}
}

func checkRounded[T wideType[T]](t testing.TB, a, b, c *big.Int, r kernel.Rounding) {
	typ, x, y, d := typeOf[T](), from[T](a), from[T](b), from[T](c)
	expect[T](t, typ.MulDiv(a, b, c, r), "MulDiv", a, b, c, r)(x.MulDiv(y, d, r))
	expect[T](t, typ.Quo(a, c, r), "Div", a, c, r)(x.Div(d, r))
	expect[T](t, typ.Sqrt(a, oracle.Int(1), r), "Sqrt", a, r)(x.Sqrt(r))
	expect[T](t, typ.Sqrt(oracle.Mul(a, b), oracle.Int(1), r), "MulSqrt", a, b, r)(x.MulSqrt(y, r))

	wantQ, wantRem := typ.QuoRem(oracle.Mul(a, b), c)
	q, rem, err := x.MulDivRem(y, d)
	expect[T](t, wantQ, "MulDivRem", a, b, c)(q, err)
	expect[T](t, wantRem, "MulDivRem", a, b, c)(rem, err)
	wantQ, wantRem = typ.QuoRem(a, c)
	q, rem, err = x.QuoRem(d)
	expect[T](t, wantQ, "QuoRem", a, c)(q, err)
	expect[T](t, wantRem, "QuoRem", a, c)(rem, err)

	expect[T](t, oracle.Rem(a, c), "Rem", a, c)(x.Rem(d))
	if !typ.Signed {
		modular := any(x).(methods.Modular[T])
		expect[T](t, oracle.Rem(oracle.Add(a, b), c), "AddMod", a, b, c)(modular.AddMod(y, d))
		expect[T](t, oracle.Rem(oracle.Mul(a, b), c), "MulMod", a, b, c)(modular.MulMod(y, d))
	}
}

func checkPlain[T wideType[T]](t testing.TB, a, b, c *big.Int, n uint) {
	typ, x, y, count := typeOf[T](), from[T](a), from[T](b), oracle.Int(int64(n))
	is := func(want *big.Int, call string, got T) {
		expect[T](t, oracle.Result{Value: want}, call, a, b, count)(got, nil)
	}
	for _, op := range []struct {
		name                 string
		want                 *big.Int
		checked              func(T) (T, error)
		wrapping, saturating func(T) T
	}{
		{"Add", oracle.Add(a, b), x.Add, x.WrappingAdd, x.SaturatingAdd},
		{"Sub", oracle.Sub(a, b), x.Sub, x.WrappingSub, x.SaturatingSub},
		{"Mul", oracle.Mul(a, b), x.Mul, x.WrappingMul, x.SaturatingMul},
	} {
		expect[T](t, typ.Fit(op.want), op.name, a, b)(op.checked(y))
		is(typ.Wrap(op.want), "Wrapping"+op.name, op.wrapping(y))
		is(typ.Clamp(op.want), "Saturating"+op.name, op.saturating(y))
	}
	expect[T](t, typ.Fit(oracle.Neg(c)), "Neg", c)(from[T](c).Neg())
	expect[T](t, typ.Fit(new(big.Int).Abs(c)), "Abs", c)(from[T](c).Abs())
	expect[T](t, typ.Fit(oracle.Pow(b, int(n%9))), "Pow", b, count)(y.Pow(uint64(n % 9)))
	expect[T](t, typ.Fit(new(big.Int).Lsh(a, n)), "Lsh", a, count)(x.Lsh(n))
	is(typ.Wrap(new(big.Int).Lsh(a, n)), "WrappingLsh", x.WrappingLsh(n))
	is(new(big.Int).Rsh(a, n), "Rsh", x.Rsh(n))
	is(slices.MinFunc([]*big.Int{a, b}, (*big.Int).Cmp), "Min", x.Min(y))
	is(slices.MaxFunc([]*big.Int{a, b}, (*big.Int).Cmp), "Max", x.Max(y))
	is(new(big.Int).And(a, b), "And", x.And(y))
	is(new(big.Int).Or(a, b), "Or", x.Or(y))
	is(new(big.Int).Xor(a, b), "Xor", x.Xor(y))
	is(typ.Wrap(new(big.Int).Not(a)), "Not", x.Not())
	if x.Cmp(y) != a.Cmp(b) || x.Less(y) != (a.Cmp(b) < 0) || x.Sign() != a.Sign() || x.IsZero() != (a.Sign() == 0) || x.BitLen() != a.BitLen() || x.Big().Cmp(a) != 0 {
		t.Fatalf("%T: Cmp, Less, Sign, IsZero, BitLen or Big is wrong for %v and %v", x, a, b)
	}

	var product *big.Int
	switch x := any(x).(type) {
	case Uint128:
		product = value(x.MulWide(from[Uint128](b)))
	case Int128:
		product = value(x.MulWide(from[Int128](b)))
	case Uint256:
		hi, lo := x.MulWide(from[Uint256](b))
		product = oracle.Add(oracle.Mul(value(hi), oracle.Pow2(256)), value(lo))
	case Int256:
		hi, lo := x.MulWide(from[Int256](b))
		product = oracle.Add(oracle.Mul(value(hi), oracle.Pow2(256)), value(lo))
	}
	if product.Cmp(oracle.Mul(a, b)) != 0 {
		t.Fatalf("%T MulWide(%v, %v) = %v", x, a, b, product)
	}
}

func TestLimits(t *testing.T) {
	testLimits[Uint128](t)
	testLimits[Int128](t)
	testLimits[Uint256](t)
	testLimits[Int256](t)
}

func testLimits[T wideType[T]](t *testing.T) {
	typ := typeOf[T]()
	var edges []*big.Int
	for _, k := range []int64{-2, -1, 0, 1, 2} {
		edges = append(edges, typ.Wrap(oracle.Int(k)), typ.Wrap(oracle.Add(oracle.Pow2(typ.Bits-1), oracle.Int(k))))
	}
	for _, a := range edges {
		for _, b := range edges {
			for _, d := range edges {
				for _, r := range []kernel.Rounding{kernel.Exact, kernel.Floor, kernel.Away} {
					checkRounded[T](t, a, b, d, r)
				}
			}
			checkPlain[T](t, a, b, b, 1)
		}
		for _, n := range []uint64{1<<64 - 1, 1 << 63} {
			want := oracle.Fail(kernel.ErrOverflow)
			if a.BitLen() <= 1 {
				want = typ.Fit(oracle.Pow(a, 2+int(n%2)))
			}
			expect[T](t, want, "Pow", a, oracle.Word(n))(from[T](a).Pow(n))
		}
		expect[T](t, typ.Fit(new(big.Int).Rsh(a, 999)), "Rsh", a)(from[T](a).Rsh(^uint(0)), nil)
		expect[T](t, typ.Fit(new(big.Int).Lsh(a, 999)), "Lsh", a)(from[T](a).Lsh(^uint(0)))
	}
	two := typ.Wrap(oracle.Int(-2))
	expect[T](t, typ.Fit(oracle.Pow(two, typ.Bits-1)), "Pow", two)(from[T](two).Pow(uint64(typ.Bits - 1)))
}

func TestReciprocal(t *testing.T) {
	src := oracle.NewSource(2)
	for range 20 * *rounds {
		d := src.Value(oracle.U128)
		d.SetBit(d, 127, 1)
		want := new(big.Int).Quo(oracle.Sub(oracle.Pow2(192), oracle.Int(1)), d)
		if got := reciprocal(from[Uint128](d)); got != oracle.ToWord[uint64](want) {
			t.Fatalf("reciprocal(%v) = %d", d, got)
		}
	}
}

func TestLayout(t *testing.T) {
	small, large := Int128From64(-2), Int256From64(-2)
	if *(*[2]int64)(unsafe.Pointer(&small)) != [2]int64{-2, -1} || *(*[4]int64)(unsafe.Pointer(&large)) != [4]int64{-2, -1, -1, -1} {
		t.Error("words are not least significant first")
	}
}

func TestNoAllocation(t *testing.T) {
	for range isa.Each {
		testNoAllocation(t, ParseUint128)
		testNoAllocation(t, ParseInt128)
		testNoAllocation(t, ParseUint256)
		testNoAllocation(t, ParseInt256)
	}
}

func testNoAllocation[T wideType[T]](t *testing.T, parse func(string) (T, error)) {
	x, small := from[T](oracle.Sub(typeOf[T]().Max(), oracle.Int(9))), from[T](oracle.Int(-1<<40))
	text := x.String()
	if n := testing.AllocsPerRun(3, func() {
		for _, y := range [3]T{x, small} {
			x.Add(y)
			x.Mul(y)
			x.QuoRem(y)
			x.Rem(y)
			x.MulDiv(x, y, kernel.HalfEven)
			x.MulSqrt(y, kernel.Exact)
			y.Sqrt(kernel.Ceil)
			y.Pow(3)
			x.Div(y, kernel.Ceil)
			y.Float64()
			Convert[int64](y)
			Pow10[T](30)
			var buf [40]byte
			PutBytes(buf[:], y)
			FromBytes[T](buf[:])
		}
		parse(text)
	}); n != 0 {
		t.Errorf("%T: %v allocations", x, n)
	}
}

func FuzzArithmetic(f *testing.F) {
	f.Add([]byte{0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xfe}, []byte{1, 0, 0, 0, 0, 0, 0, 0, 0}, []byte{3}, uint8(7))
	f.Fuzz(func(t *testing.T, a, b, d []byte, n uint8) {
		for range isa.Each {
			fuzzArithmetic[Uint128](t, a, b, d, n)
			fuzzArithmetic[Int128](t, a, b, d, n)
			fuzzArithmetic[Uint256](t, a, b, d, n)
			fuzzArithmetic[Int256](t, a, b, d, n)
		}
	})
}

func fuzzArithmetic[T wideType[T]](t *testing.T, a, b, d []byte, n uint8) {
	read := func(b []byte) *big.Int { return typeOf[T]().Wrap(new(big.Int).SetBytes(b)) }
	checkRounded[T](t, read(a), read(b), read(d), kernel.Rounding(n%8))
	checkPlain[T](t, read(a), read(b), read(d), uint(n))
}
