package coneseries

import (
	"maps"
	"slices"

	"github.com/polyomega/polyomega/internal/geometry/lift"
	"github.com/polyomega/polyomega/internal/geometry/lp"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/series"
	"github.com/polyomega/polyomega/internal/sum/constterm"
	"github.com/polyomega/polyomega/internal/sum/crew"
	"github.com/polyomega/polyomega/internal/sum/traversal"
)

// outline is what a first walk over a region's cones learns about its series.
type outline struct {
	expander
	region *lift.Region

	cones     float64
	low, high exact.Int // the integers within the range of the vertices' degrees
	top       exact.Rat // the degree of the highest vertex
	// rays maps extreme rays to their degrees. More than Dim rays of one degree add nothing.
	rays     map[string]int64
	ofDegree map[int64]int
	key      []byte

	flat                   bool // some generator has degree 0, which makes slices the better way
	directCost, slicesCost float64
}

// survey walks the cones of start, whose last row is the degree.
func (x expander) survey(r *lift.Region, start *lp.Vertex) *outline {
	parts := crew.Eliminate(x.control, start, func(k *crew.Crew[*outline]) *outline {
		return &outline{expander: expander{k.Control(), x.method}, region: r,
			rays: make(map[string]int64), ofDegree: make(map[int64]int)}
	})
	whole := parts[0]
	whole.expander = x
	for _, part := range parts[1:] {
		if part.cones > 0 {
			whole.include(part.low, part.top, part.cones)
			maps.Copy(whole.rays, part.rays)
			whole.flat = whole.flat || part.flat
			whole.directCost += part.directCost
			whole.slicesCost += part.slicesCost
		}
	}
	whole.high = whole.top.Num().FloorDiv(whole.top.Den())
	return whole
}

func (o *outline) include(low exact.Int, top exact.Rat, cones float64) {
	if o.cones == 0 || low.Cmp(o.low) < 0 {
		o.low = low
	}
	if o.cones == 0 || top.Cmp(o.top) > 0 {
		o.top = top
	}
	o.cones += cones
}

func (o *outline) Spend(cost float64) { o.control.Spend(cost) }

func (o *outline) Visit(v *lp.Vertex) {
	d, degree := v.Dim, v.Last(1)[0]
	o.include(degree[d].CeilDiv(v.Den), exact.NewRat(degree[d], v.Den), 1)
	o.flat = o.flat || slices.ContainsFunc(degree[:d], exact.Int.IsZero)
	o.control.Spend(float64(1000 + 20*d*len(v.Rows)))
	// Many cones with level generators are sliced in any case, and a sample of the cost is enough.
	estimate := o.method == traversal.Auto && (!o.flat || o.cones <= fewCones || o.slicesCost == 0)
	if estimate && !o.flat {
		o.directCost += planDirect(o.control, o.region, v, traversal.Auto).way.Cost
	}
	for j, slope := range degree[:d] {
		if slope.Sign() <= 0 {
			continue
		}
		isRay := v.IsRay(j)
		if isRay {
			o.noteRay(v, j)
		}
		if estimate && (isRay || !v.Rows[v.Blocking(j)][d].IsZero()) {
			period := min(v.Step(degree, j, v.Period(j)).Float(0), series.MaxTerms)
			o.slicesCost += constterm.SliceCost(d-1, slope, period)
		}
	}
}

func (o *outline) noteRay(v *lp.Vertex, j int) {
	e := series.CheckExponent(v.Step(v.Last(1)[0], j, v.Period(j)))
	if o.ofDegree[e] >= v.Dim {
		return
	}
	o.key = v.RayKey(o.key[:0], j)
	if _, known := o.rays[string(o.key)]; !known {
		o.rays[string(o.key)] = e
		o.ofDegree[e]++
	}
}

// terms estimates how many terms the series needs.
func (o *outline) terms() float64 {
	length := o.high.Sub(o.low).Float(0) + 1
	for _, e := range o.rays {
		length += float64(e)
	}
	return length
}

// costOfDirect adds the division by each cone's denominator to the cost of the numerators.
func (o *outline) costOfDirect() float64 {
	return o.directCost + (o.cones+30)*float64(o.region.Dim)*o.terms()
}

// costOfSlices adds the evaluation of each period's polynomials to the cost of the cones.
func (o *outline) costOfSlices() float64 {
	return o.slicesCost + float64((30+3*len(o.ofDegree))*o.region.Dim)*o.terms()
}

// denominator returns exponents e such that the product of the 1 - q^e clears the series' poles.
// The region is a union of simplicial pieces over its extreme rays, so the cyclotomic factor Phi_k
// occurs at most once for each ray whose degree k divides, and at most Dim times.
func (o *outline) denominator() []int64 {
	return series.Denominator(o.control, slices.Collect(maps.Values(o.rays)), o.region.Dim)
}
