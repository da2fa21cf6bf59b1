package peer

import (
	"fmt"
	"strings"

	"github.com/polyomega/polyomega/internal/num/exact"
)

func barvinok(q Question) call {
	c := call{program: "barvinok_count", parse: lastNumber}
	p := newPolyhedron(q.System)
	var degree exact.Vector // the column of the degree, which is a parameter of a series
	if q.Series {
		c = call{program: "barvinok_enumerate", args: []string{"--series"}, parse: lastLine}
		degree = exact.Ints(0)
	}
	var rows []string
	for _, row := range p.equations {
		rows = append(rows, "0 "+line(row.A, degree, constant(row)))
	}
	for _, row := range p.inequalities {
		rows = append(rows, "1 "+line(row.A, degree, constant(row)))
	}
	domain := ""
	if q.Series {
		rows = append(rows, "0 "+line(p.grading, exact.Ints(-1, 0)))
		domain = "1 3\n1 1 0\n" // degree >= 0
	}
	c.input = fmt.Sprintf("%d %d\n%s%s", len(rows), len(p.grading)+len(degree)+2, strings.Join(rows, ""), domain)
	return c
}

func lastLine(output string) (string, error) {
	output = strings.TrimSpace(output)
	return output[strings.LastIndexByte(output, '\n')+1:], nil
}
