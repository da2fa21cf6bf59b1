// Package solver is the front door of the mathematics: a system goes in, and cones, counts, series
// or solutions come out. Its errors are a *work.InvalidError, a *work.TooLargeError, or the cause
// with which the Control was stopped.
package solver

import (
	"strings"

	"github.com/polyomega/polyomega/internal/geometry/lift"
	"github.com/polyomega/polyomega/internal/geometry/presolve"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// Problem is a presolved and lifted system. It is immutable, and safe for concurrent use.
type Problem struct {
	presolved presolve.Presolved // carries the variables and then the degree
	system    *system.System
}

// Lift presolves and lifts s.
func Lift(c *work.Control, s *system.System) (p *Problem, err error) {
	defer work.Catch(&err)
	if s.Hull != nil || s.Summand != nil || s.Undilated != nil {
		return nil, work.Invalid("generators, weights and dilation cannot be solved yet")
	}
	if s.Where != nil || s.Symbolic != nil {
		return nil, work.Invalid("formulas and symbolic parameters cannot be solved yet")
	}
	return &Problem{presolve.Presolve(c, presolve.NewModel(c, s)), s}, nil
}

func (p *Problem) variables() exact.Matrix { return p.presolved.Carried[:p.system.Variables] }
func (p *Problem) degree() exact.Vector    { return p.presolved.Carried[p.system.Variables] }

// pointed returns the region of a problem that has a generating function, or nil if it is known to
// have no solution.
func (p *Problem) pointed(c *work.Control) *lift.Region {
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
func (p *Problem) graded(c *work.Control) *lift.Region {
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
func (p *Problem) direction(growth exact.Vector) string {
	text := growth[:p.system.Variables].String()
	if p.system.Names == nil {
		return text
	}
	return "(" + strings.Join(p.system.Names, ",") + ") = " + text
}
