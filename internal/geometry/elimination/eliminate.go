// Package elimination turns a lifted cone into simplicial cones by Polyhedral Omega (Breuer and
// Zafeirakopoulos).
package elimination

import (
	"github.com/polyomega/polyomega/internal/geometry/lp"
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
	Visit func(*lp.Vertex)
	// Offer, if not nil, may take over a cone whose first done lifted rows are eliminated.
	// It then clones it, passes that to Resume on another Eliminator, and returns true.
	Offer func(v *lp.Vertex, done int) bool

	children []*lp.Vertex // scratch for each depth
	held     int64
}

// Eliminate visits the cones whose sum, once flipped forward, is the polyhedron that v lifts.
func (e *Eliminator) Eliminate(v *lp.Vertex) { e.Resume(v, 0) }

// Resume goes on with a cone whose first done lifted rows are eliminated.
func (e *Eliminator) Resume(v *lp.Vertex, done int) {
	defer func() {
		e.Control.Release(e.held)
		e.children, e.held = nil, 0
	}()
	e.descend(v, done)
}

func (e *Eliminator) descend(v *lp.Vertex, done int) {
	e.Control.Check()
	for k := done; k < len(v.Lifted); k++ {
		above := v.Rows[k][v.Dim].Sign() >= 0
		for j := range v.Dim {
			if survives(v, k, j, above) {
				child := e.scratch(v, k)
				child.Exchange(v, k, j)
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
func survives(v *lp.Vertex, k, j int, above bool) bool {
	cut := v.Rows[k]
	if slope := cut[j].Sign(); slope == 0 || above == (slope > 0) {
		return false
	}
	for _, earlier := range v.Rows[:k] {
		// On a tie the earlier row comes first, since it is relaxed by less.
		if earlier[j].Sign() < 0 && (!above || v.CompareSteps(earlier, cut, j) <= 0) {
			return false
		}
	}
	return true
}

func (e *Eliminator) scratch(like *lp.Vertex, depth int) *lp.Vertex {
	if e.children == nil {
		e.children = make([]*lp.Vertex, len(like.Lifted))
	}
	if e.children[depth] == nil {
		bytes := 16 * int64(len(like.Rows)) * int64(like.Dim+3)
		e.Control.Hold(bytes, "the elimination")
		e.held += bytes
		e.children[depth] = like.Clone()
	}
	return e.children[depth]
}
