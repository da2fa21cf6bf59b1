package solver

import (
	"slices"

	"github.com/polyomega/polyomega/internal/exact"
	"github.com/polyomega/polyomega/internal/lattice"
	"github.com/polyomega/polyomega/internal/omega"
	"github.com/polyomega/polyomega/internal/work"
)

// List returns the first n solutions, or all if there are fewer, by degree and then lexicographically.
// It is invalid where the series is.
func (p *Problem) List(c *work.Control, n int) (solutions exact.Matrix, err error) {
	defer work.Catch(&err)
	r := p.graded(c)
	if r == nil || n <= 0 {
		return nil, nil
	}
	// In variables that put the degree and the user's variables in echelon form, the wanted order is
	// the lexicographic one.
	order := slices.Concat(exact.Matrix{p.degree()}, p.variables()).Clone()
	constraints := r.Constraints().Clone()
	lattice.Echelon(c, slices.Concat(order, constraints), order, r.Dim)
	l := lister{control: c, dim: r.Dim, wanted: n}
	if r.Dim == 0 {
		l.points = exact.Matrix{{}}
	} else if solvable(c, r) {
		l.list(constraints, 0, exact.One)
	}
	solutions = exact.NewMatrix(len(l.points), p.system.Variables)
	for k, point := range l.points {
		for i, form := range order[1:] {
			solutions[k][i] = point.Dot(form).Add(form[r.Dim])
		}
	}
	return solutions, nil
}

// lister finds the lexicographically first lattice points of a polyhedron. A plain search usually
// does, but in a hard knapsack it meets nothing for ages. Then the polyhedron is halved, and counting
// shows which halves to look in.
type lister struct {
	control *work.Control
	dim     int
	wanted  int
	points  exact.Matrix
}

// list adds the points of a polyhedron that has some. Its variables before the i-th are fixed. If that
// one has no upper bound, the next stride values of it are split off.
func (l *lister) list(constraints exact.Matrix, i int, stride exact.Int) {
	r := omega.Lift(l.control, l.dim, constraints)
	if l.search(r) {
		return
	}
	low, high, bounded := r.Range(l.control, i)
	for bounded && low.Equal(high) && i+1 < l.dim {
		constraints = l.between(constraints, i, low, high, true)
		r, i = omega.Lift(l.control, l.dim, constraints), i+1
		low, high, bounded = r.Range(l.control, i)
	}
	middle := low.Add(stride)
	if bounded {
		middle = low.Add(high).FloorDiv(exact.New(2))
	}
	for _, half := range [...]exact.Matrix{l.between(constraints, i, low, middle, true), l.between(constraints, i, middle.Add(exact.One), high, bounded)} {
		model := omega.Model{Dim: l.dim, Inequalities: half.Clone()}
		if len(l.points) < l.wanted && solvable(l.control, omega.Presolve(l.control, model).Region) {
			l.list(half, i, stride.Add(stride))
		}
	}
}

// between adds the bounds low and, if bounded, high on variable i.
func (l *lister) between(constraints exact.Matrix, i int, low, high exact.Int, bounded bool) exact.Matrix {
	bounds := exact.NewMatrix(2, l.dim+1)
	bounds[0][i], bounds[0][l.dim] = exact.One, low.Neg()
	bounds[1][i], bounds[1][l.dim] = exact.New(-1), high
	if !bounded {
		bounds = bounds[:1]
	}
	return slices.Concat(constraints, bounds)
}

// search adds the points of r, unless that takes more than a few steps for each point found.
func (l *lister) search(r *omega.Region) bool {
	before := len(l.points)
	size := float64((len(r.Written) + 4) * (l.dim + 4))
	allowance := 8 * float64(l.dim+8) * size
	search := omega.Search{Control: l.control, Budget: allowance}
	search.Visit = func(first exact.Vector, count exact.Int) bool {
		for k := (exact.Int{}); len(l.points) < l.wanted && !k.Equal(count); k = k.Add(exact.One) {
			l.control.Check()
			point := first.Clone()
			point[l.dim-1] = point[l.dim-1].Add(k)
			l.points = append(l.points, point)
		}
		search.Budget += allowance
		return len(l.points) < l.wanted
	}
	if search.Run(r) {
		return true
	}
	l.points = l.points[:before]
	return false
}
