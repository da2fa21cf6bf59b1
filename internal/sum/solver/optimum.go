package solver

import (
	"github.com/polyomega/polyomega/internal/geometry/optimum"
	"github.com/polyomega/polyomega/internal/work"
)

// Optimum returns the best value of the system's objective, and a solution that has it.
func (p *Problem) Optimum(c *work.Control) (best optimum.Result, err error) {
	defer work.Catch(&err)
	if p.system.Objective == nil {
		return best, work.Invalid(`there is no objective to optimize; state one, as in "maximize 3x + y" or "minimize x"`)
	}
	if p.set != nil {
		return p.formulaOptimum(c), nil
	}
	if p.generated != nil {
		if best, evident := p.generated.optimum(); evident {
			return best, nil
		}
	}
	part := p.only(c)
	if part.presolved.Region == nil { // as in the dilation of an empty set, although 0 meets its constraints
		return best, nil
	}
	return optimum.Find(c, part.system, p.system.Objective), nil
}
