package polytope

import (
	"slices"

	"github.com/polyomega/polyomega/internal/geometry/cone"
	"github.com/polyomega/polyomega/internal/geometry/lp"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// Points goes through the lattice points in the convex hull of some points, given as in system.Hull,
// without its facets. visit gets those that differ only in the last variable: the first of them, which
// it must not keep, and their number.
//
// The unknowns of its linear programs are the shares of the given points in a mean. The coordinates
// are forms in those, and are fixed one after the other.
func Points(c *work.Control, points exact.Matrix, visit func(first exact.Vector, count exact.Int)) {
	m, n := len(points), len(points[0])-1
	c.Afford(int64(n+2)*exact.MatrixBytes(n+1, m+1), "the search in a hull")
	v := &lp.Vertex{Tableau: cone.Tableau{Dim: m, Den: exact.One, Rows: exact.NewMatrix(n+1, m+1)}}
	for j, point := range points {
		v.Slacks, v.Rows[0][j] = append(v.Slacks, j), point[n]
		for i, x := range point[:n] {
			v.Rows[i+1][j] = x
		}
	}
	s := searcher{c, make(exact.Vector, n), visit}
	s.descend(asAxis(v).fixed(exact.One), 0)
}

type searcher struct {
	control *work.Control
	point   exact.Vector
	visit   func(exact.Vector, exact.Int)
}

// descend searches v, whose rows after the constraints are the coordinates from the i-th on.
func (s *searcher) descend(v *lp.Vertex, i int) {
	s.control.Spend(float64(1500 + (len(v.Rows)+30)*(len(v.Rows)+4)*(v.Dim+4)))
	if !v.MakeFeasible(s.control) {
		return
	}
	high, _ := v.Extreme(s.control, len(v.Lifted), 1)
	low, _ := v.Extreme(s.control, len(v.Lifted), -1)
	if high.Cmp(low) < 0 {
		return
	}
	if s.point[i] = low; i+1 == len(s.point) {
		s.visit(s.point, high.Sub(low).Add(exact.One))
		return
	}
	for next := asAxis(v); s.point[i].Cmp(high) <= 0; s.point[i] = s.point[i].Add(exact.One) {
		s.descend(next.fixed(s.point[i]), i+1)
	}
}

// slicer is a tableau in which a form is about to be fixed. That is an axis, or -1 if it was constant.
type slicer struct {
	*lp.Vertex
	axis int
}

// asAxis changes v so that its first row after the constraints can be fixed.
func asAxis(v *lp.Vertex) slicer {
	next := len(v.Lifted)
	j := slices.IndexFunc(v.Rows[next][:v.Dim], func(x exact.Int) bool { return !x.IsZero() })
	if j < 0 {
		v.Rows = slices.Delete(v.Rows, next, next+1)
	} else {
		v.Lifted = append(v.Lifted, -1)
		v.Exchange(v, next, j)
	}
	return slicer{v, j}
}

func (s slicer) fixed(value exact.Int) *lp.Vertex {
	if s.axis < 0 {
		return s.Vertex
	}
	return s.Fixed(s.axis, value)
}
