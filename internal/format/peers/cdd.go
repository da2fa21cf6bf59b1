package peers

import (
	"slices"
	"strings"

	"github.com/polyomega/polyomega/internal/format/linear"
	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/work"
)

func isCDD(text string) bool {
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		rest, begins := strings.CutPrefix(line, "begin")
		if begins && (rest == "" || rest[0] <= ' ' && isDigit(rune(strings.TrimSpace(rest)[0]))) ||
			strings.HasPrefix(line, "H-representation") || strings.HasPrefix(line, "V-representation") {
			return true
		}
	}
	return false
}

func isLinearity(word string) bool {
	return word == "linearity" || word == "equality" || word == "partial_enum"
}

func readCDD(file *source.File) (_ *system.System, _ []string, err error) {
	defer work.Catch(&err)
	p := newParser(file)
	var linearities []int // offsets of the lists, which can be checked only after the matrix
	saidH := false
	for word := ""; word != "begin"; {
		if p.Done() {
			p.Expected(`a line with the word "begin"`)
		}
		at := p.At
		switch word = p.word(); {
		case word == "begin":
			if !saidH && extension(file.Name) == ".ext" {
				p.Fail(at, ".ext marks this as a file of vertices; %s", needConstraints)
			}
		case word == "H-representation":
			saidH = true
		case strings.EqualFold(word, "V-representation"):
			p.Fail(at, "this is a file of vertices; %s", needConstraints)
		case isLinearity(word):
			linearities = []int{p.At}
			p.restOfLine()
		default:
			p.skipOption(at)
		}
	}

	rows, columns := p.size(1)
	if at, kind := p.Skip(), p.word(); !slices.Contains([]string{"integer", "rational", "real"}, kind) {
		p.At = at
		p.Expected("integer, rational or real")
	}
	p.addRows(columns, p.matrix(rows, columns, p.number))
	if at := p.Skip(); p.word() != "end" {
		p.At = at
		p.Expected(`"end" after as many entries as the header announces`)
	}

	for !p.Done() {
		switch at, word := p.Skip(), p.word(); {
		case word == "hull":
			p.Fail(at, `"hull" makes this a file of vertices; %s`, needConstraints)
		case word == "begin":
			p.Fail(at, "a cdd file holds one matrix, and this is a second")
		case isLinearity(word):
			linearities = append(linearities, p.At)
			p.restOfLine()
		default:
			p.skipOption(at)
		}
	}
	for _, p.At = range linearities {
		p.linearity(rows)
	}
	return p.system(), p.Notes, nil
}

func (p *parser) restOfLine() string { return p.Span(func(r rune) bool { return r != '\n' }) }

// skipOption passes a comment, a line of prose or an option that starts at the given offset. It
// notes a line that was probably meant to change the system.
func (p *parser) skipOption(at int) {
	p.At = at
	words := strings.Fields(strings.ToLower(p.restOfLine()))
	if len(words) == 0 || words[0][0] == '*' {
		return
	}
	if words[0] == "nonnegative" {
		p.Note(at, `"nonnegative" has no effect in a cdd file, so the variables stay free`)
	}
	if i := slices.IndexFunc(words, isLinearity); i >= 0 && i+1 < len(words) && isDigits(words[i+1]) {
		p.Note(at, `this line is ignored: "linearity" counts only in lower case, as the first word of a line`)
	}
}

// linearity reads "k i1 ... ik", which fills the rest of a line, and makes those rows equations.
func (p *parser) linearity(rows int) {
	ended := func() bool {
		p.Span(func(r rune) bool { return r == ' ' || r == '\t' || r == ',' })
		return p.At == len(p.Text) || p.Text[p.At] == '\n' || p.Text[p.At] == '*'
	}
	if ended() {
		// cddlib takes this for a list of none. Numbers on the next line were meant to be the list.
		if at := p.At; isDigit(rune(p.Peek())) {
			p.Fail(at, "expected the number of equations on this line")
		}
		return
	}
	at := p.At
	announced, listed := p.natural("the number of equations", 0, source.MaxConstraints), 0
	for ; !ended(); listed++ {
		p.constraints[p.natural("the number of a row", 1, rows)-1].Relation = linear.Equal
	}
	if listed != announced {
		p.Fail(at, "this line announces %d equations, but lists %d", announced, listed)
	}
}
