package plane

import (
	"slices"

	"github.com/polyomega/polyomega/internal/geometry/cone"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
)

type point [2]exact.Rat

func integerPoint(x exact.Vector) point { return point{x[0].Rat(), x[1].Rat()} }

func apexOf(c *cone.Symbolic) point {
	return point{exact.NewRat(c.Apex[0], c.ApexDenominator), exact.NewRat(c.Apex[1], c.ApexDenominator)}
}

func (p point) plus(q point) point { return point{p[0].Add(q[0]), p[1].Add(q[1])} }
func (p point) equal(q point) bool { return p[0].Equal(q[0]) && p[1].Equal(q[1]) }

// towards returns the point at the fraction t of the way from p to q.
func (p point) towards(q point, t exact.Rat) point {
	return p.plus(point{q[0].Sub(p[0]).Mul(t), q[1].Sub(p[1]).Mul(t)})
}

// halfPlane is the set normal . x >= bound, without its boundary if it is open.
type halfPlane struct {
	normal exact.Vector
	bound  exact.Rat
	open   bool
}

// through returns the half-plane whose boundary holds p.
func through(p point, normal exact.Vector, open bool) halfPlane {
	return halfPlane{normal, halfPlane{normal: normal}.slack(p), open}
}

func (h halfPlane) slack(p point) exact.Rat {
	return h.normal[0].Rat().Mul(p[0]).Add(h.normal[1].Rat().Mul(p[1])).Sub(h.bound)
}

// opposite returns the other side, with the same openness.
func (h halfPlane) opposite() halfPlane {
	return halfPlane{exact.Vector{h.normal[0].Neg(), h.normal[1].Neg()}, h.bound.Neg(), h.open}
}

// region is an intersection of half-planes. A line is two opposite ones.
type region []halfPlane

func (r region) contains(x exact.Vector) bool {
	return !slices.ContainsFunc(r, func(h halfPlane) bool {
		side := h.normal.Dot(x).Rat().Cmp(h.bound)
		return side < 0 || side == 0 && h.open
	})
}

// clip returns the part of a convex polygon that lies in the closure of r, by the method of
// Sutherland and Hodgman. The polygon and the result may be a segment or a point.
func (r region) clip(polygon []point) []point {
	for _, h := range r {
		var kept []point
		for i, p := range polygon {
			q := polygon[(i+1)%len(polygon)]
			atP, atQ := h.slack(p), h.slack(q)
			if atP.Sign() >= 0 {
				kept = append(kept, p)
			}
			if atP.Sign()*atQ.Sign() < 0 {
				kept = append(kept, p.towards(q, atP.Div(atP.Sub(atQ))))
			}
		}
		polygon = slices.CompactFunc(kept, point.equal)
		if last := len(polygon) - 1; last > 0 && polygon[0].equal(polygon[last]) {
			polygon = polygon[:last]
		}
	}
	return polygon
}

func perpendicular(v exact.Vector) exact.Vector { return exact.Vector{v[1].Neg(), v[0]} }

// coneRegion returns c. Half-plane i bounds the coefficient of generator i, so an open generator
// takes away the face along the other one.
func coneRegion(c *cone.Symbolic) region {
	apex := apexOf(c)
	line := func(normal exact.Vector) region {
		h := through(apex, normal, false)
		return region{h, h.opposite()}
	}
	switch len(c.Generators) {
	case 0:
		return append(line(exact.Ints(1, 0)), line(exact.Ints(0, 1))...)
	case 1:
		return append(region{through(apex, c.Generators[0], c.Open[0])}, line(perpendicular(c.Generators[0]))...)
	}
	r := make(region, 2)
	for i, generator := range c.Generators {
		normal := perpendicular(c.Generators[1-i])
		if normal.Dot(generator).Sign() < 0 {
			normal.Negate()
		}
		r[i] = through(apex, normal, c.Open[i])
	}
	return r
}

// parallelepipedRegion returns the fundamental parallelepiped of c: the coefficients are in [0, 1),
// or in (0, 1] where open.
func parallelepipedRegion(c *cone.Symbolic) region {
	r := coneRegion(c)
	for i, generator := range c.Generators {
		r = append(r, through(apexOf(c).plus(integerPoint(generator)), r[i].normal, !c.Open[i]).opposite())
	}
	return r
}

// systemRegion returns the real solutions of s.
func systemRegion(s *system.System) region {
	var r region
	for i, axis := range exact.Identity(2) {
		if !s.IsFree(i) {
			r = append(r, halfPlane{normal: axis})
		}
	}
	for _, row := range s.Inequalities {
		r = append(r, halfPlane{normal: row.A, bound: row.Written().Rat(), open: row.Strict})
	}
	for _, row := range s.Equations {
		h := halfPlane{normal: row.A, bound: row.B.Rat()}
		r = append(r, h, h.opposite())
	}
	return r
}
