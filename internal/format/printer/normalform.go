package printer

import (
	"fmt"
	"io"

	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/laurent"
)

// NormalForm is the multivariate generating function as one fraction. A variable's name stands for
// the base of its power, so that the solution x = 2, y = 1 is the term x^2*y.
type NormalForm laurent.Quotient

func (q NormalForm) text(w io.Writer, s *system.System) {
	fmt.Fprintln(w, "normal form:", q.expression(Text, s).text)
}

func (q NormalForm) json(d *document) {
	d.NormalForm = newFractionFields(d.Variables, laurent.Quotient(q))
}

func (q NormalForm) expression(f Format, s *system.System) expression {
	n := newNotation(f, variableNames(s))
	return expression{text: n.quotient(laurent.Quotient(q)), variables: n}
}
