package omega

import (
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// Eliminator applies Omega to the lifted coordinates, one after the other.
//
// Eliminating a coordinate cuts each cone with the half-space where that coordinate is not negative.
// By Brion's theorem the result is the cone itself, if its apex is above the hyperplane, and a cone
// at each point where the hyperplane meets one of its edges. An apex on the hyperplane counts as above
// it, which amounts to relaxing each constraint by infinitely more than those before it.
//
// The paper flips all these cones forward, collects equal ones, and sees most of them cancel. What
// survives is one cone at each vertex of the relaxed polyhedron cut out so far, which is simple: the
// Lawrence-Varchenko decomposition. So the cancellation can be foreseen. A new cone survives exactly if
// its apex keeps the earlier constraints, and it is made once: from the end of its edge that is above
// the hyperplane or, on a ray, from the only end. No cone needs to know of any other, the elimination
// is a tree that is walked in constant memory, and flipping can wait until a cone is final.
type Eliminator struct {
	Control *work.Control
	// Visit receives each final cone, closed and not yet flipped. It must not keep or change it.
	Visit func(*Vertex)
	// Offer, if not nil, may take over a cone whose first done lifted rows are eliminated.
	// It then clones it, passes that to Resume on another Eliminator, and returns true.
	Offer func(v *Vertex, done int) bool

	children []*Vertex // scratch for each depth
	held     int64
}

// Eliminate visits the cones whose sum, once flipped forward, is the polyhedron that v lifts.
func (e *Eliminator) Eliminate(v *Vertex) { e.Resume(v, 0) }

// Resume goes on with a cone whose first done lifted rows are eliminated.
func (e *Eliminator) Resume(v *Vertex, done int) {
	defer func() {
		e.Control.Release(e.held)
		e.children, e.held = nil, 0
	}()
	e.descend(v, done)
}

func (e *Eliminator) descend(v *Vertex, done int) {
	e.Control.Check()
	for k := done; k < len(v.Lifted); k++ {
		above := v.Rows[k][v.Dim].Sign() >= 0
		for j := range v.Dim {
			if v.survives(k, j, above) {
				child := e.scratch(v, k)
				child.pivot(v, k, j)
				if e.Offer == nil || !e.Offer(child, k+1) {
					e.descend(child, k+1)
				}
			}
		}
		if !above {
			return
		}
	}
	e.Visit(v)
}

// survives reports whether v is to make the cone at which axis j meets the hyperplane of row k.
func (v *Vertex) survives(k, j int, above bool) bool {
	cut := v.Rows[k]
	if slope := cut[j].Sign(); slope == 0 || above == (slope > 0) {
		return false
	}
	for _, earlier := range v.Rows[:k] {
		// On a tie the earlier row comes first, since it is relaxed by less.
		if earlier[j].Sign() < 0 && (!above || v.compareSteps(earlier, cut, j) <= 0) {
			return false
		}
	}
	return true
}

func (e *Eliminator) scratch(like *Vertex, depth int) *Vertex {
	if e.children == nil {
		e.children = make([]*Vertex, len(like.Lifted))
	}
	if e.children[depth] == nil {
		bytes := 16 * int64(len(like.Rows)) * int64(like.Dim+3)
		e.Control.Hold(bytes, "the elimination")
		e.held += bytes
		e.children[depth] = like.Clone()
	}
	return e.children[depth]
}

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
	for r, row := range v.constraints() {
		if !row[j].IsZero() {
			mark(v.Lifted[r])
		}
	}
	return key
}

// IsRay reports whether axis j is a ray of the polyhedron, rather than a bounded edge.
func (v *Vertex) IsRay(j int) bool {
	for _, row := range v.constraints() {
		if row[j].Sign() < 0 {
			return false
		}
	}
	return true
}
