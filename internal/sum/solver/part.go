package solver

import (
	"slices"
	"strings"

	"github.com/polyomega/polyomega/internal/geometry/lift"
	"github.com/polyomega/polyomega/internal/geometry/presolve"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// Part is a convex system, presolved and lifted. It is immutable, and safe for concurrent use.
type Part struct {
	// Multiplicity is how often it counts in its Problem. Its own methods ignore that.
	Multiplicity exact.Int

	presolved presolve.Presolved // carries the variables and then the degree
	system    *system.System
}

func newPart(c *work.Control, s *system.System, multiplicity exact.Int) *Part {
	return &Part{multiplicity, presolve.Presolve(c, presolve.NewModel(c, s)), s}
}

// System returns the part as a system without a formula. Its first variables are the problem's. They
// determine any further ones, which have no share in the grading or in any other function.
func (p *Part) System() *system.System { return p.system }

func (p *Part) variables() exact.Matrix { return p.presolved.Carried[:p.system.Variables] }
func (p *Part) degree() exact.Vector    { return p.presolved.Carried[p.system.Variables] }

// pointed returns the region of a problem that has a generating function, or nil if it is known to
// have no solution.
func (p *Part) pointed(c *work.Control) *lift.Region {
	r, line := p.presolved.Region, p.presolved.Line
	if line == nil {
		return r
	}
	if solvable(c, r) {
		work.Abort(work.Invalid("the solutions hold a whole line, in the direction %s, so they have no generating function; bound a variable that moves along it", p.direction(line)))
	}
	return nil
}

// graded is pointed for a problem that must also have a series.
func (p *Part) graded(c *work.Control) *lift.Region {
	r := p.pointed(c)
	if r == nil {
		return nil
	}
	ray := r.Descent(c, p.presolved.Carried)
	switch {
	case ray == nil:
		return r
	case !solvable(c, r):
		return nil
	case ray[p.system.Variables].IsZero():
		work.Abort(work.Invalid("there is no series: the degree does not grow along the direction %s, so some degree has infinitely many solutions; choose a grading that grows along it", p.direction(ray)))
	}
	work.Abort(work.Invalid("there is no series: the degree falls along the direction %s, so it has no lower bound; choose a grading that grows along it", p.direction(ray)))
	return nil
}

// direction prints the growth of the variables, with their names if they have any.
func (p *Part) direction(growth exact.Vector) string {
	if p.system.Names == nil {
		return growth[:p.system.Variables].String()
	}
	names := slices.DeleteFunc(slices.Clone(p.system.Names), system.IsFurther)
	return "(" + strings.Join(names, ",") + ") = " + growth[:len(names)].String()
}
