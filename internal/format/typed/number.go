package typed

import (
	"slices"
	"strings"

	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/format/token"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// number reads an integer or a decimal, with an exponent unless that could as well be a variable e.
func (p *parser) number() exact.Rat {
	t := p.Take()
	if e := strings.IndexAny(t.Text, "eE"); e >= 0 {
		if mantissa := t.Text[:e]; mantissa != "1" && !strings.Contains(mantissa, ".") {
			if strings.ContainsAny(t.Text, "+-") {
				p.refuseExponent(t.At()+e, t.Text[e:e+1])
			}
			p.Note(t.At(), t.Text+" is read as a number with a power of ten; for a variable, put a blank or * before the "+t.Text[e:e+1])
		}
		if p.exponent.Kind == token.End {
			p.exponent = token.Token{Text: t.Text[e : e+1], Offset: t.Offset + int32(e), Kind: token.Name}
		}
	} else if whole, ok := strings.CutSuffix(t.Text, ".000"); ok && len(whole) <= 3 && whole != "0" {
		p.Note(t.At(), t.Text+" is read as "+whole+": the point is a decimal point")
	}
	return p.Number(t.At(), t.Text)
}

func (p *parser) refuseExponent(at int, letter string) {
	p.Fail(at, "this could be a power of ten or a variable; write 2*10^3 for the one, or 2*%s for the other", letter)
}

// checkExponents refuses 2e1 in a system that has variables such as e or e2.
func (p *parser) checkExponents() {
	if e := p.exponent; e.Kind != token.End && slices.ContainsFunc(p.variables, func(v variable) bool { return strings.TrimRight(v.name, "0123456789") == e.Text }) {
		p.refuseExponent(e.At(), e.Text)
	}
}

func (p *parser) refuseNumber() {
	before, t := p.Peek(-1), p.Peek(0)
	switch {
	case isProse(before) && before.Gap != token.Tight:
		p.Fail(before.At(), "the word %s is not understood here, or else an operator is missing after it", source.Quote(before.Text))
	case before.Kind == token.Number && len(t.Text) == 3 && !relationAhead(p.Tokens, p.Next):
		p.Fail(t.At(), "an operator is missing before this number; thousands are written without a blank")
	case !p.leading && relationAhead(p.Tokens, p.Next):
		p.Fail(t.At(), "a comma or an operator is missing before this number")
	}
	p.Fail(t.At(), "an operator is missing before this number")
}
