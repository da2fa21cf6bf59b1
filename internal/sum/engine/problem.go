package engine

import (
	"github.com/polyomega/polyomega/internal/geometry/lift"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// Problem is one set of points, both presolved and as the user wrote it. Engines do not change it.
type Problem struct {
	Region *lift.Region // holds no line; an engine gets none of dimension 0
	Degree exact.Vector // a form in the region's variables; a count may leave it nil

	// System is nil for a problem that an engine has derived. Otherwise Variables holds the system's
	// variables as forms in those of the region, and Degree is its grading.
	System    *system.System
	Variables exact.Matrix

	// Chooser is the one that is at work, for the problems that an engine derives from this one.
	Chooser Chooser

	// covered marks a factor that is most of a problem on which the AsWritten engines are at work.
	covered bool
}

// Written returns the problem as a system, with its variables as forms in those of the region. The
// degree of a point is the system's plus offset.
func (p *Problem) Written() (s *system.System, variables exact.Matrix, offset exact.Int) {
	if p.System != nil {
		return p.System, p.Variables, offset
	}
	d := p.Region.Dim
	s = &system.System{Variables: d, Free: make([]bool, d)}
	for i := range s.Free {
		s.Free[i] = true
	}
	for _, form := range p.Region.Constraints() {
		s.Inequalities = append(s.Inequalities, system.Row{A: form[:d], B: form[d].Neg()})
	}
	if p.Degree != nil {
		s.Grading, offset = p.Degree[:d], p.Degree[d]
	}
	return s, exact.Identity(d + 1)[:d], offset
}

// factors returns the problems whose product is p, or nil if it is no product.
func (p *Problem) factors(c *work.Control) []*Problem {
	degree := p.Degree
	if degree == nil {
		degree = make(exact.Vector, p.Region.Dim+1)
	}
	blocks := p.Region.Blocks(c, degree)
	if len(blocks) == 1 {
		return nil
	}
	factors := make([]*Problem, len(blocks))
	for i, block := range blocks {
		factors[i] = &Problem{Region: block.Region, Degree: block.Forms[0], Chooser: p.Chooser}
		factors[i].covered = len(p.Chooser.Engines) > 1 && 2*block.Region.Dim > p.Region.Dim
	}
	return factors
}
