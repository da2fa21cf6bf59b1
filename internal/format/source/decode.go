package source

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// NewReader decodes r as it is read, into the form that [File] describes.
//
// UTF-16 and UTF-32 are known by their byte-order mark, or UTF-16 by the zero half of its first
// characters. Anything else is UTF-8, in which a stray byte is taken as Windows-1252. That is safe
// because no format gives such a character a meaning that another code page would change.
func NewReader(r io.Reader) io.Reader {
	buffered := bufio.NewReader(r)
	// A short or failed Peek shows again on the first Read.
	head, _ := buffered.Peek(64)
	r = buffered
	if wide := wideDecoder(head); wide != nil {
		r = transform.NewReader(r, wide)
	}
	return transform.NewReader(r, plainText{})
}

func wideDecoder(head []byte) transform.Transformer {
	var zeros [2]int // at even and odd offsets
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder()
	case starts("\xff\xfe"), zeros[0] == 0 && zeros[1] > len(head)/8:
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM).NewDecoder()
	case starts("\xfe\xff"), zeros[1] == 0 && zeros[0] > len(head)/8:
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM).NewDecoder()
	}
	return nil
}

// plainText unifies line ends and blanks, and drops the characters that nobody can see.
type plainText struct{ transform.NopResetter }

// meaningless holds the end-of-file mark of DOS, the byte-order mark, zero-width blanks and marks of
// direction. A soft hyphen is not among them: in text pasted from a PDF it may be a minus sign.
const meaningless = "\x1a\ufeff\u200b\u2060\u200e\u200f\u202a\u202b\u202c"

func (plainText) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if written+utf8.UTFMax > len(dst) {
			return written, read, transform.ErrShortDst
		}
		if b := src[read]; ' ' <= b && b < utf8.RuneSelf {
			dst[written] = b
			written++
			read++
			continue
		}
		rest := src[read:]
		if !atEOF && (!utf8.FullRune(rest) || string(rest) == "\r") {
			return written, read, transform.ErrShortSrc
		}
		r, size := utf8.DecodeRune(rest)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(rest[0])
		}
		read += size
		switch {
		case strings.ContainsRune(meaningless, r), bytes.HasPrefix(rest, []byte("\r\n")):
			continue
		case r == '\r', r == '\u0085', r == '\u2028', r == '\u2029':
			r = '\n'
		case r != '\n' && r != '\t' && unicode.IsSpace(r):
			r = ' '
		}
		written += utf8.EncodeRune(dst[written:], r)
	}
	return written, read, nil
}
