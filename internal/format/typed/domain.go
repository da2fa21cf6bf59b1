package typed

import (
	"slices"
	"strings"

	"github.com/polyomega/polyomega/internal/format/linear"
	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/format/token"
	"github.com/polyomega/polyomega/internal/num/exact"
)

func integer(n int64) linear.Form { return linear.Form{Constant: exact.New(n).Rat()} }

// domain reads the set after "in", and returns the constraints that the subjects are in it.
func (p *parser) domain(at int, subjects []linear.Form) (all constraints) {
	p.place = place{}
	end, bracketed := p.closers[p.Next]
	if after := p.Tokens.Get(end + 1); bracketed && (after.Is("..", "+", "-", "*", "/") || p.Sees("(") && !p.hasComma(p.Next, end) && !p.Peek(2).Is("..")) {
		bracketed = false
	}
	switch t := p.Peek(0); {
	case p.atNumberSet():
		all = p.numberSet(at, subjects)
	case t.IsWord("range") && p.Peek(1).Is("("):
		all = p.pythonRange(at, subjects)
	case bracketed:
		all = p.collection(at, subjects)
	case t.Kind == token.Name && !p.Peek(1).Is("..", "+", "-"):
		p.Expected("Z, N, a range such as 1..5, or a set such as {0, 2}")
	default:
		low := p.form()
		if !p.Accept("..", ":") {
			p.Expected(`".." for a range such as 1..5; a set is written {0, 2}, and a congruence x = 1 (mod 2)`)
		}
		all = p.between(at, subjects, low, linear.AtLeast, p.form(), linear.AtMost)
	}
	if p.Accept("^") { // the number of the subjects
		if n := p.Peek(0); n.Kind == token.Name {
			p.Take()
		} else if p.constant("this exponent", p.atom).Cmp(exact.New(int64(len(subjects))).Rat()) != 0 {
			p.Fail(n.At(), "this power is not the number of variables before \"in\", which is %d; list each of them", len(subjects))
		}
	}
	return all
}

func (p *parser) hasComma(from, to int) bool {
	return slices.ContainsFunc(p.Tokens[from:to], func(t token.Token) bool { return t.Is(",") })
}

func (p *parser) between(at int, subjects []linear.Form, low linear.Form, above linear.Relation, high linear.Form, below linear.Relation) (all constraints) {
	for _, f := range subjects {
		all = append(all, p.compare(at, f, above, low), p.compare(at, f, below, high))
	}
	return all
}

func (p *parser) pythonRange(at int, subjects []linear.Form) constraints {
	p.Take()
	ends := p.bracketed(true)
	if len(ends) == 1 {
		ends = slices.Insert(ends, 0, linear.Value{})
	} else if len(ends) > 2 {
		p.Fail(at, "a range takes no step here; add a congruence")
	}
	return p.between(at, subjects, ends[0].Form, linear.AtLeast, ends[1].Form, linear.Below)
}

// collection reads {0, 2}, {1..5}, [1, 5] or [0, 5).
func (p *parser) collection(at int, subjects []linear.Form) (all constraints) {
	defer p.descend()()
	open, closer := p.Peek(0), p.Tokens[p.closers[p.Next]]
	p.Take()
	p.enclosed = true
	var values []linear.Form
	ranged := false
	for more := !p.Sees("}"); more; more = p.Accept(",", ";") || len(values) == 1 && p.Accept("..") {
		ranged = ranged || p.Peek(-1).Is("..")
		p.skipLines()
		values = append(values, p.form())
		p.skipLines()
	}
	p.Expect(closer.Text)
	p.enclosed = false
	above, below := linear.AtLeast, linear.AtMost
	if open.Is("(") {
		above = linear.Above
	}
	if closer.Is(")") {
		below = linear.Below
	}
	matched := open.Closer() == closer.Text
	switch {
	case ranged && len(values) == 2 && matched:
		return p.between(at, subjects, values[0], linear.AtLeast, values[1], linear.AtMost)
	case ranged && len(values) != 2, !matched && (len(values) != 2 || open.Is("{") || closer.Is("}")), !open.Is("{") && len(values) == 1, open.Is("(") && matched && len(values) == 2:
		p.Fail(open.At(), "%s has several readings; write a range as 1..5, and a set as {1, 5}", p.quoteFrom(open.At()))
	case len(values) == 2 && !open.Is("{"):
		if matched {
			p.Note(open.At(), p.quoteFrom(open.At())+" is read as an interval; two values are written in braces")
		}
		return p.between(at, subjects, values[0], above, values[1], below)
	}
	for _, f := range subjects {
		all = append(all, p.oneOf(at, f, values)...)
	}
	return all
}

// oneOf returns the constraints that f has one of the values.
func (p *parser) oneOf(at int, f linear.Form, values []linear.Form) constraints {
	cases := make([]constraints, len(values))
	for i, value := range values {
		cases[i] = constraints{p.compare(at, f, linear.Equal, value)}
	}
	if len(cases) == 1 {
		return cases[0]
	}
	return constraints{linear.AnyOf(cases...)}
}

// numberSets holds the property that each name of a set of numbers stands for, by its key.
var numberSets = map[string]string{
	"Z": "free", "ZZ": "free", "Integers": "free", "integers": "free", "N": "natural", "NN": "natural", "Naturals": "natural",
	"N_0": "natural", "NonNegativeIntegers": "natural", "PositiveIntegers": "positive", "N_1": "positive",
	"Z_": "free", "N_": "natural", "R": "real", "R_": "real", "RR": "real", "Reals": "real", "Q": "real", "QQ": "real",
}

func (p *parser) atNumberSet() bool {
	t := p.Peek(0)
	return t.Kind == token.Name && numberSets[token.Key(t.Text)] != "" && !p.Peek(1).Is("..")
}

// numberSet reads Z or N with what is written above or below it.
func (p *parser) numberSet(at int, subjects []linear.Form) constraints {
	t := p.Take()
	name := token.Key(t.Text)
	property, mark := numberSets[name], p.setMark(strings.HasSuffix(name, "_"))
	switch {
	case property == "real", mark == "":
	case mark == ">=0", mark == "0" && property == "natural":
		property = "nonnegative"
	case mark == ">0", mark == ">=1", (mark == "+" || mark == "*") && property == "natural":
		property = "positive"
	case mark == "+" && strings.HasSuffix(name, "_"):
		property = "nonnegative"
		p.Note(t.At(), "Z_+ is read as the integers from 0 on; for those from 1 on, write x >= 1")
	case mark == "+":
		property = "positive"
		p.Note(t.At(), "Z^+ is read as the integers from 1 on; for those from 0 on, write N")
	default:
		p.Fail(t.At(), "the set %s is not understood; write Z or N, and bounds as constraints", p.quoteFrom(t.At()))
	}
	return p.property(at, property, subjects)
}

// setMark reads a mark such as the + of Z^+ or the >= 0 of Z_{\ge 0}, and leaves a dimension.
func (p *parser) setMark(lowered bool) string {
	start := p.Next
	if !lowered && !p.Accept("^") && !(p.Peek(0).Gap == token.Tight && (p.Sees("+", "*") || isRelation(p.Peek(0)))) {
		return ""
	}
	first, end := p.Next, p.Next+1
	if closer, ok := p.closers[first]; ok {
		end = closer + 1
	} else if isRelation(p.Peek(0)) {
		end++
	}
	var mark strings.Builder
	for _, t := range p.Tokens[first:min(end, len(p.Tokens))] {
		if t.Nesting() == 0 {
			mark.WriteString(t.Text)
		}
	}
	if p.Next = end; !lowered && !strings.ContainsAny(mark.String(), "+*<>-") {
		p.Next = start
		return ""
	}
	return mark.String()
}

// properties holds what can be said of a variable in a word, each with its usual spelling. Those marked
// are never variables after a blank: "2 even" is no product.
var properties = map[string]struct {
	name     string
	reserved bool
}{
	"integer": {"integer", true}, "integers": {"integer", true}, "integral": {"integer", true}, "int": {"integer", true},
	"general": {"integer", false}, "generals": {"integer", false}, "whole": {"natural", false}, "natural": {"natural", false},
	"number": {"integer", false}, "numbers": {"integer", false},
	"real": {"real", true}, "reals": {"real", false}, "continuous": {"real", false}, "rational": {"real", false},
	"binary": {"binary", true}, "binaries": {"binary", false}, "bin": {"binary", false},
	"even": {"even", true}, "odd": {"odd", true}, "unbounded": {"free", true}, "unrestricted": {"free", true}, "urs": {"free", false},
	"positive": {"positive", false}, "negative": {"negative", false}, "nonnegative": {"nonnegative", false}, "nonzero": {"nonzero", false},
	"distinct": {"distinct", false}, "different": {"distinct", false}, "pairwise": {"", false}, "all": {"", false}, "both": {"", false},
	"divisible": {"multiple", false}, "multiple": {"multiple", false}, "multiples": {"multiple", false},
}

func isProperty(t token.Token) bool {
	_, ok := properties[strings.ToLower(t.Text)]
	return ok && t.Kind == token.Name
}

// atProperty reports whether the name that comes next says something of the value before it.
func (p *parser) atProperty(before linear.Value) bool {
	t := p.Peek(0)
	if t.IsWord("where", "with", "for", "if") {
		p.Fail(t.At(), "%q is not understood here; for a variable of that name, write * before it", t.Text)
	}
	return isProperty(t) && !p.polynomial && (properties[t.Text].reserved || !before.IsConstant() || p.Peek(1).Kind == token.Name)
}

// properties reads what follows "x is", such as "a positive even integer".
func (p *parser) properties(at int, subjects []linear.Form) (all constraints) {
	if p.Accept("not") {
		return p.each(subjects, func(f []linear.Form) constraints {
			return constraints{linear.Not(p.stated(at, p.properties(at, f))...)}
		})
	}
	if isProperty(p.Peek(1)) {
		p.AcceptWord("a", "an")
	}
	words := p.propertyWords(false)
	if words == nil {
		p.Fail(p.Here(), "%s is no property that linear constraints can state; known are even, odd, positive, nonzero, distinct, binary, free and divisible by", p.quote(p.Here(), p.Peek(1).At()))
	}
	for _, word := range words {
		all = append(all, p.property(at, word, subjects)...)
	}
	return all
}

// propertyWords reads words such as "positive integers". Before names, the last word of a clause is one of those.
func (p *parser) propertyWords(beforeNames bool) (words []string) {
	for {
		switch t := p.Peek(0); {
		case p.Accept("free"):
			if words = append(words, "free"); beforeNames {
				return words
			}
		case isProperty(t) && !(beforeNames && words != nil && p.Peek(1).Kind != token.Name):
			words = append(words, properties[strings.ToLower(p.Take().Text)].name)
		case words != nil && !beforeNames && t.Is("and") && isProperty(p.Peek(1)) && endsClause(p.Peek(2)):
			p.Take()
		default:
			return words
		}
	}
}

// property returns the constraints that a word states of the subjects.
func (p *parser) property(at int, word string, subjects []linear.Form) (all constraints) {
	var modulus exact.Rat
	switch word {
	case "real":
		p.Fail(at, "all variables are integers here; for the real solutions, ask for --volume")
	case "distinct":
		if len(subjects) == 1 {
			p.Fail(at, `"distinct" needs a list of variables, as in distinct(x, y, z)`)
		}
		return p.distinct(at, subjects)
	case "multiple":
		p.AcceptWord("by", "of")
		modulus = p.modulus()
	}
	for _, f := range subjects {
		switch word {
		case "free", "integer", "natural":
			all = append(all, p.declareAs(at, word, f)...)
		case "even":
			all = append(all, p.congruence(at, f, exact.New(2).Rat(), false))
		case "odd":
			all = append(all, p.congruence(at, f.Minus(integer(1)), exact.New(2).Rat(), false))
		case "multiple":
			all = append(all, p.congruence(at, f, modulus, false))
		case "binary":
			all = append(all, p.between(at, []linear.Form{f}, integer(0), linear.AtLeast, integer(1), linear.AtMost)...)
		case "negative":
			all = append(all, p.compare(at, f, linear.AtMost, integer(-1)))
		case "positive", "nonnegative", "nonzero":
			relation := map[string]linear.Relation{"positive": linear.Above, "nonnegative": linear.AtLeast, "nonzero": linear.Unequal}[word]
			all = append(all, p.compare(at, f, relation, integer(0)))
		}
	}
	return all
}

// declareAs says that f is in Z or N. Of a variable that is a declaration, and of x/2 a constraint.
func (p *parser) declareAs(at int, word string, f linear.Form) (all constraints) {
	if !f.IsVariable() {
		if word == "natural" {
			all = constraints{p.compare(at, f, linear.AtLeast, integer(0))}
		}
		return append(all, p.compare(at, linear.Floor(f), linear.Equal, f))
	}
	switch v := &p.variables[f.Terms[0].Variable]; word {
	case "free":
		v.free, v.freeAt = true, at+1
	case "integer":
		v.integerAt = at + 1
	default:
		v.bounded = true
	}
	return nil
}

// skipIntegers moves past the last word of "x, y >= 0 integer", and refuses that of "x >= 2 even".
func (p *parser) skipIntegers() {
	isInteger := func(t token.Token) bool {
		return isProperty(t) && properties[strings.ToLower(t.Text)].name == "integer"
	}
	if p.Sees(",", "and") && isInteger(p.Peek(1)) && (p.Peek(2).Kind == token.End || p.Peek(2).Is("\n", ";")) && !p.isVariable(p.Peek(1)) {
		p.Take()
	}
	if t := p.Peek(0); isInteger(t) && endsClause(p.Peek(1)) && !p.isVariable(t) {
		p.Take()
	} else if isProperty(t) {
		p.Fail(t.At(), `%s is not understood here; write "x is %s" after a comma, or * before a variable of that name`, source.Quote(t.Text), t.Text)
	}
}

// atDeclaration reports whether "free x" or "positive integers x" comes next.
func (p *parser) atDeclaration() bool {
	t, after := p.Peek(0), p.Peek(1)
	if after.Is("\n", ":") {
		after = p.Peek(2)
	}
	return t.Is("free") || isProperty(t) && after.Kind == token.Name && !(isProperty(after) && endsClause(p.Peek(2)) && p.isVariable(t))
}

// declaration reads properties and then names. A name that starts a constraint ends the list.
func (p *parser) declaration() (all constraints) {
	at, words, outer := p.Here(), p.propertyWords(true), p.role
	p.Accept(":")
	p.skipLines()
	var subjects []linear.Form
	for p.role = inDeclaration; subjects == nil || p.acceptAnotherName(); {
		subjects = append(subjects, linear.Variable(p.variable()))
	}
	p.role = outer
	for _, word := range words {
		all = append(all, p.property(at, word, subjects)...)
	}
	if isRelation(p.Peek(0)) && len(subjects) == 1 {
		all = append(all, p.chain(at, subjects)...)
	}
	return all
}

// acceptAnotherName moves up to the next name of a list, unless that starts a statement.
func (p *parser) acceptAnotherName() bool {
	start := p.Next
	if p.Sees(",") || p.Sees("and") && strings.HasPrefix(p.Text[p.Here():], "and") { // && ends the list
		p.Take()
	}
	if after := p.Peek(1); p.Peek(0).Kind == token.Name && (endsClause(after) || after.Kind == token.Name && !isProperty(after)) {
		// After "free x," the words "weight y" are a statement, unless weight is a variable.
		if p.Next == start || after.Kind != token.Name || p.isVariable(p.Peek(0)) || heads[p.Peek(0).Text] == "" && !isProperty(p.Peek(0)) {
			return true
		}
	}
	p.Next = start
	return false
}
