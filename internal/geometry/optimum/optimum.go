// Package optimum is exact integer programming: it finds a lattice point of a polyhedron, and the best one.
package optimum

import (
	"github.com/polyomega/polyomega/internal/geometry/lift"
	"github.com/polyomega/polyomega/internal/geometry/presolve"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// Result is the best value of an objective. The zero Result is that of a system without a solution.
type Result struct {
	Solvable  bool
	Unbounded bool
	// Value and At, a solution that has it, are set if the system is solvable and the objective bounded.
	Value exact.Int
	At    exact.Vector
}

// Attained reports whether there is a best solution.
func (r Result) Attained() bool { return r.Solvable && !r.Unbounded }

// Find returns the optimum of the objective over the rows of s.
func Find(c *work.Control, s *system.System, objective *system.Objective) Result {
	// With the objective as the grading, the model carries it after the variables.
	graded := *s
	if graded.Grading = objective.A.Clone(); objective.Maximize {
		graded.Grading.Negate()
	}
	model := presolve.NewModel(c, &graded)
	values, found := point(c, model)
	switch {
	case !found:
		return Result{}
	case falls(c, model):
		return Result{Solvable: true, Unbounded: true}
	}
	p := presolve.Presolve(c, model)
	at := improve(c, p.Region, p.Carried, values)[:s.Variables]
	return Result{Solvable: true, Value: objective.At(at), At: at}
}

// Least returns the least value of a form at the lattice points of r. The form must be bounded below.
func Least(c *work.Control, r *lift.Region, form exact.Vector) (least exact.Int, found bool) {
	carried := exact.Matrix{form}
	values, found := Point(c, r.Dim, r.Constraints(), carried)
	if !found {
		return least, false
	}
	return improve(c, r, carried, values)[0], true
}

// falls reports whether the last carried form falls along a direction in which m is unbounded. Some
// multiple of that leads from any lattice point to another.
func falls(c *work.Control, m presolve.Model) bool {
	homogeneous := func(forms exact.Matrix) exact.Matrix {
		forms = forms.Clone()
		for _, form := range forms {
			form[m.Dim] = exact.Int{}
		}
		return forms
	}
	falling := lift.Within(homogeneous(m.Inequalities), m.Carried[len(m.Carried)-1], lift.Interval{High: exact.New(-1), HasHigh: true})
	return presolve.Presolve(c, presolve.Model{Dim: m.Dim, Equations: homogeneous(m.Equations), Inequalities: falling}).Region != nil
}

// improve goes from the values of the carried forms at one lattice point to those at a point where the
// last of them is least. It asks for points under a cap, which starts at the real optimum, where the
// polytopes are small, and rises in growing strides until halving is quicker.
func improve(c *work.Control, r *lift.Region, carried exact.Matrix, best exact.Vector) exact.Vector {
	last := len(carried) - 1
	form := carried[last]
	unit := form[:r.Dim].Content(exact.Int{})
	if unit.IsZero() {
		return best
	}
	// The values that are still possible are best[last] less 1 to room units.
	room := best[last].Sub(r.Ranges(c, form)[0].Low).Quo(unit)
	for stride := exact.One; room.Sign() > 0; stride = stride.Mul(exact.New(4)) {
		gain := exact.Max(room.Sub(stride).Add(exact.One), room.CeilDiv(exact.New(2)))
		capped := lift.Within(r.Constraints(), form, lift.Interval{High: best[last].Sub(gain.Mul(unit)), HasHigh: true})
		if values, found := Point(c, r.Dim, capped, carried); found {
			best, room = values, room.Sub(best[last].Sub(values[last]).Quo(unit))
		} else {
			room = gain.Sub(exact.One)
		}
	}
	return best
}
