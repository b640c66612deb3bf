package fixed

import (
	"fmt"

	"github.com/widemath/widemath/internal/digits"
	"github.com/widemath/widemath/internal/tail"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// MaxTextLen is the length in bytes of the longest text that is parsed. A longer one
// is a [kernel.ErrSyntax].
const MaxTextLen = 1 << 16

var errTooLong = fmt.Errorf("%w: longer than %d bytes", kernel.ErrSyntax, MaxTextLen)

// Parse reads a sign, digits with a point and an exponent, all but the digits being
// optional: -1.5, .5, 5., 010, 4.5e+08. It rounds once, by r, from all the digits to
// the scale s, in time linear in the text. For an unsigned T, a value below zero is a
// [kernel.ErrOverflow] even where it would round to 0. An error quotes the text.
func Parse[T Integer](text string, s Scale, r kernel.Rounding) (Decimal[T], error) {
	return parse[T](text, int(s), r)
}

// ParseBytes is [Parse] for bytes.
func ParseBytes[T Integer](text []byte, s Scale, r kernel.Rounding) (Decimal[T], error) {
	return parse[T](text, int(s), r)
}

// ParseExact is [Parse] at the scale that the text is written to: 2 for 1.50, 4 for
// 15e-4 and 0 for 1.5e3.
func ParseExact[T Integer](text string) (Decimal[T], error) {
	return parse[T](text, asWritten, kernel.Exact)
}

// MustParse is [ParseExact] for constants. It panics on an error.
func MustParse[T Integer](text string) Decimal[T] {
	x, err := ParseExact[T](text)
	if err != nil {
		panic(err)
	}
	return x
}

// asWritten in place of a scale takes it from the text.
const asWritten = -1

// parse reads text at the scale s. It takes the commonest text itself: up to 16 bytes with no
// exponent, and no digit but zeros past the scale.
func parse[T Integer, S digits.Text](text S, s int, r kernel.Rounding) (Decimal[T], error) {
	rest, negative := digits.Sign(text)
	value, written, ok := digits.Short(rest)
	if !ok || r > kernel.HalfEven || negative && !signed[T]() || s >= len(digits.Pow10) {
		return parseLonger[T](text, s, r)
	}
	if s == asWritten {
		s = written
	}
	abs := wide.Uint128From64(value)
	switch {
	case written < s:
		abs.Hi, abs.Lo = kernel.MulWide(value, digits.Pow10[s-written])
		ok = holdsSmall[T](abs)
	case written > s: // feeds and databases pad with zeros
		padding := digits.Pow10[written-s]
		abs.Lo, ok = value/padding, value%padding == 0
	}
	if !ok {
		return parseLonger[T](text, s, r)
	}
	return Decimal[T]{fromSmall[T](abs, negative), Scale(s)}, nil
}

// holdsSmall reports whether T is sure to hold a magnitude of at most 10³⁸, with either sign.
func holdsSmall[T Integer](abs wide.Uint128) bool { return size[T]() > 8 || abs.Hi|abs.Lo>>63 == 0 }

// parseLonger is parse for any text. It is quick with up to 19 digits on each side of the
// point, no exponent, and a scale below 20.
func parseLonger[T Integer, S digits.Text](text S, s int, r kernel.Rounding) (Decimal[T], error) {
	rest, negative := digits.Sign(text)
	whole, fraction, written, ok := digits.Plain(rest)
	scale := s
	if s == asWritten {
		scale = written
	}
	if ok && scale < len(digits.Pow10) && r <= kernel.HalfEven && (!negative || signed[T]()) {
		hi, lo := kernel.MulWide(whole, digits.Pow10[scale])
		var up uint64
		if written > scale {
			divisor := digits.Pow10[written-scale]
			dropped := tail.Of(fraction%divisor, divisor)
			fraction /= divisor
			up = dropped.Up(r, lo+fraction, negative)
		} else {
			fraction *= digits.Pow10[scale-written]
		}
		abs := wide.Uint128{Lo: lo, Hi: hi}.WrappingAdd(wide.Uint128From64(fraction + up))
		switch {
		case !holdsSmall[T](abs):
		case r == kernel.Exact && up != 0:
			return Decimal[T]{}, digits.ParseError(text, kernel.ErrInexact)
		default:
			return Decimal[T]{fromSmall[T](abs, negative), Scale(scale)}, nil
		}
	}
	x, err := parseAny[T](rest, negative, s, r)
	if len(text) > MaxTextLen {
		err = errTooLong
	}
	if err != nil {
		return Decimal[T]{}, digits.ParseError(text, err)
	}
	return x, nil
}

func parseAny[T Integer, S digits.Text](text S, negative bool, s int, r kernel.Rounding) (Decimal[T], error) {
	whole, fraction, exponent, ok := digits.Scientific(text[:min(len(text), MaxTextLen)])
	if !ok {
		return Decimal[T]{}, kernel.ErrSyntax
	}
	if s == asWritten {
		s = min(max(len(fraction)-exponent, 0), int(MaxScale)+1)
	}
	if err := check(Scale(s), r); err != nil {
		return Decimal[T]{}, err
	}

	// The units are the first keep digits, with zeros for any that are missing.
	keep := len(whole) + exponent + s
	var v truncated
	left := keep
	for _, part := range [...]S{whole, fraction} {
		kept := min(max(left, 0), len(part))
		for i := 0; i < kept && v.err == nil; i += 19 {
			group := part[i:min(i+19, kept)]
			if v = v.shift(len(group)); v.err == nil {
				v.abs, v.err = v.abs.Add(wide.Uint256From64(digits.Word(group)))
			}
		}
		for i := kept; i < len(part); i++ {
			if digit := uint64(part[i] - '0'); i == left {
				v.tail = tail.Of(digit, 10)
			} else {
				v.tail = v.tail.Then(tail.Tail(digit))
			}
		}
		left -= len(part)
	}
	if negative && !signed[T]() && v != (truncated{}) {
		return Decimal[T]{}, kernel.ErrOverflow
	}
	return round[T](v.shift(max(left, 0)), negative, Scale(s), r)
}
