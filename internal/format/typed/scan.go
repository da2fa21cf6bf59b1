package typed

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/polyomega/polyomega/internal/format/linear"
	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/num/exact"
)

type parser struct {
	source.Cursor
	depth    int // of brackets and signs
	enclosed int // brackets of an expression that are open, inside which a line may be broken

	names  []string
	index  map[string]int
	closed bool // no new variable may be named

	constraints []linear.Constraint
	offsets     []int       // of the constraints
	free        map[int]int // from a variable to the offset of its declaration
	grading     *linear.Form
	exponentAt  int // offset of the e in the first number that has one, or 0
}

func newParser(file *source.File) *parser {
	return &parser{Cursor: source.Cursor{File: file}, index: map[string]int{}, free: map[int]int{}}
}

// space moves past blanks and comments, but not past the end of a statement's line.
func (p *parser) space() int {
	for p.At < len(p.Text) {
		switch rest := p.Text[p.At:]; {
		case rest[0] == ' ', rest[0] == '\t', rest[0] == '\n' && p.enclosed > 0:
			p.At++
		case rest[0] == '#':
			p.Span(func(r rune) bool { return r != '\n' })
		case strings.HasPrefix(rest, "\\\n"):
			p.At += 2
		default:
			return p.At
		}
	}
	return p.At
}

// next returns the next character, or 0 at the end.
func (p *parser) next() rune {
	if p.space() == len(p.Text) {
		return 0
	}
	r, _ := utf8.DecodeRuneInString(p.Text[p.At:])
	return r
}

// accept moves past the first of the spellings that comes next. One that ends in a letter must be
// a whole word, but a number may follow a LaTeX command.
func (p *parser) accept(spellings ...string) bool {
	rest := p.Text[p.space():]
	for _, spelling := range spellings {
		if after, ok := strings.CutPrefix(rest, spelling); ok {
			last, _ := utf8.DecodeLastRuneInString(spelling)
			following, _ := utf8.DecodeRuneInString(after)
			if unicode.IsLetter(last) && (unicode.IsLetter(following) || spelling[0] != '\\' && (inName(following) || following == '[')) {
				continue
			}
			p.At += len(spelling)
			return true
		}
	}
	return false
}

// ahead reports whether read would succeed, without moving.
func (p *parser) ahead(read func() bool) bool {
	defer func(at int) { p.At = at }(p.At)
	return read()
}

func (p *parser) sees(spellings ...string) bool {
	return p.ahead(func() bool { return p.accept(spellings...) })
}

func (p *parser) expected(what string) {
	if p.next() == '\n' {
		p.Fail(p.At, "expected %s, but the line ends here (to go on, end it with \\)", what)
	}
	p.Expected(what)
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.expected(source.Quote(text))
	}
}

// descend counts one level of nesting, until the function that it returns is called.
func (p *parser) descend() func() {
	if p.depth++; p.depth > source.MaxNesting {
		p.Fail(p.At, "brackets and signs are nested deeper than the limit of %d", source.MaxNesting)
	}
	return func() { p.depth-- }
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func inName(r rune) bool {
	return unicode.IsLetter(r) || unicode.Is(unicode.Mn, r) || isDigit(r) || r == '_' || r == '\'' || r == '′' || '₀' <= r && r <= '₉'
}

var (
	keywords = []string{"and", "AND", "or", "OR", "free", "in", "Mod["}

	// Words that follow a bound in prose, where they would pass for a variable that the bound multiplies.
	integerWords = []string{"integer", "integers", "integral", "int"}
	proseWords   = []string{"where", "with", "for", "if", "real", "binary", "even", "odd", "unbounded", "unrestricted"}
)

// atName reports whether the name of a variable comes next.
func (p *parser) atName() bool {
	return unicode.IsLetter(p.next()) && !p.sees(keywords...) && !p.ahead(p.acceptMod)
}

// name reads a name with its indices, in one spelling: x_{1} is x_1, and x[ 01 ] is x[1].
func (p *parser) name() string {
	var name strings.Builder
	p.space()
	name.WriteString(p.Span(inName))
	if strings.HasSuffix(name.String(), "_") && strings.HasPrefix(p.Text[p.At:], "{") {
		p.At++
		name.WriteString(strings.Join(p.indices("}"), "_"))
	}
	for p.accept("[") {
		name.WriteString("[" + strings.Join(p.indices("]"), ",") + "]")
	}
	return name.String()
}

func (p *parser) indices(end string) (indices []string) {
	for more := true; more; more = p.accept(",") {
		if !isDigit(p.next()) {
			p.expected("a whole number as the index")
		}
		digits := p.Span(isDigit)
		indices = append(indices, digits[len(digits)-max(len(strings.TrimLeft(digits, "0")), 1):])
	}
	p.expect(end)
	return indices
}

// variable reads a name and returns its variable, which it makes if the name is new.
func (p *parser) variable() int {
	at, name := p.space(), p.name()
	i, known := p.index[name]
	switch {
	case known:
		return i
	case p.closed:
		p.Fail(at, "the system has no variable %s%s", source.Quote(name), source.Suggest(name, p.names))
	case slices.Contains([]string{"inf", "infinity", "Infinity", "oo"}, name):
		p.Fail(at, "infinity is not a number here; leave this bound out, and declare the variable free if it has no lower one")
	}
	p.index[name] = len(p.names)
	p.names = append(p.names, name)
	p.Check(at, source.CheckSize(len(p.constraints), len(p.names)))
	return len(p.names) - 1
}

// number reads an integer or a decimal, with an exponent unless that could as well be a variable e.
func (p *parser) number() exact.Rat {
	at := p.space()
	mantissa := p.Span(func(r rune) bool { return isDigit(r) || r == '.' })
	if rest := p.Text[p.At:]; len(rest) > 1 && (rest[0] == 'e' || rest[0] == 'E') {
		sign := 0
		if rest[1] == '+' || rest[1] == '-' {
			sign = 1
		}
		if len(rest) > 1+sign && isDigit(rune(rest[1+sign])) {
			letterAt := p.At
			p.At += 1 + sign
			p.Span(isDigit)
			if mantissa != "1" && !strings.Contains(mantissa, ".") {
				if sign > 0 {
					p.ambiguousExponent(letterAt)
				}
				p.Note(at, p.Text[at:p.At]+" is read as a number with a power of ten; for a variable, put a blank or * before the "+rest[:1])
			}
			if p.exponentAt == 0 {
				p.exponentAt = letterAt
			}
		}
	}
	return p.Number(at, p.Text[at:p.At])
}

func (p *parser) ambiguousExponent(at int) {
	p.Fail(at, "this could be a power of ten or a variable; write 2*10^3 for the one, or 2*%c for the other", p.Text[at])
}

// checkExponents refuses 2e1 in a system that has variables such as e or e2.
func (p *parser) checkExponents() {
	if p.exponentAt != 0 && slices.ContainsFunc(p.names, func(name string) bool {
		return strings.TrimRightFunc(name, isDigit) == p.Text[p.exponentAt:p.exponentAt+1]
	}) {
		p.ambiguousExponent(p.exponentAt)
	}
}
