package peer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
)

func latte(q Question, options ...string) (call, error) {
	c := call{program: "count", inputFile: "case", parse: lastNumber}
	p := newPolyhedron(q.System)
	if q.Series {
		// The series of a cone is the Ehrhart series of its slice of degree 1. The primal method has none.
		if len(options) > 0 || !homogeneous(q.System) {
			return call{}, ErrCannotAsk
		}
		p.equations = append(p.equations, system.Row{A: p.grading, B: exact.One})
		options, c.outputFile, c.parse = []string{"--ehrhart-series"}, "case.rat", latteSeries
	}
	rows := slices.Concat(p.equations, p.inequalities)
	var input strings.Builder
	fmt.Fprintf(&input, "%d %d\n", len(rows), len(p.grading)+1)
	for _, row := range rows {
		input.WriteString(line(constant(row), row.A))
	}
	if len(p.equations) > 0 {
		fmt.Fprintf(&input, "linearity %d", len(p.equations))
		for i := range p.equations {
			fmt.Fprintf(&input, " %d", i+1)
		}
		input.WriteString("\n")
	}
	c.args, c.input = append(options, c.inputFile), input.String()
	return c, nil
}

// latteSeries takes the expression out of a Maple assignment.
func latteSeries(output string) (string, error) {
	if _, expression, ok := strings.Cut(output, ":="); ok {
		output = expression
	}
	return strings.Trim(output, " \r\n:;"), nil
}
