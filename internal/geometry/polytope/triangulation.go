package polytope

import (
	"cmp"
	"slices"

	"github.com/polyomega/polyomega/internal/geometry/lift"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/lattice"
	"github.com/polyomega/polyomega/internal/work"
)

// Triangulation cuts a cone into simplicial cones, from its generators alone.
type Triangulation struct {
	Dim       int
	Rays      exact.Matrix // in a basis of the lattice points of their span
	Heights   exact.Vector // of each ray
	Simplices []Simplex

	// Column j of basis is coordinate j as a form. The columns from Dim on are 0 on the span.
	basis exact.Matrix
}

// Simplex is a simplicial cone.
type Simplex struct {
	Rays  []int32
	Index exact.Int
}

// Triangulate needs at least one generator, and a height that is positive on each.
func Triangulate(c *work.Control, generators exact.Matrix, height exact.Vector) *Triangulation {
	n := len(height)
	c.Afford(3*exact.MatrixBytes(len(generators)+n, n), "the triangulation")
	c.Spend(float64(10*n*n*(len(generators)+n) + 500*len(generators)))
	rays := outermostFirst(generators, height)
	t := &Triangulation{basis: exact.Identity(n)}
	heights := make(exact.Vector, len(rays))
	for i, ray := range rays {
		heights[i] = height.Dot(ray)
	}
	for all, i := slices.Concat(rays, t.basis), 0; i < len(rays) && t.Dim < n; i++ {
		if lattice.Isolate(c, all, rays[i], t.Dim, n) {
			rays[i], rays[t.Dim], heights[i], heights[t.Dim] = rays[t.Dim], rays[i], heights[t.Dim], heights[i]
			t.Dim++
		}
	}
	for i := range rays {
		rays[i] = rays[i][:t.Dim]
	}
	t.Rays, t.Heights = rays, heights
	t.place(c)
	return t
}

// outermostFirst returns the primitive generators by their falling distance from the mean, at height 1.
// Then few that are not extreme take part. Any order would be right.
func outermostFirst(generators exact.Matrix, height exact.Vector) exact.Matrix {
	type measured struct {
		ray      exact.Vector
		place    []float64
		distance float64
	}
	all, mean := make([]measured, len(generators)), make([]float64, len(height))
	for i, ray := range generators.Clone() {
		ray.MakePrimitive()
		all[i].ray = ray
		for j, x := range ray {
			all[i].place = append(all[i].place, x.Float(0)/height.Dot(ray).Float(0))
			mean[j] += all[i].place[j] / float64(len(all))
		}
	}
	for i := range all {
		for j, x := range all[i].place {
			all[i].distance += float64((x - mean[j]) * (x - mean[j]))
		}
	}
	slices.SortStableFunc(all, func(a, b measured) int { return cmp.Compare(b.distance, a.distance) })
	rays := make(exact.Matrix, len(all))
	for i := range all {
		rays[i] = all[i].ray
	}
	return rays
}

// Bytes returns about how much memory the simplices take.
func (t *Triangulation) Bytes() int64 { return int64(len(t.Simplices)) * int64(64+4*t.Dim) }

func (t *Triangulation) forms(c *work.Control, positions []int32) (forms exact.Matrix, index exact.Int) {
	rays := make(exact.Matrix, len(positions))
	for j, ray := range positions {
		rays[j] = t.Rays[ray]
	}
	return Dual(c, rays)
}

// Dual returns the index of a simplicial cone of full dimension, and for each of its rays the form that is
// the index there and 0 on the others.
func Dual(c *work.Control, rays exact.Matrix) (forms exact.Matrix, index exact.Int) {
	d := len(rays)
	rows := exact.NewMatrix(d, d+1)
	for j, ray := range rays {
		copy(rows[j], ray)
	}
	inverse := lift.New(c, d, rows).Tableau()
	for axis, j := range inverse.Slacks {
		for i, row := range inverse.Rows {
			rows[j][i] = row[axis]
		}
		rows[j] = rows[j][:d]
	}
	return rows, inverse.Den
}

// HalfOpen is a simplex without some of its facets, such that those of a triangulation are disjoint.
type HalfOpen struct {
	Simplex
	Forms exact.Matrix // for each ray the form that is Index there, and 0 on the others
	Open  []bool       // whether that form must be positive
}

// HalfOpen leaves out the facets that an eye inside the first simplex is beyond. That eye is at
// r_0 + eps r_1 + eps^2 r_2 + ..., and so in no facet's plane.
func (t *Triangulation) HalfOpen(c *work.Control, s Simplex) HalfOpen {
	h := HalfOpen{Simplex: s, Open: make([]bool, t.Dim)}
	h.Forms, _ = t.forms(c, s.Rays)
	for j, form := range h.Forms {
		side := 0
		for k := 0; side == 0; k++ {
			side = form.Dot(t.Rays[k]).Sign()
		}
		h.Open[j] = side < 0
	}
	return h
}

// InSpace returns forms that have the values of the given ones on the span, in the generators' coordinates.
func (t *Triangulation) InSpace(forms exact.Matrix) exact.Matrix {
	written := exact.NewMatrix(len(forms), len(t.basis))
	for j, form := range forms {
		for i, row := range t.basis {
			written[j][i] = form.Dot(row)
		}
	}
	return written
}

// Equations returns forms whose common zeros are the span.
func (t *Triangulation) Equations() exact.Matrix {
	return t.InSpace(exact.Identity(len(t.basis))[t.Dim:])
}
