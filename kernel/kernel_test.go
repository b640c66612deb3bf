package kernel_test

import (
	"errors"
	"flag"
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/floatmode"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

type word interface{ int64 | uint64 }

// expect returns a function that checks the two results of a call.
func expect[T word](t *testing.T, want oracle.Result, op string, r kernel.Rounding, args ...T) func(T, error) {
	return func(got T, err error) {
		if !want.Is(oracle.Word(got), err) {
			t.Helper()
			t.Fatalf("%s%d, %v = %d, %v; want %v", op, args, r, got, err, want)
		}
	}
}

func checkUnsigned(t *testing.T, a, b, d uint64, r kernel.Rounding) {
	typ, x, y, z, one := oracle.U64, oracle.Word(a), oracle.Word(b), oracle.Word(d), oracle.Int(1)
	both := oracle.Add(new(big.Int).Lsh(x, 64), y)

	expect(t, typ.Fit(oracle.Add(x, y)), "Add", r, a, b)(kernel.Add(a, b))
	expect(t, typ.Fit(oracle.Sub(x, y)), "Sub", r, a, b)(kernel.Sub(a, b))
	expect(t, typ.Fit(oracle.Mul(x, y)), "Mul", r, a, b)(kernel.Mul(a, b))
	expect(t, typ.MulDiv(x, y, z, r), "MulDiv", r, a, b, d)(kernel.MulDiv(a, b, d, r))
	expect(t, typ.Quo(both, z, r), "DivWide", r, a, b, d)(kernel.DivWide(a, b, d, r))
	expect(t, typ.Multiple(x, z, r), "RoundToMultiple", r, a, d)(kernel.RoundToMultiple(a, d, r))
	expect(t, typ.Sqrt(y, one, r), "Sqrt", r, b)(kernel.Sqrt(b, r))
	expect(t, typ.Sqrt(y, one, kernel.Floor), "Isqrt", r, b)(kernel.Isqrt(b), nil)
	expect(t, typ.Sqrt(both, one, r), "SqrtWide", r, a, b)(kernel.SqrtWide(a, b, r))

	p, err := kernel.NewRatio(b, d)
	if errors.Is(err, kernel.ErrDivideByZero) != (d == 0) {
		t.Fatalf("NewRatio(%d, %d): %v", b, d, err)
	}
	expect(t, typ.MulDiv(x, y, z, r), "Ratio.Mul", r, a, b, d)(p.Mul(a, r))

	q, rem, err := kernel.MulDivRem(a, b, d)
	expect(t, typ.MulDiv(x, y, z, kernel.Trunc), "MulDivRem", r, a, b, d)(q, err)
	if err == nil && oracle.Word(rem).Cmp(new(big.Int).Mod(oracle.Mul(x, y), z)) != 0 {
		t.Fatalf("MulDivRem(%d, %d, %d) leaves %d", a, b, d, rem)
	}
	hi, lo := kernel.MulWide(a, b)
	checkProduct(t, a, b, hi, lo)
}

func checkSigned(t *testing.T, a, b, d int64, r kernel.Rounding) {
	typ, x, y, z := oracle.I64, oracle.Int(a), oracle.Int(b), oracle.Int(d)

	expect(t, typ.Fit(oracle.Add(x, y)), "AddInt", r, a, b)(kernel.AddInt(a, b))
	expect(t, typ.Fit(oracle.Sub(x, y)), "SubInt", r, a, b)(kernel.SubInt(a, b))
	expect(t, typ.Fit(oracle.Mul(x, y)), "MulInt", r, a, b)(kernel.MulInt(a, b))
	expect(t, typ.MulDiv(x, y, z, r), "MulDivInt", r, a, b, d)(kernel.MulDivInt(a, b, d, r))
	expect(t, typ.Multiple(x, z, r), "RoundToMultipleInt", r, a, d)(kernel.RoundToMultipleInt(a, d, r))

	p, err := kernel.NewRatioInt(b, d)
	if errors.Is(err, kernel.ErrDivideByZero) != (d == 0) {
		t.Fatalf("NewRatioInt(%d, %d): %v", b, d, err)
	}
	expect(t, typ.MulDiv(x, y, z, r), "RatioInt.Mul", r, a, b, d)(p.Mul(a, r))

	hi, lo := kernel.MulWideInt(a, b)
	checkProduct(t, a, b, hi, lo)
}

func checkProduct[T word](t *testing.T, a, b, hi T, lo uint64) {
	got := oracle.Add(new(big.Int).Lsh(oracle.Word(hi), 64), oracle.Word(lo))
	if got.Cmp(oracle.Mul(oracle.Word(a), oracle.Word(b))) != 0 {
		t.Fatalf("wide product of %d and %d = %v", a, b, got)
	}
}

func TestEdges(t *testing.T) {
	edges := []uint64{0, 1, 2, 3, 1 << 32, 1<<63 - 1, 1 << 63, 1<<63 + 1, 1<<64 - 2, 1<<64 - 1}
	for _, a := range edges {
		for _, b := range edges {
			for _, d := range edges {
				for r := range kernel.HalfEven + 2 { // and one unknown mode
					checkUnsigned(t, a, b, d, r)
					checkSigned(t, int64(a), int64(b), int64(d), r)
				}
			}
		}
	}
}

var rounds = flag.Int("rounds", 20000, "inputs for the seeded test")

func TestSeeded(t *testing.T) {
	src := oracle.NewSource(1)
	count := *rounds
	if testing.Short() {
		count /= 4
	}
	for range count {
		a, b, d := src.MulDiv(oracle.U64)
		checkUnsigned(t, a.Uint64(), b.Uint64(), d.Uint64(), src.Mode())
		a, b, d = src.MulDiv(oracle.I64)
		checkSigned(t, a.Int64(), b.Int64(), d.Int64(), src.Mode())
		x := src.Square(oracle.U128)
		checkUnsigned(t, new(big.Int).Rsh(x, 64).Uint64(), oracle.ToWord[uint64](x), 1, src.Mode())
	}
}

// Roots start from floats, and a C program that embeds Go may have set any rounding mode.
func TestThreadRoundingMode(t *testing.T) {
	src := oracle.NewSource(2)
	for range floatmode.Each {
		for range *rounds / 20 {
			x := src.Square(oracle.U128)
			checkUnsigned(t, new(big.Int).Rsh(x, 64).Uint64(), oracle.ToWord[uint64](x), 1, src.Mode())
			checkUnsigned(t, 0, src.Square(oracle.U64).Uint64(), 1, src.Mode())
		}
	}
}

func FuzzKernel(f *testing.F) {
	f.Add(uint64(5), uint64(1), uint64(2), uint8(kernel.HalfEven))
	f.Add(uint64(1<<63), uint64(1<<64-1), uint64(1<<64-1), uint8(kernel.Ceil))
	f.Fuzz(func(t *testing.T, a, b, d uint64, r uint8) {
		checkUnsigned(t, a, b, d, kernel.Rounding(r%9))
		checkSigned(t, int64(a), int64(b), int64(d), kernel.Rounding(r%9))
	})
}
