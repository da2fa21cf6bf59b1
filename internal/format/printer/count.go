package printer

import (
	"fmt"
	"io"

	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// Count is the number of solutions.
type Count struct {
	Finite bool
	Value  exact.Int
}

type countFields struct {
	Finite bool    `json:"finite"`
	Count  *string `json:"count"`
}

func (c Count) text(w io.Writer, s *system.System) {
	fmt.Fprintln(w, "count:", c.expression(Text, s).text)
}

func (c Count) json(d *document) {
	d.countFields = &countFields{Finite: c.Finite}
	if c.Finite {
		d.Count = new(c.Value.String())
	}
}

func (c Count) expression(f Format, _ *system.System) expression {
	if c.Finite {
		return expression{text: c.Value.String()}
	}
	infinity := [...]string{Text: "infinite", Sage: "Infinity", Mathematica: "Infinity", Maple: "infinity", LaTeX: `\infty`}
	return expression{text: infinity[f]}
}
