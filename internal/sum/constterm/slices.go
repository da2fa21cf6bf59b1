package constterm

import (
	"github.com/polyomega/polyomega/internal/geometry/lift"
	"github.com/polyomega/polyomega/internal/geometry/lp"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/sum/traversal"
	"github.com/polyomega/polyomega/internal/work"
)

// Window is a range of degrees.
type Window struct {
	Low    exact.Int
	Length int
	Bound  exact.Int // on the number of points in the window
}

// Slices counts the points of each degree t in the window, as a polytope of one dimension less.
//
// The vertices of that slice lie on the region's edges that are not level. So each such edge gives one
// cone, whose apex moves with t, for the degrees between the edge's ends. Counting modulo that motion's
// period gives all those degrees at once. A slice through a vertex is taken as the limit of the slices
// just above it, or just below at the very top; either is a simple polytope with the same lattice points.
// top is the highest degree of a polytope, and nil for a region with rays.
func Slices(c *work.Control, r *lift.Region, degree exact.Vector, w Window, top *exact.Rat, method traversal.Method) exact.Vector {
	sum := summation{region: r, method: method, dim: r.Dim - 1, length: w.Length, bound: w.Bound, rows: exact.Matrix{degree}}
	if sum.key = (exact.Vector{w.Low}); top != nil {
		sum.key = append(sum.key, top.Num(), top.Den())
	}
	sum.each = func(s *summer, v *lp.Vertex) {
		degree := v.Last(2)[0]
		first := degree[v.Dim].CeilDiv(v.Den)
		for j, slope := range degree[:v.Dim] {
			if slope.Sign() <= 0 {
				continue
			}
			end := w.Low.Add(exact.New(int64(w.Length)))
			if blocking := v.Blocking(j); blocking >= 0 {
				if v.Rows[blocking][v.Dim].IsZero() {
					continue
				}
				num, den := v.ValueAtEnd(degree, blocking, j)
				if end = num.CeilDiv(den); top != nil && exact.NewRat(num, den).Equal(*top) {
					end = num.FloorDiv(den).Add(exact.One)
				}
			}
			if length := end.Sub(first); length.Sign() > 0 && s.Enter(slope.BitLen()) {
				period := exact.Min(length, v.Step(degree, j, v.Period(j)))
				where := span{first.Sub(w.Low).Word(), length.Word(), period.Word()}
				s.cut(v, j, first)
				s.add(&s.slice, where, func() exact.Matrix { return traversal.WrittenAxes(r, v, j) })
				s.Leave()
			}
		}
	}
	return sum.run(c)
}

// cut sets s.slice to the cone on edge j of v. Its parameter is the degree less first.
func (s *summer) cut(v *lp.Vertex, j int, first exact.Int) {
	t, d := &s.slice, v.Dim
	if t.Rows == nil {
		*t = v.Tableau.Clone()
	}
	t.Pivot(&v.Tableau, len(v.Rows)-2, j)
	for _, row := range t.Rows {
		slope := row[j]
		copy(row[j:], row[j+1:])
		row[d-1], row[d] = row[d-1].Add(slope.Mul(first)), slope
	}
	t.Dim = d - 1
	s.Spend(float64(len(t.Rows) * d * 4))
}
