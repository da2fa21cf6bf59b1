package typed

import (
	"strings"

	"github.com/polyomega/polyomega/internal/format/linear"
	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/num/exact"
)

var separators = []string{",", ";", "\n", "and", "AND", "&&", "&", "∧", `\land`, `\\`}

func (p *parser) atEnd() bool { return p.next() == 0 || p.sees(separators...) || p.sees(")", "]", "}") }

// statements reads up to the closing bracket end, or to the end of the text if that is "".
func (p *parser) statements(end string) {
	defer p.descend()()
	open := "" // see statement
	for {
		for p.accept(separators...) {
		}
		if end == "" && p.space() == len(p.Text) || end != "" && p.accept(end) {
			return
		}
		if p.next() == 0 && end != "" {
			p.expect(end)
		}
		open = p.statement(open)
		switch at := p.space(); {
		case p.sees("or", "OR", "||", "∨"):
			p.Fail(at, `all constraints must hold, so there is no "or"; solve each case by itself`)
		case !p.atEnd():
			p.expected("a comma or a new line before the next constraint")
		case p.ahead(func() bool { return !p.accept(",") || p.next() == '\n' }):
			open = ""
		}
	}
}

// statement reads one statement. If it is like "1 <= x", which a reader might join with ", y <= 9"
// to bound both variables, it returns its text; before is that of the statement before the comma.
func (p *parser) statement(before string) string {
	at := p.space()
	if end := p.group(); end != "" {
		p.At++
		p.statements(end)
		return ""
	}
	switch {
	case p.accept("free"):
		p.accept(":")
		p.declareFree()
	case p.ahead(func() bool { return p.accept("grading") && (p.accept(":") || !p.atRelation()) }):
		p.accept("grading")
		p.accept(":")
		p.readGrading()
	case p.accept("congruent"):
		p.congruentCall(at)
	case p.ahead(p.variableList):
		p.listStatement(before)
	default:
		return p.constraint(before)
	}
	return ""
}

// group returns the closing bracket if whole statements in brackets come next, or else "".
func (p *parser) group() string {
	kind := strings.IndexRune("([{", p.next())
	if kind < 0 {
		return ""
	}
	depth, comment := 0, false
	for _, r := range p.Text[p.At:] {
		switch {
		case comment || r == '#':
			comment = r != '\n'
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			if depth--; depth == 0 {
				return ""
			}
		case strings.ContainsRune("<>=≤≥≡⩽⩾≦≧", r):
			return ")]}"[kind : kind+1]
		}
	}
	return ""
}

// declareFree reads the names after "free". A name that starts a constraint ends the list.
func (p *parser) declareFree() {
	for {
		at := p.space()
		if !p.atName() {
			p.expected("the name of a variable")
		}
		p.free[p.variable()] = at
		if !p.ahead(func() bool { p.accept(",", "and"); return p.skipName() && (p.atEnd() || p.atName() && !p.sees("is")) }) {
			return
		}
		p.accept(",", "and")
	}
}

func (p *parser) skipName() bool { return p.atName() && p.name() != "" }

var freeSuffixes = []string{"free", "is free", "are free", "in", "∈", `\in`}

// variableList moves past "x, y" before a relation, or past "x" or "x, y" before a declaration.
func (p *parser) variableList() bool {
	for count := 1; p.skipName(); count++ {
		if !p.accept(",") {
			return p.sees(freeSuffixes...) || count > 1 && p.atRelation()
		}
	}
	return false
}

// listStatement reads "x, y >= 1", "x, y free" or "x, y in Z".
func (p *parser) listStatement(before string) {
	at := p.space()
	var variables []int
	for more := true; more; more = p.accept(",") {
		variables = append(variables, p.variable())
	}
	if p.atRelation() {
		if before != "" {
			p.Fail(at, "it is unclear whether %s also bounds these variables; write the bounds of each, or put a semicolon here", source.Quote(before))
		}
		relation, _ := p.relation()
		right := p.sum()
		for _, i := range variables {
			p.add(at, linear.Compare(linear.Variable(i), relation, right))
		}
		if relation == linear.Congruent || p.atMod() {
			p.Fail(at, "write a congruence for each variable")
		}
		return
	}
	if p.accept("in", "∈", `\in`) {
		if p.accept("N", "ℕ", `\mathbb{N}`) {
			return
		}
		if !p.accept("Z", "ℤ", "ZZ", `\mathbb{Z}`) {
			p.expected("Z or N (for a range, write 1 <= x <= 9)")
		}
	} else {
		p.accept(freeSuffixes...)
	}
	for _, i := range variables {
		p.free[i] = at
	}
}

func (p *parser) readGrading() {
	at := p.space()
	if p.grading != nil {
		p.Fail(at, "the grading is given a second time")
	}
	grading := p.sum()
	p.Check(at, grading.CheckGrading())
	p.grading = &grading
}

func (p *parser) atRelation() bool {
	return p.ahead(func() bool { _, ok := p.relation(); return ok })
}

func (p *parser) relation() (linear.Relation, bool) {
	switch at := p.space(); {
	case p.accept("!=", "≠", "<>", "~=", `\ne`, `\neq`, "≢"):
		p.Fail(at, "%s is not a linear constraint; solve once with < and once with >", p.Text[at:p.At])
	case p.accept("=<", "=>"):
		p.Fail(at, "%s is not a relation; write <= or >=", p.Text[at:p.At])
	case p.accept("<=", "≤", "⩽", "≦", `\le`, `\leq`, `\leqslant`):
		return linear.AtMost, true
	case p.accept(">=", "≥", "⩾", "≧", `\ge`, `\geq`, `\geqslant`):
		return linear.AtLeast, true
	case p.accept("<", `\lt`):
		return linear.Below, true
	case p.accept(">", `\gt`):
		return linear.Above, true
	case p.accept("≡", "~", "===", `\equiv`):
		return linear.Congruent, true
	case p.accept("==", "="):
		return linear.Equal, true
	}
	return 0, false
}

// constraint reads a chain of comparisons or a congruence. Its argument and result are statement's.
func (p *parser) constraint(before string) string {
	at := p.space()
	if p.remainder(at) {
		return ""
	}
	sides := []linear.Form{p.sum()}
	if p.sees("%") {
		p.Fail(p.At, "put brackets around what is left of %%, as in (x + y) %% 3 == 1")
	}
	if p.acceptMod() {
		p.residue(at, sides[0], p.modulus())
		return ""
	}
	if !p.sees("||") && p.accept("|", "∣", `\mid`) {
		if !sides[0].IsConstant() {
			p.Fail(at, "the divisor must be a number")
		}
		p.addCongruence(at, p.sum(), sides[0].Constant)
		return ""
	}
	var relations []linear.Relation
	for relation, ok := p.relation(); ok; relation, ok = p.relation() {
		relations, sides = append(relations, relation), append(sides, p.sum())
		p.Check(at, source.CheckSize(len(relations), len(p.names)))
	}
	if relations == nil {
		if at > 1 && p.Text[at-1] == ',' && isDigit(rune(p.Text[at-2])) && isDigit(rune(p.Text[at])) {
			p.Fail(at-1, "a comma separates constraints; write numbers as 1000 and 2.5")
		}
		p.expected("a relation such as <=, >= or =")
	}
	p.addChain(at, sides, relations)

	if len(relations) > 1 || relations[0] >= linear.Equal {
		return ""
	}
	text := strings.TrimSpace(p.Text[at:p.At])
	if before != "" && sides[0].IsVariable() && sides[1].IsConstant() && isUpward(relations[0]) == strings.ContainsAny(before, "<≤") {
		p.Note(at, source.Quote(before+", "+text)+" is read as two constraints, on one variable each")
	}
	if sides[0].IsConstant() && sides[1].IsVariable() {
		return text
	}
	return ""
}

func isUpward(r linear.Relation) bool { return r == linear.AtMost || r == linear.Below }

// addChain adds each link of a chain, as a congruence if a modulus follows.
func (p *parser) addChain(at int, sides []linear.Form, relations []linear.Relation) {
	modulusAt := p.space()
	var modulus exact.Rat
	named, modular := p.atMod(), true
	switch {
	case p.acceptMod():
		modulus = p.modulus()
	case p.next() == '(':
		modulus = p.bracketed("(", ")", func() linear.Form { p.acceptMod(); return linear.Form{Constant: p.modulus()} }).Constant
	default:
		modular = false
	}
	for i, relation := range relations {
		switch {
		case modular && (relation == linear.Congruent || relation == linear.Equal && named):
			p.addCongruence(at, sides[i].Minus(sides[i+1]), modulus)
		case modular:
			p.Fail(modulusAt, "a congruence is written x = 1 (mod 3), and a product 2*3")
		case relation == linear.Congruent:
			p.expected("the modulus, as in x ≡ 1 (mod 3)")
		default:
			p.add(at, linear.Compare(sides[i], relation, sides[i+1]))
		}
	}
}

func (p *parser) add(at int, c linear.Constraint) {
	p.constraints, p.offsets = append(p.constraints, c), append(p.offsets, at)
	p.Check(at, source.CheckSize(len(p.constraints), len(p.names)))
}
