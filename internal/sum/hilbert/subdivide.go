package hilbert

import (
	"math"
	"slices"

	"github.com/polyomega/polyomega/internal/geometry/lift"
	"github.com/polyomega/polyomega/internal/geometry/optimum"
	"github.com/polyomega/polyomega/internal/geometry/polytope"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// A lattice point l_1 r_1 + ... + l_d r_d, with no l_j negative, cuts a simplicial cone into those in
// which it replaces one ray. Their indices are the l_j times the old one. So a point whose l_j add up to
// little takes away most of the parallelepiped, and a large parallelepiped usually holds such a point.

// subdivide calls visit for simplicial cones that cover the given one. It adds their rays to p.rays.
func (p *sifter) subdivide(rays []int, index exact.Int, visit func(rays []int, index exact.Int)) {
	d := float64(p.dim)
	if index.Float(0) < 500*d*d {
		visit(rays, index)
		return
	}
	forms, _ := polytope.Dual(p.control, p.raysAt(rays))
	point := p.lowPoint(forms, index)
	if point == nil {
		visit(rays, index)
		return
	}
	p.hold(exact.MatrixBytes(1, p.dim))
	p.rays = append(p.rays, point)
	added := len(p.rays) - 1
	for j, form := range forms {
		if smaller := form.Dot(point); !smaller.IsZero() {
			part := slices.Clone(rays)
			part[j] = added
			p.subdivide(part, smaller, visit)
		}
	}
}

func (p *sifter) raysAt(positions []int) (rays exact.Matrix) {
	for _, i := range positions {
		rays = append(rays, p.rays[i])
	}
	return rays
}

// lowPoint returns a primitive point of a cone at which its forms add up to well below its index, or nil.
// It starts where a simplex is just large enough to be likely to hold one.
func (m *monoid) lowPoint(forms exact.Matrix, index exact.Int) exact.Vector {
	const steps = 1 << 6 // from 1 to 2, in the share of the index
	constraints, total := exact.NewMatrix(m.dim, m.dim+1), make(exact.Vector, m.dim+1)
	for j, form := range forms {
		copy(constraints[j], form)
		total.Add(constraints[j])
	}
	logFactorial, _ := math.Lgamma(float64(m.dim + 1))
	halvings := (float64(index.BitLen()-1) - logFactorial/math.Ln2) / float64(m.dim)
	for halvings = max(halvings, 0.3); halvings >= 0.3; halvings -= 2 / float64(m.dim) {
		whole, part := math.Modf(halvings)
		top := index.Mul(exact.New(steps)).FloorDiv(exact.New(2).Pow(int(whole)).Mul(exact.New(int64(steps * math.Exp2(part)))))
		low := lift.Within(constraints, total, lift.Interval{Low: exact.One, High: top, HasLow: true, HasHigh: true})
		if point, found := optimum.Point(m.control, m.dim, low, exact.Identity(m.dim + 1)[:m.dim]); found {
			point.MakePrimitive()
			return point
		}
	}
	return nil
}
