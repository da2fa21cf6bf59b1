package solver

import (
	"sync"

	"github.com/polyomega/polyomega/internal/geometry/lift"
	"github.com/polyomega/polyomega/internal/geometry/presolve"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/sum/genfun"
	"github.com/polyomega/polyomega/internal/sum/trellis"
	"github.com/polyomega/polyomega/internal/work"
)

// Count is the number of solutions.
type Count struct {
	Finite bool
	Value  exact.Int // 0 unless Finite
}

// Count returns the number of solutions.
func (p *Problem) Count(c *work.Control, method Method) (count Count, err error) {
	defer work.Catch(&err)
	r := p.presolved.Region
	if r != nil && p.presolved.Line == nil && r.Bounded(c) {
		return Count{true, genfun.Count(c, r, method, p.inBox(c))}, nil
	}
	return Count{Finite: !solvable(c, r)}, nil
}

// inBox returns the shortcut that needs the system as the user wrote it.
func (p *Problem) inBox(c *work.Control) genfun.Shortcut {
	counter := sync.OnceValue(func() *trellis.BoxCounter {
		low, high := p.box(c)
		return trellis.NewBoxCounter(c, p.system, low, high, false)
	})
	return func(limit float64) (exact.Int, bool) {
		if counter() == nil {
			return exact.Int{}, false
		}
		return counter().Count(c, limit)
	}
}

// box returns the range of each variable on a bounded region.
func (p *Problem) box(c *work.Control) (low, high exact.Vector) {
	for _, span := range p.presolved.Region.Ranges(c, p.variables()...) {
		low, high = append(low, span.Low), append(high, span.High)
	}
	return low, high
}

// solvable reports whether a region, which may be nil, has a lattice point.
func solvable(c *work.Control, r *lift.Region) bool {
	if r == nil {
		return false
	}
	core := presolve.Presolve(c, presolve.Model{Dim: r.Dim, Inequalities: r.Core(c)}).Region
	return core != nil && !genfun.Count(c, core, Auto, nil).IsZero()
}

// hasPoint reports whether some point of Z^dim keeps the constraints.
func hasPoint(c *work.Control, dim int, constraints exact.Matrix) bool {
	return solvable(c, presolve.Presolve(c, presolve.Model{Dim: dim, Inequalities: constraints.Clone()}).Region)
}
