package omegaexpr

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/num/exact"
)

type kind int

const (
	number   kind = iota
	variable      // name
	sum           // of the operands
	product       // of the operands
	negative      // of its one operand
	inverse       // of its one operand
	power         // of the first operand to the second
)

// node is a piece of the syntax tree. Sums and products are flat, so only brackets make it deep.
type node struct {
	kind     kind
	at       int
	value    exact.Rat
	name     string
	operands []node
}

func unary(k kind, operand node) node {
	return node{kind: k, at: operand.at, operands: []node{operand}}
}

type parser struct {
	source.Cursor
	names []string
	depth int
}

func newParser(file *source.File) *parser {
	p := &parser{Cursor: source.Cursor{File: file}}
	if len(file.Text) > maxBytes {
		p.Fail(0, "the text has %d bytes, over the limit of %d", len(file.Text), maxBytes)
	}
	return p
}

func (p *parser) acceptAny(texts ...string) bool { return slices.ContainsFunc(texts, p.Accept) }

func (p *parser) next() rune {
	r, _ := utf8.DecodeRuneInString(p.Text[p.Skip():])
	return r
}

func (p *parser) nameList() {
	for p.name(); !p.Done(); p.name() {
		p.Accept(",")
	}
}

func (p *parser) whole() node {
	root := p.sum()
	if !p.Done() {
		p.Expected("an operator")
	}
	return root
}

func (p *parser) sum() node {
	n := node{kind: sum, at: p.Skip(), operands: []node{p.product()}}
	for strings.ContainsRune("+-−", p.next()) {
		n.operands = append(n.operands, p.product())
	}
	if len(n.operands) == 1 {
		return n.operands[0]
	}
	return n
}

func (p *parser) product() node {
	n := node{kind: product, at: p.Skip(), operands: []node{p.signed(p.power)}}
	for {
		switch r := p.next(); {
		case p.acceptAny("*", "·", "×"):
			n.operands = append(n.operands, p.signed(p.power))
		case p.Accept("/"):
			n.operands = append(n.operands, unary(inverse, p.signed(p.power)))
		case r != '(' && !unicode.IsLetter(r):
			return n
		case n.operands[len(n.operands)-1].kind == inverse:
			p.Fail(p.At, "it is unclear whether this belongs to the divisor; write a/(b*c) or a/b*c")
		default:
			n.operands = append(n.operands, p.power())
		}
	}
}

func (p *parser) signed(operand func() node) node {
	negated := false
	for {
		switch {
		case p.acceptAny("-", "−"):
			negated = !negated
		case p.Accept("+"):
		case negated:
			return unary(negative, operand())
		default:
			return operand()
		}
	}
}

func (p *parser) power() node {
	base := p.atom()
	if !p.acceptAny("^", "**") {
		return base
	}
	n := node{kind: power, at: base.at, operands: []node{base, p.signed(p.atom)}}
	if at := p.Skip(); p.acceptAny("^", "**") {
		p.Fail(at, "a power of a power needs parentheses")
	}
	return n
}

func (p *parser) atom() node {
	at := p.Skip()
	switch r := p.next(); {
	case p.Accept("("):
		return p.bracketed(at, ")")
	case p.Accept("{"):
		return p.bracketed(at, "}")
	case isDigit(r) || r == '.':
		text := p.Span(func(r rune) bool { return isDigit(r) || r == '.' })
		if rest := p.Text[p.At:]; len(rest) > 1 && (rest[0] == 'e' || rest[0] == 'E') && isDigit(rune(rest[1])) {
			p.Fail(p.At, "this could be a power of ten or a variable; write *10^ or *%c", rest[0])
		}
		return node{kind: number, at: at, value: p.Number(at, text)}
	case !unicode.IsLetter(r):
		p.Expected("a number, a variable or \"(\"")
	}
	return node{kind: variable, at: at, name: p.name()}
}

func (p *parser) bracketed(at int, closing string) node {
	if p.depth++; p.depth > source.MaxNesting {
		p.Fail(at, "brackets are nested more than %d deep", source.MaxNesting)
	}
	n := p.sum()
	p.Expect(closing)
	p.depth--
	n.at = at
	return n
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// name reads a name such as x, a_1, λ or x[2,3], and records it.
func (p *parser) name() string {
	at := p.Skip()
	if !unicode.IsLetter(p.next()) {
		p.Expected("a variable")
	}
	name := p.Span(func(r rune) bool {
		return unicode.IsLetter(r) || isDigit(r) || r == '_' || r == '\'' || '₀' <= r && r <= '₉'
	})
	var indices strings.Builder
	for p.Accept("[") {
		indices.WriteString("[" + p.index())
		for p.Accept(",") {
			indices.WriteString("," + p.index())
		}
		p.Expect("]")
		indices.WriteString("]")
	}
	if name += indices.String(); !slices.Contains(p.names, name) {
		if p.names = append(p.names, name); len(p.names) > maxVariables {
			p.Fail(at, "there are more than %d variables", maxVariables)
		}
	}
	return name
}

func (p *parser) index() string {
	if !isDigit(p.next()) {
		p.Expected("an index, which is a number")
	}
	at := p.At
	return p.Number(at, p.Span(isDigit)).String()
}
