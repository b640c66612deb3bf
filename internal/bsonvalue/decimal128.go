package bsonvalue

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"strconv"
	"strings"

	"github.com/widemath/widemath/internal/digits"
	"github.com/widemath/widemath/kernel"
)

// A Decimal128 is ±coefficient·10^exponent in two little-endian words. From the top, it has
// a bit of sign, 14 bits of biased exponent and 113 of coefficient. If the exponent's first
// two bits are both set, it is an infinity, a NaN or not canonical.
const (
	maxDigits     = 34
	exponentBias  = 6176
	exponentShift = 113 - 64
	signBit       = 1 << 63
	specialBits   = 0b11 << 61
)

// A coefficient is converted in two parts, the lower of which has 19 digits.
const (
	lowDigits = 19
	lowBase   = 1e19
)

var errNotFinite = fmt.Errorf("%w: a Decimal128 that is NaN, infinite or not canonical", kernel.ErrSyntax)

// toDecimal128 is Encode for the numbers that fit. Their exponents, of −38 to 77, always do.
func toDecimal128(number string, keepScale bool) (data []byte, ok bool) {
	number, negative := digits.Sign(number)
	whole, fraction, _ := strings.Cut(number, ".")
	coefficient := strings.TrimLeft(whole+fraction, "0")
	exponent := -len(fraction)

	// Zeros at the end can move into the exponent. A whole number keeps its scale of 0 so.
	if excess := len(coefficient) - maxDigits; excess > 0 {
		if strings.Trim(coefficient[maxDigits:], "0") != "" || keepScale && fraction != "" {
			return nil, false
		}
		coefficient = coefficient[:maxDigits]
		exponent += excess
	}

	split := max(len(coefficient)-lowDigits, 0)
	hi, lo := bits.Mul64(digits.Word(coefficient[:split]), lowBase)
	lo, carry := bits.Add64(lo, digits.Word(coefficient[split:]), 0)
	hi += carry
	hi |= uint64(exponent+exponentBias) << exponentShift
	if negative {
		hi |= signBit
	}
	data = binary.LittleEndian.AppendUint64(make([]byte, 0, 16), lo)
	return binary.LittleEndian.AppendUint64(data, hi), true
}

// fromDecimal128 returns 16 bytes in plain notation, with all their fraction digits.
func fromDecimal128(data []byte) (string, error) {
	lo, hi := binary.LittleEndian.Uint64(data), binary.LittleEndian.Uint64(data[8:])
	if hi&specialBits == specialBits {
		return "", errNotFinite
	}
	exponent := int(hi&^signBit>>exponentShift) - exponentBias

	// The coefficient's top word is below 2⁴⁹ < 10¹⁹, so the quotient fits a word.
	high, low := bits.Div64(hi&(1<<exponentShift-1), lo, lowBase)
	number := strconv.FormatUint(low, 10)
	if high != 0 {
		number = strconv.FormatUint(high, 10) + padded(number, lowDigits)
	}
	if len(number) > maxDigits {
		return "", errNotFinite
	}

	if exponent >= 0 {
		number += strings.Repeat("0", exponent)
	} else {
		number = padded(number, 1-exponent)
		point := len(number) + exponent
		number = number[:point] + "." + number[point:]
	}
	if hi&signBit != 0 {
		number = "-" + number
	}
	return number, nil
}

// padded puts zeros before a number, until it has at least n digits.
func padded(number string, n int) string { return strings.Repeat("0", max(n-len(number), 0)) + number }
