package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// A Storage is how a file's text is stored. UTF-16 and UTF-32 are converted for
// reading. A legacy code page is not, so its bytes pass through whichever it is.
type Storage struct {
	bom      string
	wide     encoding.Encoding // UTF-16 or UTF-32, or nil
	codePage encoding.Encoding // for text that is not valid UTF-8
	bareCR   bool              // lines end in CR alone
}

// The longer mark comes first where one begins with another.
var marks = []Storage{
	{bom: "\xff\xfe\x00\x00", wide: utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{bom: "\x00\x00\xfe\xff", wide: utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{bom: "\xff\xfe", wide: utf16LE},
	{bom: "\xfe\xff", wide: utf16BE},
	{bom: "\xef\xbb\xbf"},
}

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
)

// CodePage returns the legacy encoding of a name such as windows-1251 or shift_jis.
func CodePage(name string) (encoding.Encoding, error) {
	page, err := htmlindex.Get(name)
	if err != nil {
		return nil, fmt.Errorf("unknown encoding %q (try windows-1252, windows-1251, shift_jis or gbk)", name)
	}
	return page, nil
}

// Decode returns the text of r in UTF-8 or a legacy code page, with lines that end in LF or CRLF.
func Decode(r io.Reader) (io.Reader, error) {
	text, _, _, err := decode(r, nil)
	return text, err
}

// decode is Decode that also returns the start of the text, and how it was stored.
// codePage may be nil for Windows-1252.
func decode(r io.Reader, codePage encoding.Encoding) (text io.Reader, head string, s Storage, err error) {
	const enough = 64 // to tell the encoding
	text, head, err = peek(r, enough)
	if err != nil {
		return nil, "", s, err
	}
	s = detect([]byte(head))
	s.codePage = codePage
	if codePage == nil {
		s.codePage = charmap.Windows1252
	}
	io.CopyN(io.Discard, text, int64(len(s.bom))) // it has been read, so this cannot fail
	if s.wide != nil {
		text = s.wide.NewDecoder().Reader(text)
	}
	text, head, err = peek(text, sampleSize)
	if err != nil {
		return nil, "", s, err
	}
	if strings.Count(head[:min(len(head), 512)], "\x00") > 2 {
		return nil, "", s, errors.New("not a text file: unpack it, or save the sheet as CSV")
	}
	s.bareCR = endsLinesInCR(head)
	if s.bareCR {
		text, head, err = peek(transform.NewReader(text, swapLineEnds{}), sampleSize)
	}
	return text, head, s, err
}

// peek returns a reader of all of r, and its first n bytes or as many as it has.
func peek(r io.Reader, n int) (all io.Reader, head string, err error) {
	buffer := make([]byte, n)
	n, err = io.ReadFull(r, buffer)
	head = asString(buffer[:n])
	if err == io.EOF || err == io.ErrUnexpectedEOF {
		return strings.NewReader(head), head, nil
	}
	return io.MultiReader(strings.NewReader(head), r), head, err
}

func detect(head []byte) Storage {
	for _, s := range marks {
		if bytes.HasPrefix(head, []byte(s.bom)) {
			return s
		}
	}
	// Without a mark, UTF-16 shows in the zero high bytes of ASCII.
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch least := len(head) / 8; {
	case zeros[1] > least && zeros[0] <= 1:
		return Storage{wide: utf16LE}
	case zeros[0] > least && zeros[1] <= 1:
		return Storage{wide: utf16BE}
	}
	return Storage{}
}

// endsLinesInCR looks at the first line end outside quotes.
func endsLinesInCR(head string) bool {
	quoted := false
	for i, b := range []byte(head) {
		if quoted = quoted != (b == '"'); !quoted && (b == '\n' || b == '\r') {
			return b == '\r' && !strings.HasPrefix(strings.TrimLeft(head[i:], "\r"), "\n")
		}
	}
	return false
}

// swapLineEnds exchanges CR and LF, and so undoes itself.
type swapLineEnds struct{ transform.NopResetter }

func (swapLineEnds) Transform(dst, src []byte, _ bool) (nDst, nSrc int, err error) {
	n := copy(dst, src)
	for i, b := range dst[:n] {
		if b == '\r' || b == '\n' {
			dst[i] ^= '\r' ^ '\n'
		}
	}
	if n < len(src) {
		err = transform.ErrShortDst
	}
	return n, n, err
}

// Encode returns a writer that stores text as s does. Closing it flushes it, and
// leaves w open.
func (s Storage) Encode(w io.Writer) (io.WriteCloser, error) {
	var steps []transform.Transformer
	if s.bareCR {
		steps = append(steps, swapLineEnds{})
	}
	if s.wide != nil {
		steps = append(steps, s.wide.NewEncoder())
	}
	_, err := io.WriteString(w, s.bom)
	if steps == nil {
		return unchanged{w}, err
	}
	return transform.NewWriter(w, transform.Chain(steps...)), err
}

type unchanged struct{ io.Writer }

func (unchanged) Close() error { return nil }

// Unicode returns a cell in UTF-8.
func (s Storage) Unicode(cell string) string {
	if !utf8.ValidString(cell) {
		cell, _ = s.codePage.NewDecoder().String(cell)
	}
	return cell
}
