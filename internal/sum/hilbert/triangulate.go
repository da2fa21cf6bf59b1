package hilbert

import (
	"cmp"
	"slices"

	"github.com/polyomega/polyomega/internal/geometry/cone"
	"github.com/polyomega/polyomega/internal/geometry/faces"
	"github.com/polyomega/polyomega/internal/geometry/lift"
	"github.com/polyomega/polyomega/internal/geometry/polar"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// maxIndex is far more points than could ever be listed.
const maxIndex = 1 << 44

// byTriangulation sifts the rays and the fundamental parallelepipeds of a triangulation, which together
// generate the monoid.
func (m *monoid) byTriangulation() exact.Matrix {
	c, d := m.control, float64(m.dim)
	k := faces.Of(c, m.dim, m.forms)
	var points, cones float64
	k.Triangulate(c, func(_ []int, index exact.Int) bool {
		if index.Cmp(exact.New(maxIndex)) > 0 {
			work.Abort(work.TooLarge("the Hilbert basis lies among the %v points of a parallelepiped, which are too many to list", index))
		}
		if !index.Is(1) {
			points, cones = points+index.Float(0), cones+1
		}
		return true
	})
	perPoint, perCone := 150+10*float64(len(m.forms)), 5000+d*d*(60*d+5*float64(len(m.forms)))
	c.Expect(points*perPoint + cones*perCone)

	p := pile{monoid: m}
	defer p.hold(0)
	for _, ray := range k.Rays {
		if slacks := values(m.forms, ray); !m.truncated || slacks[0].Cmp(exact.One) <= 0 {
			p.add(words(slacks))
		}
	}
	k.Triangulate(c, func(positions []int, index exact.Int) bool {
		if !index.Is(1) {
			c.Spend(perCone)
			var rays exact.Matrix
			for _, i := range positions {
				rays = append(rays, k.Rays[i])
			}
			p.addParallelepiped(rays, index.Word(), perPoint)
		}
		return true
	})
	p.sift()
	return m.pointsOf(p.candidates)
}

// region returns the cone on which the forms are not negative.
func (m *monoid) region(forms exact.Matrix) *lift.Region {
	affine := exact.NewMatrix(len(forms), m.dim+1)
	for i, form := range forms {
		copy(affine[i], form)
	}
	return lift.New(m.control, m.dim, affine)
}

// pointsOf returns the points that have these slacks.
func (m *monoid) pointsOf(candidates []candidate) exact.Matrix {
	start := m.region(m.forms).Tableau()
	points, axes := make(exact.Matrix, len(candidates)), make(exact.Vector, m.dim)
	for i, e := range candidates {
		m.control.Check()
		for j, form := range start.Slacks {
			axes[j] = exact.New(e.slacks[form])
		}
		points[i] = values(start.Last(m.dim), axes)
		points[i].Divide(start.Den)
	}
	return points
}

type candidate struct {
	slacks []int64
	degree int64
}

// pile holds candidates. Each time that it has grown a few times over, it drops those that others reduce.
type pile struct {
	*monoid
	candidates []candidate
	room       int // how many candidates the memory that is held is for
	held       int64
}

const batch = 1 << 12

func (p *pile) hold(room int) {
	bytes := int64(room) * int64(48+24*len(p.forms))
	p.control.Hold(bytes-p.held, "the Hilbert basis")
	p.room, p.held = room, bytes
}

func (p *pile) add(slacks []int64, degree int64) {
	if len(p.candidates) == p.room {
		p.sift()
		p.hold(4*len(p.candidates) + batch)
	}
	p.candidates = append(p.candidates, candidate{slacks, degree})
}

func (p *pile) addParallelepiped(rays exact.Matrix, index int64, perPoint float64) {
	c, width := p.control, len(p.forms)
	simplex := p.region(polar.Of(c, p.dim, rays, nil).Rays)
	t := simplex.Tableau()
	forms := exact.NewMatrix(width+1, p.dim+1)
	for i, form := range p.forms {
		copy(forms[i], form)
		forms[i] = simplex.Express(forms[i])
		forms[width].Add(forms[i])
	}
	box := cone.NewParallelepiped(c, &t.Tableau, t.Periods(), forms, t.Den)
	if !box.Narrow() {
		refuseWide()
	}
	slacks, degrees := make([]int64, int(min(index, batch))*width), make([]int64, min(index, batch))
	for start := int64(0); start < index; start += batch {
		degrees = degrees[:min(index-start, batch)]
		c.Spend(perPoint * float64(len(degrees)))
		box.Fill(start, slacks, degrees)
		for i, degree := range degrees {
			if point := slacks[i*width:][:width]; degree > 0 && p.height(point) <= 1 {
				p.add(slices.Clone(point), degree)
			}
		}
	}
}

// sift drops what is a sum. Once the whole basis is among the candidates, that is all the rest.
func (p *pile) sift() {
	slices.SortFunc(p.candidates, func(a, b candidate) int {
		if a.degree != b.degree {
			return cmp.Compare(a.degree, b.degree)
		}
		return slices.Compare(a.slacks, b.slacks)
	})
	reducers, places := sieve{width: len(p.forms)}, make([]int, len(p.forms))
	kept, cost := p.candidates[:0], 0
	for i, e := range p.candidates {
		if i%256 == 0 {
			p.control.Spend(float64(cost))
			cost = 0
		}
		if len(kept) > 0 && slices.Equal(kept[len(kept)-1].slacks, e.slacks) {
			continue
		}
		reducible, looked := reducers.reduces(e.slacks, reducers.upTo(p.reducerDegree(e.slacks, e.degree)), places)
		if cost += looked * len(places); reducible {
			continue
		}
		if kept = append(kept, e); p.height(e.slacks) == 0 {
			reducers.add(e.slacks, e.degree)
		}
	}
	clear(p.candidates[len(kept):])
	p.candidates = kept
}
