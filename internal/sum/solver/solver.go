// Package solver is the front door of the mathematics: a system goes in, and cones, counts, series
// or solutions come out. Its errors are a *work.InvalidError, a *work.TooLargeError, or the cause
// with which the Control was stopped.
package solver

import (
	"iter"
	"sync/atomic"

	"github.com/polyomega/polyomega/internal/geometry/logic"
	"github.com/polyomega/polyomega/internal/geometry/polytope"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// Problem is a system as a signed sum of convex parts. It is safe for concurrent use.
type Problem struct {
	system *system.System
	whole  atomic.Pointer[Part] // the only part of a system without a formula, once it is presolved
	set    *logic.Set           // nil without a formula
	shape  *shape               // nil outside a Sweep
	// generated is nil unless the system is nothing but a hull. Only then does it still have its Hull.
	generated *generated
}

// Lift presolves and lifts s.
func Lift(c *work.Control, s *system.System) (p *Problem, err error) {
	defer work.Catch(&err)
	if g := asGenerated(s); g != nil {
		return &Problem{system: s, generated: g}, nil
	}
	s = polytope.Constraints(c, s)
	p = &Problem{system: s}
	if s.Where != nil {
		p.set = logic.New(c, s)
	} else if !isWide(s) {
		p.only(c)
	}
	return p, nil
}

// only returns the one part of a system without a formula.
func (p *Problem) only(c *work.Control) *Part {
	if p.whole.Load() == nil {
		whole := newPart(c, polytope.Constraints(c, p.system), exact.One)
		if p.system.Undilated != nil {
			whole.settleDilation(c)
		}
		p.whole.Store(whole)
	}
	return p.whole.Load()
}

// Parts yields the parts. The multiplicities of those that hold a point add up to 1 if it is a solution,
// and to 0 if not. A part that has points runs off to infinity only in directions in which solutions do.
func (p *Problem) Parts(c *work.Control) iter.Seq[*Part] {
	return func(yield func(*Part) bool) {
		if p.set == nil {
			yield(p.only(c))
			return
		}
		for _, term := range p.set.Terms(c) {
			if !yield(partOf(c, term.System(), term.Multiplicity)) {
				return
			}
		}
	}
}

// Convex returns the only part, and aborts if there are more. what names the answer that needs it.
func (p *Problem) Convex(c *work.Control, what string) *Part {
	if p.set == nil {
		return p.only(c)
	}
	var convex *system.System
	for cell := range p.set.Cells(c) {
		s, holes := cell.Holed()
		if convex != nil || len(holes) > 0 || s.Variables > p.system.Variables {
			work.Abort(work.Invalid("%s needs one convex system, and this formula has alternatives, inequations or rounding; ask about each alternative by itself", what))
		}
		convex = s
	}
	if convex == nil {
		convex = &system.System{Variables: p.system.Variables, Inequalities: []system.Row{{A: make(exact.Vector, p.system.Variables), B: exact.One}}}
	}
	return partOf(c, convex, exact.One)
}
