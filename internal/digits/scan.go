package digits

// Sign takes a leading + or - off text.
func Sign[S Text](text S) (rest S, negative bool) {
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		return text[1:], text[0] == '-'
	}
	return text, false
}

// Word returns the value of up to 19 digits.
func Word[S Text](text S) (word uint64) {
	for i := range len(text) {
		word = word*10 + uint64(text[i]-'0')
	}
	return word
}

// Scientific splits unsigned text at its point and its exponent. The exponent is
// capped near ±10⁸, which no number of digits in a text of a permitted length offsets.
func Scientific[S Text](text S) (whole, fraction S, exponent int, ok bool) {
	if whole, text = run(text); len(text) > 0 && text[0] == '.' {
		fraction, text = run(text[1:])
	}
	ok = len(whole)+len(fraction) > 0
	if len(text) > 0 && text[0]|0x20 == 'e' {
		rest, negative := Sign(text[1:])
		var power S
		power, text = run(rest)
		for i := range len(power) {
			exponent = min(exponent*10+int(power[i]-'0'), 1e8)
		}
		if ok = ok && len(power) > 0; negative {
			exponent = -exponent
		}
	}
	return whole, fraction, exponent, ok && len(text) == 0
}

// run takes the leading digits off text.
func run[S Text](text S) (digits, rest S) {
	i := 0
	for i < len(text) && text[i]-'0' <= 9 {
		i++
	}
	return text[:i], text[i:]
}
