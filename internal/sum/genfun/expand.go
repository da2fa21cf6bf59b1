package genfun

import (
	"github.com/polyomega/polyomega/internal/geometry/lift"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/series"
	"github.com/polyomega/polyomega/internal/work"
)

// Expand returns the series of a region's lattice points by degree, which must grow along every ray.
func Expand(c *work.Control, r *lift.Region, degree exact.Vector, method Method) series.Series {
	return expander{c, method, nil}.series(r, degree)
}

// expander computes a series. With a meter it is a shortcut on trial, and expands only directly.
type expander struct {
	control *work.Control
	method  Method
	meter   *meter
}

func (x expander) series(r *lift.Region, degree exact.Vector) series.Series {
	blocks := r.Blocks(x.control, degree)
	product := x.blockSeries(blocks[0])
	if len(blocks) == 1 {
		return product
	}
	for _, block := range blocks[1:] {
		factor := x.blockSeries(block)
		x.meter.spend(10 * float64(len(product.Numerator)+len(factor.Numerator)) * float64(min(len(product.Numerator), len(factor.Numerator), series.ShortFactor)))
		product = product.Times(x.control, factor)
	}
	return product.Canonical(x.control)
}

// blockSeries works with the degree's primitive part, which takes every integer value on the lattice.
func (x expander) blockSeries(b lift.Block) series.Series {
	r := b.Region
	scale, offset := b.Degree[:r.Dim].Content(exact.Int{}), b.Degree[r.Dim]
	if scale.IsZero() {
		return series.Series{Shift: offset, Numerator: exact.Vector{Count(x.control, r, x.method, nil)}}.Canonical(x.control)
	}
	primitive := b.Degree.Clone()
	primitive[r.Dim] = exact.Int{}
	primitive.Divide(scale)
	return x.fraction(r, r.Express(primitive)).Canonical(x.control).Substitute(scale, offset)
}

const (
	trivialCost = 200e3 // below this, a direct expansion is taken without a look at any other way
	worthATry   = 20e6  // above this, ways that seem dearer are tried as well
	fewCones    = 16
)

// fraction returns the series for a degree given as a row of the start cone, not yet in lowest terms.
func (x expander) fraction(r *lift.Region, degree exact.Vector) series.Series {
	c := x.control
	start := r.Start(c, degree)
	var only *directCone // if the region is a simplicial cone
	if r.Cuts() == 0 && x.method != Barvinok {
		only = planDirect(c, r, start, x.method)
		// Slices take a pivot for each generator, and so cannot save the setup.
		if x.method != Auto || x.meter != nil || only.way.cost-traversalSetup(r.Dim) < trivialCost {
			x.meter.spend(only.way.cost)
			return only.fraction(c)
		}
	}
	outline := x.survey(r, start)
	bySlices := func(m *meter) series.Series {
		return x.fromTerms(r, degree, outline, func(w window) exact.Vector { return sliceTerms(c, r, degree, w, outline, x.method, m) })
	}
	directly := func(method Method, m *meter) series.Series {
		return x.fromTerms(r, degree, outline, func(w window) exact.Vector { return directTerms(c, r, degree, w, method, m) })
	}
	var sum series.Series
	if outline.flat {
		if x.method == Auto && outline.costOfSlices() > trivialCost {
			if sum, ok := x.underCap(r, degree, outline); ok {
				return sum
			}
		}
		// A few cones with long periods are cheaper to expand in eps than to slice.
		if x.method != Auto || outline.cones > fewCones || !attempt(func() { sum = directly(Barvinok, budget(outline.costOfSlices())) }) {
			sum = bySlices(nil)
		}
		return sum
	}
	cost := outline.costOfDirect()
	if x.meter.spend(cost); x.method == Auto && x.meter == nil {
		// The estimates for Barvinok's split are those of generic cones, and these may split far
		// better. So each way that splits gets a try for a fraction of the best estimate.
		sliced := outline.costOfSlices()
		least := min(cost, sliced)
		if least > worthATry && attempt(func() { sum = directly(Barvinok, budget(least/16)) }) ||
			sliced < cost && attempt(func() { sum = bySlices(budget(2 * cost)) }) ||
			sliced >= cost && cost > worthATry && attempt(func() { sum = bySlices(budget(cost / 16)) }) {
			return sum
		}
	}
	if only != nil {
		return only.fraction(c)
	}
	return directly(x.method, nil)
}

// underCap tries a region that is cut off at its highest degree as the first terms of the series of the
// other constraints.
func (x expander) underCap(r *lift.Region, degree exact.Vector, o *outline) (sum series.Series, ok bool) {
	if len(o.rays) > 0 {
		return sum, false
	}
	rest, slack := r.Uncapped(x.control)
	if rest == nil {
		return sum, false
	}
	// The slack must be a constant less the degree. That constant is then an integer.
	level := r.Express(slack)
	if level.Add(degree); !level[:r.Dim].IsZero() {
		return sum, false
	}
	highest, uncapped := level[r.Dim].Quo(r.Den()), slack.Clone()
	uncapped.Negate()
	uncapped[r.Dim] = uncapped[r.Dim].Add(highest)
	ok = attempt(func() {
		whole := expander{x.control, Auto, budget(o.costOfSlices() / 2)}.series(rest, uncapped)
		sum = whole.Truncated(x.control, highest)
	})
	return sum, ok
}

// window is the range of degrees whose terms determine a series.
type window struct {
	low    exact.Int
	length int
	bound  exact.Int // on the number of points in the window
}

// fromTerms multiplies enough terms by the denominator. As a rational function the series has at most
// the degree of the highest vertex, since from there on its terms are a quasi-polynomial.
func (x expander) fromTerms(r *lift.Region, degree exact.Vector, o *outline, terms func(window) exact.Vector) series.Series {
	denominator := o.denominator()
	length := o.high.Sub(o.low).Add(exact.One)
	for _, e := range denominator {
		length = length.Add(exact.New(e))
	}
	if length.Sign() <= 0 {
		return series.Series{}
	}
	w := window{low: o.low, length: series.CheckLength(length)}
	ceiling := r.Express(append(make(exact.Vector, r.Dim), o.low.Add(length).Sub(exact.One)))
	ceiling.Sub(degree)
	w.bound = r.PointBound(x.control, ceiling)
	bytes := int64(w.length) * int64(64+w.bound.BitLen())
	x.control.Hold(bytes, "the series")
	defer x.control.Release(bytes)
	return series.FromTerms(x.control, o.low, terms(w), denominator)
}
