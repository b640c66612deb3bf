package fixed

import (
	"errors"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/widemath/widemath/internal/check/floatmode"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// The oracle's series are slow, so these tests take a part of -rounds.
func slowRounds(part int) int {
	if testing.Short() {
		part *= 5
	}
	return *rounds/part + 1
}

func checkPower[T Integer](t *testing.T, x, y oracle.Decimal, to int, r kernel.Rounding) {
	t.Helper()
	if typ := typeOf[T](); typ.Holds(x.Units) && typ.Holds(y.Units) {
		want := typ.Power(x, y.Rat(), to, r)
		expect[T](t, want, to, "PowDecimal", x, y, r)(from[T](x).PowDecimal(from[T](y), Scale(to), r))
	}
}

func checkRoot[T Integer](t *testing.T, x oracle.Decimal, n uint, to int, r kernel.Rounding) {
	t.Helper()
	if typ := typeOf[T](); typ.Holds(x.Units) {
		want := typ.Root(x, uint64(n), to, r)
		expect[T](t, want, to, "Root", x, oracle.Word(uint64(n)), r)(from[T](x).Root(n, Scale(to), r))
	}
}

func TestFractionalPowers(t *testing.T) {
	eachType(t, testFractionalPowers[uint64], testFractionalPowers[int64], testFractionalPowers[wide.Uint128], testFractionalPowers[wide.Int128], testFractionalPowers[wide.Uint256], testFractionalPowers[wide.Int256])
}

func testFractionalPowers[T Integer](t *testing.T) {
	typ, src := typeOf[T](), oracle.NewSource(3)
	for i := range slowRounds(50) {
		x, y, to, r := src.Decimal(typ), src.Decimal(typ), src.Scale(), src.Mode()
		if i%4 != 0 { // a power that is often in range
			y.Units = typ.Wrap(src.Value(oracle.Type{Bits: oracle.Pow10(y.Scale).BitLen() + 2, Signed: typ.Signed}))
		}
		if i%4 == 1 { // a base near 1, and a power as large as that is near
			nearness := src.N(x.Scale + 1)
			x.Units = oracle.Add(oracle.Pow10(x.Scale), src.Near(oracle.Pow10(x.Scale-nearness)))
			y.Units = oracle.Mul(y.Units, oracle.Pow10(nearness))
		}
		checkPower[T](t, x, y, to, r)
		checkRoot[T](t, x, uint(src.N(600)>>src.N(9)), to, r)
		checkLogs[T](t, x, to, r)
	}
}

// Expected values here come from whole powers of rationals, and not from a series.
func TestExactPowersAndTies(t *testing.T) {
	for mode := range floatmode.Each { // an exact square root starts from a float
		testExactPowersAndTies(t, oracle.NewSource(uint64(mode)), *rounds/4)
	}
}

func testExactPowersAndTies(t *testing.T, src oracle.Source, draws int) {
	typ, exact, ties := oracle.I256, 0, 0
	for range draws {
		q := []int{1, 2, 4, 5, 8, 10, 16, 20, 25, 3, 7, 12, 125}[src.N(13)]
		x, y, to := src.ExactPower(q, src.N(3) == 0)
		if !typ.Holds(x.Units) {
			continue
		}
		root := oracle.Decimal{Units: floorRoot(oracle.Mul(x.Units, oracle.Pow10(3*q)), oracle.Pow10(x.Scale), q), Scale: 3}
		p := int(new(big.Rat).Mul(y, big.NewRat(int64(q), 1)).Num().Int64())
		results := map[kernel.Rounding]string{}
		for _, r := range oracle.Modes {
			if 10_000%q == 0 {
				power, want := oracle.Nearest(y, 4+src.N(30)), typ.DecimalPow(root, p, to, r)
				expect[wide.Int256](t, want, to, "PowDecimal", x, power, r)(from[wide.Int256](x).PowDecimal(from[wide.Int256](power), Scale(to), r))
				results[r] = want.String()
			}
			signed, signedRoot := x, root
			if q%2 == 1 {
				signed.Units, signedRoot.Units = oracle.Neg(x.Units), oracle.Neg(root.Units)
			}
			want := typ.Round(signedRoot.Rat(), to%4, r)
			expect[wide.Int256](t, want, to%4, "Root", signed, r)(from[wide.Int256](signed).Root(uint(q), Scale(to%4), r))
		}
		if len(results) > 0 && results[kernel.Floor] == results[kernel.Ceil] {
			exact++
		}
		if results[kernel.HalfUp] != results[kernel.HalfDown] {
			ties++
		}
	}
	if exact < draws/10 || ties < draws/40 {
		t.Errorf("only %d exact results and %d ties", exact, ties)
	}
}

// floorRoot returns the floor of the nth root of num/den, by bisection.
func floorRoot(num, den *big.Int, n int) *big.Int {
	root := new(big.Int)
	for bit := num.BitLen() / n; bit >= 0; bit-- {
		root.SetBit(root, bit, 1)
		if oracle.Mul(oracle.Pow(root, n), den).Cmp(num) > 0 {
			root.SetBit(root, bit, 0)
		}
	}
	return root
}

// A unit away from a perfect power, the root is off an integer by as little as 2⁻²⁵⁶ of it.
func TestRootsBesidePerfectPowers(t *testing.T) {
	src := oracle.NewSource(5)
	for range slowRounds(3) {
		n := 3 + src.N(253)>>src.N(8)
		root := oracle.Add(src.Bits(255/n), oracle.Int(1))
		x := oracle.Decimal{Units: oracle.U256.Clamp(src.Near(oracle.Pow(root, n)))}
		to := src.Scale()
		want := oracle.U256.Fit(floorRoot(oracle.Mul(x.Units, oracle.Pow10(to*n)), oracle.Int(1), n))
		expect[wide.Uint256](t, want, to, "Root", x, oracle.Int(int64(n)))(from[wide.Uint256](x).Root(uint(n), Scale(to), kernel.Floor))
	}
}

// Each argument is the inverse image of a rounding boundary, to between 30 and 38 digits.
// So results lie on both sides of the limit of what an estimate can decide.
func TestArgumentsBesideBoundaries(t *testing.T) {
	typ, src := oracle.I256, oracle.NewSource(6)
	for range slowRounds(25) {
		to, digits := src.N(30), 38-src.N(9)>>src.N(3)
		result := src.Boundary(to)
		y := oracle.Decimal{Units: oracle.Add(src.Bits(10+src.N(30)), oracle.Int(1)), Scale: 4}
		if src.N(2) == 0 {
			y.Units.Neg(y.Units)
		}
		base := oracle.Nearest(oracle.PowOf(result, new(big.Rat).Inv(y.Rat())), digits)
		checkPower[wide.Int256](t, base, y, to, src.Mode())
		for _, b := range []int64{2, 10} {
			checkLogs[wide.Int256](t, oracle.Nearest(oracle.PowOf(big.NewRat(b, 1), result), digits), to, src.Mode())
		}
		x, r := oracle.Nearest(oracle.LnOf(result), digits), src.Mode()
		expect[wide.Int256](t, typ.Exp(x, to, r), to, "Exp", x, r)(from[wide.Int256](x).Exp(Scale(to), r))
		x = oracle.Nearest(oracle.ExpOf(result), digits)
		expect[wide.Int256](t, typ.Ln(x, to, r), to, "Ln", x, r)(from[wide.Int256](x).Ln(Scale(to), r))
	}
}

// extremes are the operands for which a power costs most, or is at a limit.
var extremes = []string{
	"0", "1.0", "-1", "2", "-2", "0.5", "255.5", "256", "512", "-256.0", "1e-38", "-1e-38", "1e38",
	"1.00000000000000000000000000000000000001", "0.99999999999999999999999999999999999999",
	"57896044618658097711785492504343953926634992332820282019728792003956564819967",
	"-578960446186580977117854925043439539266.34992332820282019728792003956564819968",
}

// Work shows in allocations, which are the same on every machine.
func TestExtremePowersAreRightAndCheap(t *testing.T) {
	const mostAllocations = 300
	src := oracle.NewSource(7)
	for _, base := range extremes {
		x := MustParse[wide.Int256](base)
		exact, _ := oracle.Read(x.String())
		for _, power := range extremes {
			y, to, r := MustParse[wide.Int256](power), 38*src.N(2), src.Mode()
			if n := testing.AllocsPerRun(1, func() { x.PowDecimal(y, Scale(to), r) }); n > mostAllocations {
				t.Errorf("%v to the power %v: %v allocations", x, y, n)
			}
			if !testing.Short() || src.N(8) == 0 {
				exactPower, _ := oracle.Read(y.String())
				checkPower[wide.Int256](t, exact, exactPower, to, r)
			}
		}
		checkRoot[wide.Int256](t, exact, math.MaxUint, 38, src.Mode())
		checkLogs[wide.Int256](t, exact, 38*src.N(2), src.Mode())
	}
}

func TestNamedPowers(t *testing.T) {
	const max256 = "115792089237316195423570985008687907853269984665640564039457584007913129639935"
	for _, c := range []struct {
		x, y string
		to   Scale
		r    kernel.Rounding
		want string
		err  error
	}{
		{x: "1.15", y: "12.1666667", to: 18, r: kernel.HalfEven, want: "5.476339866422573026"},
		{x: "4", y: "2.5", to: 2, r: kernel.Exact, want: "32.00"},
		{x: "100", y: "0.5", to: 18, r: kernel.Floor, want: "10.000000000000000000"},
		{x: "100", y: "0.5", to: 18, r: kernel.Ceil, want: "10.000000000000000000"},
		{x: "2", y: "0.5", to: 18, r: kernel.Exact, err: kernel.ErrInexact},
		{x: max256, y: "1.0", r: kernel.Exact, want: max256},
		{x: "4", y: "127.5", r: kernel.Exact, want: oracle.Pow2(255).String()},
		{x: "2.25", y: "100", r: kernel.Floor, want: "165291991078820803015600259355571011"}, // 3²⁰⁰/2²⁰⁰, and 3²⁰⁰ does not fit
		{x: "65536", y: "16.0", r: kernel.Floor, err: kernel.ErrOverflow},                    // 2²⁵⁶, exactly
	} {
		for mode := range floatmode.Each {
			got, err := MustParse[wide.Uint256](c.x).PowDecimal(MustParse[wide.Uint256](c.y), c.to, c.r)
			if !errors.Is(err, c.err) || err == nil && got.String() != c.want {
				t.Errorf("%+v, with floats rounded %v: got %v, %v", c, mode, got, err)
			}
		}
	}
}

func TestPowersRefuseUnknownScalesAndModes(t *testing.T) {
	x := MustParse[int64]("2")
	for name, f := range map[string]func(Scale, kernel.Rounding) (Decimal[int64], error){
		"Exp": x.Exp, "Ln": x.Ln, "Log2": x.Log2, "Log10": x.Log10,
		"Pow":        func(to Scale, r kernel.Rounding) (Decimal[int64], error) { return x.Pow(3, to, r) },
		"PowDecimal": func(to Scale, r kernel.Rounding) (Decimal[int64], error) { return x.PowDecimal(x, to, r) },
		"Root":       func(to Scale, r kernel.Rounding) (Decimal[int64], error) { return x.Root(3, to, r) },
	} {
		expect[int64](t, oracle.Fail(kernel.ErrDomain), 0, name)(f(MaxScale+1, kernel.Floor))
		expect[int64](t, oracle.Fail(kernel.ErrDomain), 0, name)(f(2, kernel.HalfEven+1))
	}
}

func TestOrdinaryPowersDoNotAllocate(t *testing.T) {
	x, y := MustParse[wide.Int128]("1.15"), MustParse[wide.Int128]("12.1666667")
	four, half := MustParse[wide.Int128]("4.00"), MustParse[wide.Int128]("0.5")
	allocations := testing.AllocsPerRun(5, func() {
		x.PowDecimal(y, RAY, kernel.HalfEven)
		x.Root(12, RAY, kernel.HalfEven)
		x.Exp(RAY, kernel.HalfEven)
		x.Log10(RAY, kernel.HalfEven)
		four.PowDecimal(half, RAY, kernel.Exact)
		four.Log2(RAY, kernel.Exact)
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

// The exponent multiplies the error of ln x, so a large one leaves few bits to round with. It
// keeps a power in range only if x is near 1. Here the results have about as many bits as an
// estimate can then get right, and the first round of refinement.
func TestLargePowersOfBasesNearOne(t *testing.T) {
	const wantDigits = "253278"
	x, _ := oracle.Read("1.00000002779103600754154880704669297706")
	y, _ := oracle.Read("632775.30473843945652")
	checkPower[wide.Int128](t, x, y, 18, kernel.HalfUp)
	if got, _ := from[wide.Int128](x).PowDecimal(from[wide.Int128](y), 18, kernel.HalfUp); !strings.HasSuffix(got.String(), wantDigits) {
		t.Errorf("got %v, which does not end in %s", got, wantDigits)
	}

	src := oracle.NewSource(8)
	for i := range slowRounds(8) {
		wholeBits := 8 + src.N(57)
		resultBits := fractionBits - wholeBits - src.N(10)
		if i%2 == 0 {
			wholeBits, resultBits = 65+src.N(60), 120+src.N(60)
		}
		// With |x − 1| near 2^−wholeBits, the power lies between about 1/e² and e². A greater
		// exponent makes up the bits that the scale cannot.
		gap := src.Bits(oracle.Pow10(38).BitLen() - wholeBits)
		y := oracle.Decimal{Units: src.Bits(wholeBits + 10), Scale: 3}
		y.Units.Mul(y.Units, oracle.Int(int64(max(resultBits-126, 1))))
		if src.N(2) == 0 {
			gap.Neg(gap)
			y.Units.Neg(y.Units)
		}
		x := oracle.Decimal{Units: oracle.Add(oracle.Pow10(38), gap), Scale: 38}
		checkPower[wide.Int256](t, x, y, min(resultBits*3/10, 38), src.Mode())
	}
}

// Each base is the inverse image of a rounding boundary under a large exponent, so that the
// power misses the boundary by less than an estimate's error.
func TestLargePowersBesideBoundaries(t *testing.T) {
	src := oracle.NewSource(9)
	for range slowRounds(30) {
		to := src.N(19)
		y := oracle.Decimal{Units: src.Bits(20 + src.N(54)), Scale: 3}
		x := oracle.Nearest(oracle.PowOf(src.Boundary(to), new(big.Rat).Inv(y.Rat())), 38)
		checkPower[wide.Int256](t, x, y, to, kernel.Floor)
		checkPower[wide.Int256](t, x, y, to, kernel.HalfUp)
	}
}
