package source

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// Cursor is a parser's place in a file. At the first fault it unwinds to the [work.Catch] that the
// parser has deferred, so that a grammar reads straight down.
type Cursor struct {
	*File
	At    int      // a byte offset of Text
	Notes []string // for the user, about how the text was read
}

// Fail unwinds with an [Error] at a byte offset.
func (c *Cursor) Fail(offset int, format string, args ...any) {
	work.Abort(c.Errorf(offset, format, args...))
}

// Check fails at a byte offset if err is not nil.
func (c *Cursor) Check(offset int, err error) {
	if err != nil {
		c.Fail(offset, "%v", err)
	}
}

// Note records a remark about a byte offset, unless it has been made before or there are many.
func (c *Cursor) Note(offset int, remark string) {
	const most = 10
	if len(c.Notes) < most && !slices.ContainsFunc(c.Notes, func(note string) bool { return strings.HasSuffix(note, remark) }) {
		c.Notes = append(c.Notes, c.Remark(offset, remark))
	}
}

// Skip moves past blanks and line ends, and returns the new offset.
func (c *Cursor) Skip() int {
	for c.At < len(c.Text) && (c.Text[c.At] == ' ' || c.Text[c.At] == '\n' || c.Text[c.At] == '\t') {
		c.At++
	}
	return c.At
}

// Done reports whether only blanks are left.
func (c *Cursor) Done() bool { return c.Skip() == len(c.Text) }

// Peek returns the next byte that is not blank, or 0 at the end.
func (c *Cursor) Peek() byte {
	if c.Done() {
		return 0
	}
	return c.Text[c.At]
}

// Accept moves past text if that comes next.
func (c *Cursor) Accept(text string) bool {
	if !strings.HasPrefix(c.Text[c.Skip():], text) {
		return false
	}
	c.At += len(text)
	return true
}

// Expect moves past text, or fails.
func (c *Cursor) Expect(text string) {
	if !c.Accept(text) {
		c.Expected(Quote(text))
	}
}

// Expected fails, saying what belongs here and what is here.
func (c *Cursor) Expected(what string) {
	if c.Done() {
		c.Fail(c.At, "expected %s, but the input ends here", what)
	}
	at := c.At
	found := c.Span(func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' })
	if found == "" {
		_, size := utf8.DecodeRuneInString(c.Text[at:])
		found = c.Text[at : at+size]
	}
	c.Fail(at, "expected %s, found %s", what, Quote(found))
}

// Span moves past the characters from here on that are inside, and returns them.
func (c *Cursor) Span(inside func(rune) bool) string {
	start := c.At
	for _, r := range c.Text[start:] {
		if !inside(r) {
			break
		}
		c.At = min(c.At+utf8.RuneLen(r), len(c.Text))
	}
	return c.Text[start:c.At]
}

// Number returns the value of text, which stands at a byte offset, or fails there.
func (c *Cursor) Number(offset int, text string) exact.Rat {
	c.Poll()
	value, err := Number(text)
	c.Check(offset, err)
	return value
}
