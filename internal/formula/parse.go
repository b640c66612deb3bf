package formula

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"text/scanner"
	"unicode"
	"unicode/utf8"

	"github.com/widemath/widemath/internal/digits"
	"github.com/widemath/widemath/kernel"
)

// The limits of a formula. They bound the parser's stack, and the size of a row's numbers.
const (
	MaxLength   = 16 << 10 // in bytes
	MaxDepth    = 200      // of parentheses, calls and signs inside each other
	MaxExponent = 100      // of a number such as 1e-8, in either direction
)

// A syntaxError is a kernel.ErrSyntax, without that error's words about numbers.
type syntaxError struct {
	position int // in characters, from 1
	cause    string
}

func (e *syntaxError) Error() string {
	return fmt.Sprintf("formula, at character %d: %s", e.position, e.cause)
}

func (e *syntaxError) Unwrap() error { return kernel.ErrSyntax }

// Parse reads a formula with any names. Bad text is a [kernel.ErrSyntax].
func Parse(text string) (*Expr, error) { return parse(&parser{text: text, anyName: true}) }

// ParseWith is [Parse] for a formula that may use only the names given.
func ParseWith(text string, names []string) (*Expr, error) {
	return parse(&parser{text: text, allowed: names})
}

// A parser climbs precedences over the tokens of text/scanner. (go/parser would take
// a<-1 for a receive, a--1 for a decrement, 010 for eight and type for a keyword.)
// After an error it sees only the end of the text, so every loop stops.
type parser struct {
	text    string
	anyName bool
	allowed []string // unless anyName is set

	scanner scanner.Scanner
	token   token // the next one, not yet used
	depth   int
	names   []string
	err     error // the first
}

type token struct {
	class  rune // as text/scanner has it
	text   string
	offset int
}

// String describes the token in an error.
func (t token) String() string {
	if t.class == scanner.EOF {
		return "the end"
	}
	return fmt.Sprintf("%.40q", t.text)
}

func parse(p *parser) (*Expr, error) {
	if len(p.text) > MaxLength {
		p.fail(token{offset: MaxLength}, "longer than %d bytes", MaxLength)
		return nil, p.err
	}
	p.scanner.Init(strings.NewReader(p.text))
	p.scanner.Mode = scanner.ScanIdents | scanner.ScanFloats | scanner.ScanStrings | scanner.ScanRawStrings
	p.scanner.Error = func(*scanner.Scanner, string) {} // each token is checked where it is used
	p.scanner.IsIdentRune = func(c rune, i int) bool {
		// The command calls its second column @2.
		return unicode.IsLetter(c) || c == '_' || i == 0 && c == '@' || i > 0 && unicode.IsDigit(c)
	}
	p.next()
	root := p.expression(loosest)
	if p.token.class != scanner.EOF {
		p.fail(p.token, "want an operator, found %v", p.token)
	}
	if p.err != nil {
		return nil, p.err
	}
	return &Expr{Names: p.names, root: root}, nil
}

func (p *parser) fail(at token, format string, args ...any) {
	if p.err == nil {
		p.err = &syntaxError{position: 1 + utf8.RuneCountInString(p.text[:at.offset]), cause: fmt.Sprintf(format, args...)}
	}
	p.token = token{class: scanner.EOF}
}

// next returns the waiting token, and reads the one after it.
func (p *parser) next() token {
	used := p.token
	if p.err != nil {
		return used
	}
	class := p.scanner.Scan()
	p.token = token{class: class, text: p.scanner.TokenText(), offset: p.scanner.Offset}
	if operators[p.token.text+string(p.scanner.Peek())].precedence > 0 { // one of two characters
		p.token.text += string(p.scanner.Next())
	}
	return used
}

func (p *parser) expect(text string) {
	if p.token.text != text {
		p.fail(p.token, "want %q, found %v", text, p.token)
	}
	p.next()
}

func (p *parser) operand() *node {
	if p.depth > MaxDepth {
		p.fail(p.token, "nested more than %d deep", MaxDepth)
	}
	p.depth++
	defer func() { p.depth-- }()

	t := p.next()
	switch t.class {
	case '+':
		return p.operand()
	case '-':
		return p.apply(negation, p.operand())
	case '!':
		if t.text == "!" {
			return p.apply(not, p.operand())
		}
	case '(':
		x := p.expression(loosest)
		p.expect(")")
		return x
	case scanner.Int, scanner.Float:
		return p.number(t)
	case scanner.Ident:
		if p.token.class == '(' {
			return p.call(t)
		}
		return p.name(t, t.text)
	case scanner.RawString:
		text, closed := strings.CutSuffix(t.text[1:], "`")
		if !closed {
			p.fail(t, "this backquote is never closed")
		}
		return p.name(t, text)
	case scanner.String:
		p.fail(t, "a name goes in backquotes, not in double quotes")
	}
	p.fail(t, `want a number, a name or "(", found %v`, t)
	return new(node)
}

func (p *parser) number(t token) *node {
	whole, fraction, exponent, ok := digits.Scientific(t.text)
	if !ok {
		p.fail(t, "%v is not a decimal number", t)
		return new(node)
	}
	if max(exponent, -exponent) > MaxExponent {
		p.fail(t, "the exponent of %v is beyond ±%d", t, MaxExponent)
		return new(node)
	}
	units, _ := new(big.Int).SetString(whole+fraction, 10) // they are all digits
	scale := len(fraction) - exponent
	value := new(big.Rat).SetInt(units)
	return &node{kind: number, value: value.Mul(value, pow10(-scale)), scale: scale}
}

func (p *parser) name(t token, text string) *node {
	if !p.anyName && !slices.Contains(p.allowed, text) {
		p.fail(t, "unknown name %.40q (the inputs are %q)", text, p.allowed)
	}
	if !slices.Contains(p.names, text) {
		p.names = append(p.names, text)
	}
	return &node{kind: name, input: slices.Index(p.names, text)}
}
