package printer

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/polyomega/polyomega/internal/geometry/cone"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// Cones is the solution set as a signed sum of cones. As an expression it is the sum of their
// generating functions, which lists every parallelepiped: the caller bounds the indices.
type Cones []*cone.Symbolic

type coneFields struct {
	Source          int64           `json:"source_cone"`
	Sign            int             `json:"sign"`
	Generators      [][]json.Number `json:"generators"`
	Apex            []json.Number   `json:"apex_numerator"`
	ApexDenominator json.Number     `json:"apex_denominator"`
	Open            []bool          `json:"open"`
	Index           json.Number     `json:"index"`
}

func (cones Cones) text(w io.Writer, _ *system.System) {
	fmt.Fprintln(w, "cones:", len(cones))
	for _, c := range cones {
		apex := make([]string, len(c.Apex))
		for i, x := range c.Apex {
			apex[i] = exact.NewRat(x, c.ApexDenominator).String()
		}
		generators := make([]string, len(c.Generators))
		for i, g := range c.Generators {
			if generators[i] = g.String(); c.Open[i] {
				generators[i] = "open " + generators[i]
			}
		}
		fmt.Fprintf(w, "  %+d cone(%s) at (%s), index %v\n", c.Sign, strings.Join(generators, ", "), strings.Join(apex, ","), c.Index)
	}
}

func (cones Cones) json(d *document) {
	d.Cones = make([]coneFields, len(cones))
	for i, c := range cones {
		d.Cones[i] = coneFields{
			Source:          c.Source,
			Sign:            c.Sign,
			Generators:      numberRows(c.Generators),
			Apex:            numbers(c.Apex),
			ApexDenominator: number(c.ApexDenominator),
			Open:            append([]bool{}, c.Open...),
			Index:           number(c.Index),
		}
	}
}

func (cones Cones) expression(f Format, s *system.System) expression {
	n := newNotation(f, variableNames(s))
	var summands []summand
	for _, c := range cones {
		if !c.Index.IsZero() {
			f := c.Fraction()
			for i := range f.Numerator {
				f.Numerator[i].Coefficient = exact.New(int64(c.Sign)).Abs().Rat()
			}
			next := n.fraction(readingOrder(f.Quotient()))
			next.negative = c.Sign < 0
			summands = append(summands, next)
		}
	}
	return expression{text: n.sum(summands, " "), variables: n}
}
