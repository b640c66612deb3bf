package wide

import (
	"fmt"
	"math/bits"

	"github.com/widemath/widemath/internal/digits"
	"github.com/widemath/widemath/kernel"
)

// parse reads text and hands the number to set, which checks its range.
func parse[S digits.Text](text S, set func(number) error) error {
	n, err := parseNumber(text)
	if err == nil {
		err = set(n)
	}
	if err != nil {
		return digits.ParseError(text, err)
	}
	return nil
}

func parseNumber[S digits.Text](text S) (n number, err error) {
	text, negative := digits.Sign(text)
	base, perWord := uint64(10), 19
	if len(text) > 2 && text[0] == '0' && text[1]|0x20 == 'x' {
		text, base, perWord = text[2:], 16, 15
	}
	if len(text) == 0 {
		return n, kernel.ErrSyntax
	}
	for len(text) > 0 {
		word, scale, count := uint64(0), uint64(1), min(len(text), perWord)
		for i := range count {
			digit := uint64(text[i] - '0')
			if digit > 9 {
				if digit = uint64(text[i]|0x20-'a') + 10; digit >= base {
					return n, kernel.ErrSyntax
				}
			}
			word, scale = word*base+digit, scale*base
		}
		var over uint64
		if n.abs, over = n.abs.mulAdd(scale, Uint256{W0: word}); over != 0 {
			err = kernel.ErrOverflow // but go on, since a syntax error comes first
		}
		text = text[count:]
	}
	n.negative = negative && !n.abs.IsZero()
	return n, err
}

// A numeral has room for five groups of sixteen digits, which is more than a
// sign and the 78 digits of 2²⁵⁶.
type numeral [80]byte

func (n number) write(buf *numeral) []byte {
	x, i := n.abs, len(buf)
	for {
		var group uint64
		if x.W2|x.W3 != 0 {
			x.W3, group = x.W3/1e16, x.W3%1e16
			x.W2, group = bits.Div64(group, x.W2, 1e16)
		}
		if group|x.W1 != 0 {
			x.W1, group = bits.Div64(group, x.W1, 1e16)
		}
		x.W0, group = bits.Div64(group, x.W0, 1e16)
		i -= 16
		digits.Put8(buf[i:], group/1e8)
		digits.Put8(buf[i+8:], group%1e8)
		if x.IsZero() {
			break
		}
	}
	for i < len(buf)-1 && buf[i] == '0' {
		i++
	}
	if n.negative {
		i--
		buf[i] = '-'
	}
	return buf[i:]
}

func (n number) String() string         { return string(n.write(new(numeral))) }
func (n number) append(b []byte) []byte { return append(b, n.write(new(numeral))...) }

func (n number) format(s fmt.State, verb rune) {
	switch verb {
	case 'q':
		fmt.Fprintf(s, fmt.FormatString(s, verb), n.String())
	case 'v': // in %+v the plus asks for field names, not for a sign
		n.big().Format(withoutPlus{s}, verb)
	default:
		n.big().Format(s, verb)
	}
}

type withoutPlus struct{ fmt.State }

func (s withoutPlus) Flag(c int) bool { return c != '+' && s.State.Flag(c) }
