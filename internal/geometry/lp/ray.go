package lp

import "github.com/polyomega/polyomega/internal/num/exact"

// Ray returns the growth of each form along the primitive generator j of v.
func (v *Vertex) Ray(j int, forms exact.Matrix) exact.Vector {
	ray, period := make(exact.Vector, len(forms)), v.Period(j)
	for i, form := range forms {
		ray[i] = v.Step(form, j, period)
	}
	return ray
}

// RayKey appends to key the set of constraints that grow along axis j. For an axis that is a ray of
// the polyhedron, this tells it from all other extreme rays.
func (v *Vertex) RayKey(key []byte, j int) []byte {
	start := len(key)
	mark := func(constraint int) {
		for len(key) <= start+constraint/8 {
			key = append(key, 0)
		}
		key[start+constraint/8] |= 1 << (constraint % 8)
	}
	mark(v.Slacks[j])
	for r, row := range v.Constraints() {
		if !row[j].IsZero() {
			mark(v.Lifted[r])
		}
	}
	return key
}

// IsRay reports whether axis j is a ray of the polyhedron, rather than a bounded edge.
func (v *Vertex) IsRay(j int) bool {
	for _, row := range v.Constraints() {
		if row[j].Sign() < 0 {
			return false
		}
	}
	return true
}
