package verify

import (
	"math/big"
	"strconv"

	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/internal/check/methods"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

type wideType[T fixed.Integer] interface {
	wide.Int128 | wide.Uint128 | wide.Int256 | wide.Uint256
	methods.Wide[T]
}

func checkWide[T wideType[T]](c *check, o reader[T]) {
	switch o := any(o).(type) {
	case reader[wide.Int128]:
		checkSlices128(c, o)
	case reader[wide.Uint128]:
		checkSlices128(c, o)
	}
	is := integer[T](c, "wide")
	if f, ok := map[string]func(T, T) (T, error){"add": T.Add, "sub": T.Sub, "mul": T.Mul, "mod": T.Rem}[c.Op]; ok {
		is(f(o.a(), o.b()))
	}
	if f, ok := map[string]func(T, T) T{
		"wrapadd": T.WrappingAdd, "wrapsub": T.WrappingSub, "wrapmul": T.WrappingMul,
		"satadd": T.SaturatingAdd, "satsub": T.SaturatingSub, "satmul": T.SaturatingMul,
		"and": T.And, "or": T.Or, "xor": T.Xor, "min": T.Min, "max": T.Max,
	}[c.Op]; ok {
		is(f(o.a(), o.b()), nil)
	}
	switch o := any(o).(type) {
	case reader[wide.Uint128]:
		checkModular(c, o)
	case reader[wide.Uint256]:
		checkModular(c, o)
	}
	shift := func() uint { return uint(min(c.count(), 1<<16)) }
	switch c.Op {
	case "muldiv":
		is(o.a().MulDiv(o.b(), o.c(), c.r))
	case "mulrem":
		_, rem, err := o.a().MulDivRem(o.b(), o.c())
		is(rem, err)
	case "quo":
		if q, _, err := o.a().QuoRem(o.b()); c.r == kernel.Trunc {
			is(q, err)
		}
	case "rem":
		_, rem, err := o.a().QuoRem(o.b())
		is(rem, err)
	case "sqrt":
		is(o.a().Sqrt(c.r))
	case "mulsqrt":
		is(o.a().MulSqrt(o.b(), c.r))
	case "mulwide":
		c.judge("wide", wholeProduct(o.a(), o.b()).String(), nil)
	case "neg":
		is(o.a().Neg())
	case "abs":
		is(o.a().Abs())
	case "pow":
		is(o.a().Pow(c.count()))
	case "lsh":
		is(o.a().Lsh(shift()))
	case "wraplsh":
		is(o.a().WrappingLsh(shift()), nil)
	case "rsh":
		is(o.a().Rsh(shift()), nil)
	case "not":
		is(o.a().Not(), nil)
	case "cmp":
		c.judge("wide", strconv.Itoa(o.a().Cmp(o.b())), nil)
	case "bitlen":
		c.judge("wide", strconv.Itoa(o.a().BitLen()), nil)
	}
}

func checkModular[T interface {
	wideType[T]
	methods.Modular[T]
}](c *check, o reader[T]) {
	is := integer[T](c, "wide")
	switch c.Op {
	case "addmod":
		is(o.a().AddMod(o.b(), o.c()))
	case "mulmod":
		is(o.a().MulMod(o.b(), o.c()))
	}
}

func wholeProduct[T wideType[T]](x, y T) *big.Int {
	join := func(hi *big.Int, lo wide.Uint256) *big.Int { return hi.Add(hi.Lsh(hi, 256), lo.Big()) }
	switch x := any(x).(type) {
	case wide.Uint128:
		return x.MulWide(any(y).(wide.Uint128)).Big()
	case wide.Int128:
		return x.MulWide(any(y).(wide.Int128)).Big()
	case wide.Uint256:
		hi, lo := x.MulWide(any(y).(wide.Uint256))
		return join(hi.Big(), lo)
	}
	hi, lo := any(x).(wide.Int256).MulWide(any(y).(wide.Int256))
	return join(hi.Big(), lo)
}
