package printer

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/series"
)

// Quasipolynomial is the number of solutions of degree n.
type Quasipolynomial series.Quasipolynomial

type quasipolynomialFields struct {
	Coefficients [][]string  `json:"quasipolynomial"`
	From         json.Number `json:"quasipolynomial_from"`
}

func (q Quasipolynomial) text(w io.Writer, s *system.System) {
	n := newNotation(Text, []string{"n"})
	fmt.Fprintf(w, "quasipolynomial: the number of solutions of degree n >= %v, where the degree is %s\n", q.From, describeDegree(s))
	period := len(q.Coefficients)
	if period <= 1 {
		fmt.Fprintf(w, "  %s\n", q.expression(Text, s).text)
		return
	}
	for residue, p := range q.Coefficients {
		fmt.Fprintf(w, "  n = %d mod %d: %s\n", residue, period, n.univariate(p))
	}
}

func (q Quasipolynomial) json(d *document) {
	rows := make([][]string, len(q.Coefficients))
	for i, p := range q.Coefficients {
		rows[i] = make([]string, len(p))
		for j, c := range p {
			rows[i][j] = c.String()
		}
	}
	d.quasipolynomialFields = &quasipolynomialFields{rows, number(q.From)}
}

func (q Quasipolynomial) expression(f Format, _ *system.System) expression {
	n := newNotation(f, []string{"n"})
	e := expression{text: "0", variables: n, remark: fmt.Sprintf("holds for the degrees n >= %v", q.From)}
	switch {
	case len(q.Coefficients) > 1 && f == LaTeX:
		e.text = q.cases(n)
	case len(q.Coefficients) > 0:
		e.text = q.withFloors(n)
	}
	return e
}

func (q Quasipolynomial) cases(n notation) string {
	cases := make([]string, len(q.Coefficients))
	for residue, p := range q.Coefficients {
		cases[residue] = fmt.Sprintf(`%s & n \equiv %d \pmod{%d}`, n.univariate(p), residue, len(cases))
	}
	return `\begin{cases} ` + strings.Join(cases, ` \\ `) + ` \end{cases}`
}

// withFloors writes the polynomial of residue 0, and for each other residue r its difference from
// that one, times floor((n-r)/period) - floor((n-r-1)/period), which is 1 on that residue and 0
// elsewhere. Unlike a list indexed by n, every target reads this for a symbolic n too.
func (q Quasipolynomial) withFloors(n notation) string {
	period, first := len(q.Coefficients), q.Coefficients[0]
	floor := "floor((n-%d)/%d)"
	if n.format == Mathematica {
		floor = "Floor[(n-%d)/%d]"
	}
	summands := []summand{{text: n.univariate(first)}}
	for residue, p := range q.Coefficients {
		if slices.EqualFunc(p, first, exact.Rat.Equal) {
			continue
		}
		difference := make([]exact.Rat, len(p))
		for i := range p {
			difference[i] = p[i].Sub(first[i])
		}
		text := fmt.Sprintf("(%s)*("+floor+" - "+floor+")", n.univariate(difference), residue, period, residue+1, period)
		summands = append(summands, summand{text: text})
	}
	return n.sum(summands, " ")
}
