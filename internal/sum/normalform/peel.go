package normalform

// Adding up the symbolic cones would bring every generator into the denominator, only for most to
// cancel at the very end. Peeling needs none but the rays.
//
// The solution set S is closed under adding a ray r, so it is the disjoint union of the shifts
// n r + T of its rim T = S \ (S + r), and F(S) = F(T) / (1 - z^r). A solution is in the rim when
// some row a . x >= b has b <= a . x < b + a . r. Sorting by the first such row cuts the rim into
// slabs. Each is a system again, whose rays are those with a . r = 0, a proper face. So the
// recursion ends in polytopes, whose points are listed. For a cone this walks through a pulling
// triangulation, and the polytopes are its half-open parallelepipeds.

import (
	"cmp"
	"errors"
	"slices"

	"github.com/polyomega/polyomega/internal/geometry/cone"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/laurent"
	"github.com/polyomega/polyomega/internal/sum/solver"
	"github.com/polyomega/polyomega/internal/work"
)

type peeling struct {
	laurent.Arithmetic
	system  *system.System
	rows    []system.Row // the inequalities, signs included
	rays    exact.Matrix
	heights exact.Matrix // heights[r][i] = rows[i].A . rays[r], which is never negative

	merges   bool                                    // whether image may take several points to one monomial
	image    func(laurent.Fraction) laurent.Fraction // applied to each polytope and each ray
	simplify func(laurent.Fraction) laurent.Fraction // applied to each sum
}

// newPeeling returns nil if s has no solution.
func newPeeling(a laurent.Arithmetic, s *system.System) *peeling {
	problem := work.Must(solver.Lift(a.Control, s))
	if isEmpty(a.Control, problem) {
		return nil
	}
	same := func(f laurent.Fraction) laurent.Fraction { return f }
	p := &peeling{Arithmetic: a, system: s, rows: slices.Clone(s.Inequalities), rays: work.Must(problem.Rays(a.Control)), image: same, simplify: same}
	for i, unit := range exact.Identity(s.Variables) {
		if !s.IsFree(i) {
			p.rows = append(p.rows, system.Row{A: unit})
		}
	}
	p.heights = exact.NewMatrix(len(p.rays), len(p.rows))
	for r, ray := range p.rays {
		a.Check()
		for i, row := range p.rows {
			p.heights[r][i] = row.A.Dot(ray)
		}
	}
	return p
}

// dropImpliedRows asks once per row what would otherwise be asked in every slab.
func (p *peeling) dropImpliedRows() {
	for i := len(p.rows) - 1; i >= 0; i-- {
		broken := p.with(slices.Clone(p.rows))
		broken.Inequalities[i] = below(p.rows[i].A, p.rows[i].B)
		broken.Free = slices.Repeat([]bool{true}, broken.Variables) // the row may be a sign
		if isEmpty(p.Control, p.lift(broken)) {
			p.rows = slices.Delete(p.rows, i, i+1)
			for r, heights := range p.heights {
				p.heights[r] = slices.Delete(heights, i, i+1)
			}
		}
	}
}

// below returns the row a . x < b.
func below(a exact.Vector, b exact.Int) system.Row {
	row := system.Row{A: a.Clone(), B: exact.One.Sub(b)}
	row.A.Negate()
	return row
}

func (p *peeling) allRays() []int {
	face := make([]int, len(p.rays))
	for r := range face {
		face[r] = r
	}
	return face
}

func (p *peeling) total() laurent.Fraction {
	if len(p.rays) > p.dimension(p.allRays()) {
		p.dropImpliedRows()
	}
	return p.sum(p.rows, p.allRays(), true)
}

// sum returns the generating function of the system with the given inequalities, which begin with
// those of p.rows, perhaps tightened. face lists its rays. Of the nested faces that
// are simplicial, only the first is tried as a whole cone.
func (p *peeling) sum(rows []system.Row, face []int, tryWhole bool) laurent.Fraction {
	if len(face) == 0 {
		return p.polytope(rows)
	}
	if tryWhole && p.dimension(face) == len(face) {
		if whole := p.wholeCone(p.with(rows), face); whole != nil {
			p.Admit(whole.Index, p.system.Variables)
			return p.simplify(p.image(whole.Fraction()))
		}
		tryWhole = false
	}
	ray := p.lowestRay(face)
	walls := p.walls(face, ray)
	parts := make([]laurent.Fraction, len(walls))
	p.For(len(walls), func(k int) {
		slab := p.slab(rows, walls[:k+1], ray)
		// Most slabs that are not along a new facet are empty, and asking is cheaper than peeling them.
		if len(walls[k].face) > 0 && walls[k].within(walls[:k]) && isEmpty(p.Control, p.lift(p.with(slab))) {
			return
		}
		parts[k] = p.sum(slab, walls[k].face, tryWhole)
	})
	var rim laurent.Fraction
	for _, part := range parts {
		rim = p.AddFractions(rim, part)
	}
	shifts := p.image(laurent.Fraction{Denominator: laurent.Factors{{Ratio: laurent.Monomial(p.rays[ray]), Power: 1}}})
	rim.Denominator = rim.Denominator.Times(shifts.Denominator...)
	return p.simplify(rim)
}

// lowestRay returns the ray of face whose slabs are fewest and thinnest.
func (p *peeling) lowestRay(face []int) int {
	total := func(r int) (sum exact.Int) {
		for _, h := range p.heights[r] {
			sum = sum.Add(h)
		}
		return sum
	}
	return slices.MinFunc(face, func(r, s int) int { return total(r).Cmp(total(s)) })
}

// wall is a row that a ray moves away from, and the rays that stay on it.
type wall struct {
	row  int
	face []int
}

// walls returns those of ray within face, large faces first: the first is a facet.
func (p *peeling) walls(face []int, ray int) []wall {
	var walls []wall
	heights := p.heights[ray]
	for i, h := range heights {
		if !h.IsZero() {
			walls = append(walls, wall{i, slices.DeleteFunc(slices.Clone(face), func(r int) bool { return !p.heights[r][i].IsZero() })})
		}
	}
	slices.SortStableFunc(walls, func(v, w wall) int {
		return cmp.Or(len(w.face)-len(v.face), heights[v.row].Cmp(heights[w.row]))
	})
	return walls
}

// within reports whether the face of w lies in that of one of the others.
func (w wall) within(others []wall) bool {
	return slices.ContainsFunc(others, func(other wall) bool {
		return !slices.ContainsFunc(w.face, func(r int) bool { return !slices.Contains(other.face, r) })
	})
}

// slab returns rows restricted to the points that a step back along ray takes through the last of
// walls, and through none of the others.
func (p *peeling) slab(rows []system.Row, walls []wall, ray int) []system.Row {
	rows = slices.Clone(rows)
	last := len(walls) - 1
	for _, w := range walls[:last] {
		rows[w.row].B = rows[w.row].B.Add(p.heights[ray][w.row])
	}
	i := walls[last].row
	return append(rows, below(rows[i].A, rows[i].B.Add(p.heights[ray][i])))
}

// dimension returns that of a face: the length of a chain of facets.
func (p *peeling) dimension(face []int) (d int) {
	for ; len(face) > 0; d++ {
		face = p.walls(face, face[0])[0].face
	}
	return d
}

// with returns the system with other inequalities.
func (p *peeling) with(rows []system.Row) *system.System {
	s := *p.system
	s.Inequalities, s.Grading = rows, nil
	return &s
}

func (p *peeling) lift(s *system.System) *solver.Problem {
	return work.Must(solver.Lift(p.Control, s))
}

// wholeCone returns the solutions of s as one cone on the rays of face, or nil if they are not found
// to be that. Its parallelepiped is far quicker to measure and list than the same as a polytope.
func (p *peeling) wholeCone(s *system.System, face []int) (whole *cone.Symbolic) {
	cones, err := p.lift(s).Eliminate(p.Control, 1)
	if _, several := errors.AsType[*work.TooLargeError](err); several {
		return nil
	}
	err = work.Must(cones, err).Each(p.Control, func(c *cone.Symbolic) error {
		if c.Sign == 1 && slices.EqualFunc(c.Generators, face, func(g exact.Vector, r int) bool { return g.Equal(p.rays[r]) }) {
			whole = c
		}
		return nil
	})
	return work.Must(whole, err)
}
