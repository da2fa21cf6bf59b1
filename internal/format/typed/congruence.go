package typed

import (
	"strings"

	"github.com/polyomega/polyomega/internal/format/linear"
	"github.com/polyomega/polyomega/internal/num/exact"
)

func (p *parser) acceptMod() bool {
	if rest := p.Text[p.space():]; len(rest) > 3 && strings.HasPrefix(rest, "mod") && isDigit(rune(rest[3])) {
		p.At += len("mod")
		return true
	}
	return p.accept("mod", "modulo", `\pmod`, `\bmod`, `\mod`)
}

// atMod reports whether "mod" or "(mod" comes next.
func (p *parser) atMod() bool {
	return p.ahead(func() bool { p.accept("("); return p.acceptMod() })
}

func (p *parser) modulus() exact.Rat { return p.constant("the modulus", p.signed) }

func (p *parser) addCongruence(at int, f linear.Form, modulus exact.Rat) {
	c, err := linear.Congruence(f, modulus)
	p.Check(at, err)
	p.add(at, c)
}

// congruentCall reads the arguments of congruent(expression, residue, modulus).
func (p *parser) congruentCall(at int) {
	p.bracketed("(", ")", func() linear.Form {
		f := p.sum()
		p.expect(",")
		f = f.Minus(p.sum())
		p.expect(",")
		p.addCongruence(at, f, p.modulus())
		return f
	})
}

// remainder reads "2x % 3 == 1" or "Mod[x + y, 3] == 1" if one of them comes next.
func (p *parser) remainder(at int) bool {
	for _, call := range []struct{ open, end string }{{"Mod[", "]"}, {"Mod(", ")"}, {"mod(", ")"}} {
		if p.sees(call.open) {
			var modulus exact.Rat
			f := p.bracketed(call.open, call.end, func() linear.Form {
				f := p.sum()
				p.expect(",")
				modulus = p.modulus()
				return f
			})
			p.residue(at, f, modulus)
			return true
		}
	}
	// As in programming languages, % binds like *.
	if f := p.product(); p.accept("%") {
		p.residue(at, f, p.modulus())
		return true
	}
	p.At = at
	return false
}

// residue reads the "= r" that follows "f mod modulus".
func (p *parser) residue(at int, f linear.Form, modulus exact.Rat) {
	if !p.accept("==", "=", "≡") {
		p.expected(`"=": a remainder can only be set equal to a number`)
	}
	residueAt := p.space()
	residue := p.constant("the remainder", p.sum)
	p.addCongruence(at, f.Minus(linear.Form{Constant: residue}), modulus)
	if residue.Sign() < 0 || residue.Cmp(modulus) >= 0 {
		p.Fail(residueAt, "no remainder modulo %v is %v; for a congruence, write x = %[2]v (mod %[1]v)", modulus, residue)
	}
}
