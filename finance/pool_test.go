package finance

import (
	"errors"
	"math/big"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

func TestMoments(t *testing.T) {
	of(NewMoments([]uint64{5e10}, 1)).is(t, "{1 50000000000 2500000000000000000000}")
	of(NewMoments([]uint64{1e12, 1999}, 1000)).is(t, "{2 1000000001 1000000000000000001}")
	of(NewMoments([]uint64{1 << 32, 1<<32 - 1}, 1)).is(t, "{2 8589934591 36893488138829168641}")
	of(NewMoments(nil, 0)).fails(t, kernel.ErrDivideByZero)
	stored(t, Moments{2, wide.Int256From64(3), wide.Int256From64(5)}, `{"N":2,"Sum":"3","SumSquares":"5"}`)
}

// Four reserves of r/2 lie on the sphere of radius r around (r, r, r, r).
func TestTorusCheck(t *testing.T) {
	var none wide.Uint128
	torus, _ := NewTorus(4, wide.Uint128From64(2e9), none, none)
	stored(t, torus, `{"R":"2000000000","K":"0","S":"0","SqrtN":2000000000,"InvSqrtN":500000000,"Tolerance":1000}`)
	for extra, want := range map[uint64]error{0: nil, 500: nil, 502: ErrInvariant} { // the residual is twice that
		m, _ := NewMoments([]uint64{1e9 + extra, 1e9, 1e9, 1e9}, 1)
		if err := torus.Check(m); !errors.Is(err, want) {
			t.Errorf("%d more: got %v, want %v", extra, err, want)
		}
	}
	of(NewTorus(0, none, none, none)).fails(t, kernel.ErrDomain)
	of(torus.Residual(Moments{})).fails(t, kernel.ErrDomain)
}

func TestTorusResidual(t *testing.T) {
	src, p, outcomes := oracle.NewSource(6), oracle.Pow10(9), map[bool]int{}
	md := func(a, b, d *big.Int) *big.Int { return new(big.Int).Div(oracle.Mul(a, b), d) }
	for range 500 {
		bits, reserves, sum, squares := 1+src.N(64), make([]uint64, 1+src.N(40)), new(big.Int), new(big.Int)
		for i := range reserves {
			x := src.Bits(bits)
			reserves[i], sum, squares = x.Uint64(), oracle.Add(sum, x), oracle.Add(squares, oracle.Mul(x, x))
		}
		n, r, k, s := oracle.Int(int64(len(reserves))), src.Bits(bits+2), src.Bits(bits+src.N(4)), src.Bits(bits-src.N(4))
		root, inverse := oracle.U64.Sqrt(oracle.Mul(n, oracle.Pow10(18)), oracle.Int(1), kernel.Floor).Value, oracle.U64.Sqrt(oracle.Pow10(18), n, kernel.Floor).Value
		along := oracle.Sub(md(sum, inverse, p), k)
		a, w := oracle.Sub(along, md(r, root, p)), oracle.Sub(new(big.Int).Sqrt(oracle.Sub(squares, md(sum, sum, n))), s)
		want := oracle.Result{Value: oracle.Sub(oracle.Sub(md(r, r, p), md(a, a, p)), md(w, w, p))}
		if along.Sign() < 0 || w.Sign() < 0 {
			want = oracle.Fail(ErrInvariant)
		}
		outcomes[want.Err == nil]++

		m, _ := NewMoments(reserves, 1)
		torus, _ := NewTorus(len(reserves), from[wide.Uint128](r), from[wide.Uint128](k), from[wide.Uint128](s))
		if got, err := torus.Residual(m); !want.Is(got.Big(), err) {
			t.Fatalf("%+v at %v: got %v, %v, want %v", torus, reserves, got, err, want)
		}
	}
	if outcomes[true] < 50 || outcomes[false] < 50 {
		t.Errorf("the inputs are lopsided: %v", outcomes)
	}
}
