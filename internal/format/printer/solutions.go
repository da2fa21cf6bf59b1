package printer

import (
	"fmt"
	"io"
	"strings"

	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// Solutions is the first solutions, by degree.
type Solutions exact.Matrix

func (points Solutions) text(w io.Writer, s *system.System) {
	fmt.Fprintf(w, "solutions listed: %d, by the degree %s\n", len(points), describeDegree(s))
	for _, x := range points {
		fmt.Fprintf(w, "  %v  degree %v\n", x, s.Degree(x))
	}
}

func (points Solutions) json(d *document) { d.Solutions = numberRows(exact.Matrix(points)) }

func (points Solutions) expression(f Format, s *system.System) expression {
	list, tuple := "[%s]", "[%s]"
	switch f {
	case Mathematica:
		list, tuple = "{%s}", "{%s}"
	case LaTeX:
		list, tuple = `\{%s\}`, "(%s)"
	}
	tuples := make([]string, len(points))
	for i, x := range points {
		tuples[i] = fmt.Sprintf(tuple, strings.Join(decimals(x), ", "))
	}
	return expression{
		text:      fmt.Sprintf(list, strings.Join(tuples, ", ")),
		variables: notation{format: f},
		remark:    "the coordinates are " + strings.Join(variableNames(s), ", "),
	}
}
