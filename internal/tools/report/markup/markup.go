// Package markup builds HTML and SVG in which text stays text: a format must be a constant, and
// every argument that is not itself markup is escaped.
//
// html/template would do the same, but executing a template makes the linker keep every exported
// method of the whole program.
package markup

import (
	"fmt"
	"html"
	"strings"
	"unicode"
)

// HTML is markup that is safe to put into a page as it is.
type HTML string

// constant is unexported, so that other packages can supply only untyped string constants.
type constant string

// Text returns s as it must be written in an element or in a quoted attribute. Control characters
// and bytes that are not UTF-8 become U+FFFD.
func Text(s string) HTML {
	return HTML(html.EscapeString(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, s)))
}

// Format is fmt.Sprintf with every argument escaped, except for HTML and numbers.
func Format(format constant, args ...any) HTML {
	safe := make([]any, len(args))
	for i, arg := range args {
		switch arg.(type) {
		case HTML, int, int64, float64:
			safe[i] = arg
		default:
			safe[i] = Text(fmt.Sprint(arg))
		}
	}
	return HTML(fmt.Sprintf(string(format), safe...))
}

// Builder collects markup. The zero value is empty.
type Builder struct{ text strings.Builder }

// Add appends markup.
func (b *Builder) Add(h HTML) { b.text.WriteString(string(h)) }

// Format appends what the function Format returns.
func (b *Builder) Format(format constant, args ...any) { b.Add(Format(format, args...)) }

// HTML returns what has been collected.
func (b *Builder) HTML() HTML { return HTML(b.text.String()) }

// SVG returns a picture that stands alone or in a page. The description is for screen readers.
func SVG(width, height float64, description string, body HTML) HTML {
	return Format(`<svg xmlns="http://www.w3.org/2000/svg" width="%.0[1]f" height="%.0[2]f" viewBox="0 0 %.0[1]f %.0[2]f" role="img" aria-label="%[3]s"`+
		` font-family="system-ui,Helvetica,Arial,sans-serif" font-size="11" fill="#475063">%[4]s</svg>`, width, height, description, body)
}
