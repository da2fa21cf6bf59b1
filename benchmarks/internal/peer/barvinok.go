package peer

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/polyomega/polyomega/internal/num/exact"
)

func barvinok(q Question) call {
	c := call{program: "barvinok_count", parse: lastNumber}
	p := newPolyhedron(q.System)
	var degree exact.Vector // the column of the degree, which is a parameter of a series
	if q.Goal == SeriesGoal {
		c = call{program: "barvinok_enumerate", args: []string{"--series"}, parse: barvinokSeries}
		degree = exact.Ints(0)
	}
	var rows []string
	for _, row := range p.equations {
		rows = append(rows, "0 "+line(row.A, degree, constant(row)))
	}
	for _, row := range p.inequalities {
		rows = append(rows, "1 "+line(row.A, degree, constant(row)))
	}
	context := ""
	if q.Goal == SeriesGoal {
		rows = append(rows, "0 "+line(p.grading, exact.Ints(-1, 0)))
		context = "0 3\n" // no condition on the degree, which may be negative
	}
	c.input = fmt.Sprintf("%d %d\n%s%s", len(rows), len(p.grading)+len(degree)+2, strings.Join(rows, ""), context)
	return c
}

// barvinokSeries returns the last line. For the zero series there is none.
func barvinokSeries(output string) (string, error) {
	output = strings.TrimSpace(output)
	return cmp.Or(output[strings.LastIndexByte(output, '\n')+1:], "0"), nil
}
