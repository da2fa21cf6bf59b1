package typed

import (
	"slices"
	"strings"

	"github.com/polyomega/polyomega/internal/format/linear"
	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// The grammar of an expression:
//
//	sum     = product { ("+" | "-") product }
//	product = signed { ("*" | "/") signed | power that starts with a name or "(" }
//	signed  = ("+" | "-") signed | power
//	power   = atom [ "^" signed ]
//	atom    = number | name | "(" sum ")"

var minusSigns = []string{"-", "−", "–"}

func (p *parser) sum() linear.Form {
	var sum linear.Sum
	for negative := false; ; {
		sum.Add(p.product(), negative)
		if negative = p.accept(minusSigns...); !negative && !p.accept("+") {
			return sum.Form()
		}
	}
}

func (p *parser) product() linear.Form {
	value := p.signed()
	for {
		var err error
		at := p.space()
		switch {
		case p.accept("*", "·", "×", "⋅", `\cdot`, `\times`):
			value, err = value.Times(p.signed())
		case p.accept("/", "÷"):
			value, err = value.Over(p.signed())
		case p.atName() && (p.sees(integerWords...) || p.sees(proseWords...)) && p.Text[at-1] <= ' ':
			word := p.Span(inName)
			if slices.Contains(integerWords, word) {
				p.Fail(at, "all variables are integers, so leave %q out; for a variable of that name, write * before it", word)
			}
			p.Fail(at, "%q is not understood here; for a variable of that name, write * before it", word)
		case p.atName(), p.next() == '(' && !p.atModulus():
			value, err = value.Times(p.power())
		case isDigit(p.next()):
			p.Fail(at, "an operator is missing before this number")
		default:
			return value
		}
		p.Check(at, err)
	}
}

// atModulus reports whether "(mod" comes next, or a number in brackets that ends the statement.
func (p *parser) atModulus() bool {
	return p.ahead(func() bool {
		return p.accept("(") && (p.acceptMod() || isDigit(p.next()) && p.Span(isDigit) != "" && p.accept(")") && p.atEnd())
	})
}

func (p *parser) signed() linear.Form {
	defer p.descend()()
	switch {
	case p.accept(minusSigns...):
		return linear.Form{}.Minus(p.signed())
	case p.accept("+"):
		return p.signed()
	}
	return p.power()
}

func (p *parser) power() linear.Form {
	base := p.atom()
	at := p.space()
	if strings.ContainsRune("²³", p.next()) && !base.IsConstant() {
		p.Fail(at, "a power of a variable is not linear")
	}
	if !p.accept("^", "**") {
		return base
	}
	exponent := p.signed()
	switch n := exponent.Constant.Num(); {
	case !base.IsConstant() || !exponent.IsConstant():
		p.Fail(at, "a power with a variable in it is not linear")
	case !exponent.Constant.IsInt() || n.Abs().Cmp(exact.New(source.MaxExponent)) > 0:
		p.Fail(at, "an exponent must be an integer within the limit of %d", source.MaxExponent)
	}
	value, err := linear.Power(base.Constant, exponent.Constant.Num())
	p.Check(at, err)
	return linear.Form{Constant: value}
}

func (p *parser) atom() linear.Form {
	switch at, next := p.space(), p.next(); {
	case isDigit(next) || next == '.':
		return linear.Form{Constant: p.number()}
	case p.atName():
		i := p.variable()
		if strings.HasPrefix(p.Text[p.At:], "(") && !p.atMod() {
			p.Fail(at, "%s(...) is not understood: there are no functions, an index is written x[1], and a product 2*x", p.names[i])
		}
		return linear.Variable(i)
	case next == '(':
		return p.bracketed("(", ")", p.sum)
	case next == '{':
		return p.bracketed("{", "}", p.sum)
	}
	p.expected("a number or a variable")
	return linear.Form{}
}

func (p *parser) bracketed(open, end string, inside func() linear.Form) linear.Form {
	defer p.descend()()
	p.expect(open)
	p.enclosed++
	value := inside()
	p.expect(end)
	p.enclosed--
	return value
}

// constant reads an expression without variables, which a message calls what.
func (p *parser) constant(what string, read func() linear.Form) exact.Rat {
	at := p.space()
	value := read()
	if !value.IsConstant() {
		p.Fail(at, "%s must be a number", what)
	}
	return value.Constant
}
