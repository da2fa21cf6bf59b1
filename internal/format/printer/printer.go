// Package printer writes the answers for one system: for people, as JSON, or as one bare
// expression for Sage, Mathematica, Maple or LaTeX.
package printer

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/laurent"
)

// Format is a notation for answers.
type Format int

// The formats.
const (
	Text Format = iota
	JSON
	Sage
	Mathematica
	Maple
	LaTeX
)

// FormatNames lists the formats' names, indexed by Format.
var FormatNames = []string{"text", "json", "sage", "mathematica", "maple", "latex"}

func (f Format) String() string { return FormatNames[f] }

// IsExpression reports whether f writes one bare expression, and so holds one answer only.
func (f Format) IsExpression() bool { return f != Text && f != JSON }

// Answer is a [Count], [Series], [Quasipolynomial], [Cones], [NormalForm] or [Solutions].
type Answer interface {
	text(w io.Writer, s *system.System)
	json(d *document)
	expression(f Format, s *system.System) expression
}

// expression is an answer in a target's syntax.
type expression struct {
	text      string
	variables notation // that the text may use
	remark    string   // what the text cannot say
}

// Printer sends answers to Out, and to Notes whatever would keep them from being pasted.
type Printer struct {
	Format     Format
	Out, Notes io.Writer
}

// Note writes remarks on the input. Beside an expression they are comments, so that they can be
// pasted with it.
func (p Printer) Note(notes []string) {
	for _, note := range notes {
		if note = "note: " + note; p.Format.IsExpression() {
			note = notation{format: p.Format}.comment(note)
		}
		fmt.Fprintln(p.Notes, note)
	}
}

// Print writes the answers for s.
func (p Printer) Print(s *system.System, answers ...Answer) error {
	out := bufio.NewWriter(p.Out)
	switch p.Format {
	case Text:
		fmt.Fprintln(out, "variables:", describeVariables(s))
		for _, answer := range answers {
			answer.text(out, s)
		}
	case JSON:
		d := newDocument(s)
		for _, answer := range answers {
			answer.json(d)
		}
		if err := d.write(out); err != nil {
			return err
		}
	default:
		for _, answer := range answers {
			p.writeExpression(out, answer.expression(p.Format, s))
		}
	}
	return out.Flush()
}

// PrintFraction writes a fraction in the named variables that belongs to no system.
func (p Printer) PrintFraction(names []string, q laurent.Quotient) error {
	out := bufio.NewWriter(p.Out)
	if p.Format == JSON {
		d := document{Variables: append([]string{}, names...), fractionFields: newFractionFields(names, q)}
		if err := d.write(out); err != nil {
			return err
		}
	} else {
		n := newNotation(p.Format, names)
		p.writeExpression(out, expression{text: n.quotient(q), variables: n})
	}
	return out.Flush()
}

func (p Printer) writeExpression(out io.Writer, e expression) {
	n := e.variables
	if renamed := n.renamed(); len(renamed) > 0 && p.Format != LaTeX {
		fmt.Fprintln(p.Notes, n.comment(strings.Join(renamed, ", ")))
	}
	if e.remark != "" {
		fmt.Fprintln(p.Notes, n.comment(e.remark))
	}
	if p.Format == Sage && len(n.names) > 0 {
		fmt.Fprintf(p.Notes, "var('%s')\n", strings.Join(n.names, " "))
	}
	fmt.Fprintln(out, e.text)
}

func variableNames(s *system.System) []string {
	names := make([]string, s.Variables)
	for i := range names {
		names[i] = s.Name(i)
	}
	return names
}

// describeVariables lists the variables in the order of coordinates, and says which may be negative.
func describeVariables(s *system.System) string {
	names := variableNames(s)
	var free []string
	for i, name := range names {
		if s.IsFree(i) {
			free = append(free, name)
		}
	}
	all := strings.Join(names, ", ")
	switch len(free) {
	case len(names):
		if len(names) == 0 {
			return "none"
		}
		return all + " (free integers, of either sign)"
	case 0:
		return all + " (non-negative integers)"
	}
	return all + " (non-negative integers, except free " + strings.Join(free, ", ") + ")"
}
