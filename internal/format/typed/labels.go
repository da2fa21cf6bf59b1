package typed

import (
	"slices"
	"strconv"
	"strings"

	"github.com/polyomega/polyomega/internal/format/token"
)

// label is a run of tokens that may number a constraint, as (2), 2. or (b) do.
type label struct {
	from, to int
	text     string
	certain  bool // it can be nothing else
	tight    bool // no blank follows it
}

// dropLabels removes the bullets and numbers of constraints. One such as "(2)" could be a factor too, so
// it is a label only in a run of consecutive numbers.
func (p *parser) dropLabels() {
	if !slices.ContainsFunc(p.Tokens, statesSomething) { // in a weight, (2) is a factor
		return
	}
	var numbers, letters, trailing, lines []label
	depth, starts, equates, stated := 0, true, false, false
	for i := 0; i < len(p.Tokens); i++ {
		if t := p.Tokens[i]; starts && depth == 0 && !isSeparator(t) {
			if i == 0 || p.Tokens[i-1].Is("\n") {
				lines = append(lines, label{from: i, text: t.Text})
			}
			if l, ok := p.leadingLabel(i); ok && l.text == "" {
				p.erase(l)
				i = l.to - 1
				continue
			} else if ok && startsWithDigit(l.text) {
				numbers = append(numbers, l)
			} else if ok && !l.tight {
				letters = append(letters, l)
			}
		}
		t := p.Tokens[i]
		if l, ok := p.bracketedLabel(i); ok && depth == 0 && stated && t.Gap != token.Tight && endsOperand(p.Tokens[i-1]) && endsClause(p.Tokens.Get(l.to)) {
			l.certain = !equates || t.Gap == token.Wide && l.text == "1"
			trailing = append(trailing, l)
		}
		depth = max(depth+t.Nesting(), 0)
		starts = isSeparator(t) || t.Is(":")
		stated, equates = !starts && (stated || statesSomething(t)), !starts && (equates || t.Is("=", "≡", "≢"))
	}
	if len(numbers) < 2 || numbers[0].text != "1" || !consecutive(numbers) {
		numbers = slices.DeleteFunc(numbers, func(l label) bool { return l.tight })
	}
	p.settleLabels(numbers, consecutive(numbers) && (len(numbers) > 1 || len(numbers) == 1 && numbers[0].text == "1"))
	p.settleLabels(letters, false)
	p.settleTrailing(trailing)
	p.noteLineStarts(lines)
	p.Tokens = slices.DeleteFunc(p.Tokens, func(t token.Token) bool { return t.Kind == token.End })
}

func startsWithDigit(text string) bool { return token.IsDigits(text[:1]) }

func (p *parser) erase(l label) {
	for i := l.from; i < l.to; i++ {
		p.Tokens[i].Kind = token.End
	}
}

// bracketedLabel matches (2), (2a), (b) or [2] at token i.
func (p *parser) bracketedLabel(i int) (l label, ok bool) {
	open, inside := p.Tokens[i], p.Tokens.Get(i+1)
	l = label{from: i, to: i + 3, text: inside.Text}
	if more := p.Tokens.Get(i + 2); inside.Kind == token.Number && more.Kind == token.Name && more.Gap == token.Tight && len(more.Text) == 1 {
		l.to++
		l.text = more.Text
	}
	return l, open.Is("(", "[") && (inside.Kind == token.Number || inside.Kind == token.Name) && p.Tokens.Get(l.to-1).Is(open.Closer())
}

// leadingLabel matches a label at the start of a statement. It has no text if it is surely one.
func (p *parser) leadingLabel(i int) (l label, ok bool) {
	t, after := p.Tokens[i], p.Tokens.Get(i+1)
	switch {
	case t.Is("*") && after.Gap != token.Tight:
		return label{from: i, to: i + 1}, true
	case t.Kind == token.Name && (strings.HasPrefix(t.Text, "In[") || strings.HasPrefix(t.Text, "Out[")) && after.Is("=") && after.Gap == token.Tight && relationAhead(p.Tokens, i+2),
		(t.Kind == token.Number || t.Kind == token.Name) && after.Is(")") && startsClause(p.Tokens.Get(i+2)),
		t.Kind == token.Name && len(t.Text) <= 3 && after.Is(";") && p.Text[after.At()] == '.' && !p.Tokens.Get(i-1).Is(",") && startsClause(p.Tokens.Get(i+2)):
		return label{from: i, to: i + 2}, true
	case t.Kind == token.Number && strings.HasSuffix(t.Text, "."):
		l, ok = label{from: i, to: i + 1, text: strings.TrimSuffix(t.Text, ".")}, true
	default:
		l, ok = p.bracketedLabel(i)
	}
	next := p.Tokens.Get(l.to)
	if ok && next.Is(":") {
		return label{from: i, to: l.to + 1}, true
	}
	if !ok || !startsClause(next) || p.hasLikeFactor(l) {
		return l, false
	}
	l.tight = next.Gap == token.Tight
	l.certain = next.Kind == token.Number || next.Is("not", "∃", "free") || next.Kind == token.Name && !startsWithDigit(l.text) && !isProperty(next)
	return l, true
}

func startsClause(t token.Token) bool {
	return startsOperand(t) || t.Is("-", "+", "not", "∃", "free")
}

// hasLikeFactor reports whether the clause after l has a factor written as l is, as in (2) x + (3) y.
func (p *parser) hasLikeFactor(l label) bool {
	for i := l.to; i < len(p.Tokens) && !isSeparator(p.Tokens[i]); i++ {
		if t := p.Tokens[i]; p.Tokens[i-1].Is("+", "-") && (l.to == l.from+1 && t.Kind == token.Number && strings.HasSuffix(t.Text, ".") ||
			l.to > l.from+1 && t.Is("(") && p.Tokens.Get(i+2).Is(")")) {
			return true
		}
	}
	return false
}

// consecutive reports whether the labels count up by one, as 3, 4, 5 or 2.1, 2.2 do.
func consecutive(labels []label) bool {
	number := func(l label) int {
		n, _ := strconv.Atoi(l.text[strings.LastIndex(l.text, ".")+1:])
		return n
	}
	for i := 1; i < len(labels); i++ {
		if number(labels[i]) != number(labels[i-1])+1 {
			return false
		}
	}
	return true
}

func (p *parser) quoteLabel(l label) string {
	last := p.Tokens[l.to-1]
	return p.quote(p.Tokens[l.from].At(), last.At()+len(last.Text))
}

// settleLabels takes all for labels if they are a run or one is certain, and else leaves them with a note.
func (p *parser) settleLabels(labels []label, run bool) {
	certain := slices.ContainsFunc(labels, func(l label) bool { return l.certain })
	for i, l := range labels {
		switch at := p.Tokens[l.from].At(); {
		case !run && !certain && (startsWithDigit(l.text) || len(labels) > 1):
			p.Note(at, p.quoteLabel(l)+" is read as part of the constraint, not as its number; a label is written c1:")
			return
		case !run && !certain:
			return
		case i == 0 && slices.ContainsFunc(labels, func(l label) bool { return !l.certain }) && (len(labels) > 1 || l.text != "1" || p.Tokens[l.to].Is("+", "-")):
			p.Note(at, p.quoteLabel(l)+" and its like are read as labels; for a factor, write * after it")
		}
		p.erase(l)
	}
}

// settleTrailing drops the numbers at the ends of lines. After an equation, one could be a modulus.
func (p *parser) settleTrailing(labels []label) {
	run := len(labels) > 0 && labels[0].text == "1" && consecutive(labels)
	for _, l := range labels {
		switch at := p.Tokens[l.from].At(); {
		case !startsWithDigit(l.text):
			p.Note(at, p.quoteLabel(l)+" is read as a factor, not as a label; a comment starts with #")
		case p.Tokens[l.from-1].Kind == token.Name && arities[strings.ToLower(p.Tokens[l.from-1].Text)] > 0:
		case strings.HasPrefix(l.text, "0."):
		case run:
			p.erase(l)
		case l.certain:
			p.Note(at, p.quoteLabel(l)+" is read as a label; for a factor, write * before it")
			p.erase(l)
		}
	}
}

// noteLineStarts points out lines that all start with "- ", or with 1, 2, 3 and a blank.
func (p *parser) noteLineStarts(lines []label) {
	if len(lines) < 2 || slices.ContainsFunc(lines, func(l label) bool {
		return p.Tokens.Get(l.from+1).Gap == token.Tight || p.Tokens[l.from].Kind == token.End
	}) {
		return
	}
	switch at := p.Tokens[lines[0].from].At(); {
	case !slices.ContainsFunc(lines, func(l label) bool { return l.text != "-" }):
		p.Note(at, "the dash at the start of each line is read as a minus sign, not as a bullet")
	case lines[0].text == "1" && consecutive(lines):
		p.Note(at, "the numbers at the starts of the lines are read as part of the constraints; a label is written 1:")
	}
}
