package solver

import "github.com/polyomega/polyomega/internal/work"

// settleDilation makes a part that is a whole dilation that of a polytope, or refuses it.
func (p *Part) settleDilation(c *work.Control) {
	r := p.presolved.Region
	if r == nil {
		return
	}
	// The factor is unbounded if there was a real solution. If not it is 0, and presolve has seen that.
	if p.degree()[:r.Dim].IsZero() {
		p.presolved.Region, p.presolved.Line = nil, nil
		return
	}
	p.refuseUnboundedDilates(c)
}

// refuseUnboundedDilates aborts if the part, which has a region, runs off at a fixed factor.
func (p *Part) refuseUnboundedDilates(c *work.Control) {
	direction := p.presolved.Line
	if direction == nil {
		direction = p.presolved.Region.Descent(c, p.presolved.Carried)
	}
	if direction != nil {
		undilated := Part{system: p.system.Undilated}
		work.Abort(unboundedDilates{work.Invalid("only a bounded set can be dilated, and this one runs off in the direction %s, so each dilate has no solution or infinitely many; bound it, or ask for its series without the dilation", undilated.direction(direction))})
	}
}

// unboundedDilates marks the InvalidError of a set that has no dilation.
type unboundedDilates struct{ error }

func (e unboundedDilates) Unwrap() error { return e.error }
