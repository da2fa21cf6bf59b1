package solver

import (
	"github.com/polyomega/polyomega/internal/sum/piecewise"
	"github.com/polyomega/polyomega/internal/work"
)

// Piecewise returns the count as a function of the symbolic parameters, unless that has more than maxTerms terms.
func (p *Problem) Piecewise(c *work.Control, maxTerms int64) (f piecewise.Function, err error) {
	defer work.Catch(&err)
	if p.system.Undilated != nil {
		return f, work.Invalid("a dilated system has no piecewise count; leave out the dilation, and multiply the constants by a symbolic parameter, as in x + y <= 2t")
	}
	return piecewise.Count(c, p.system, maxTerms), nil
}
