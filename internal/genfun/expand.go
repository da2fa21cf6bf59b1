package genfun

import (
	"errors"
	"fmt"
	"slices"

	"github.com/polyomega/polyomega/internal/exact"
	"github.com/polyomega/polyomega/internal/omega"
	"github.com/polyomega/polyomega/internal/work"
)

// Expand returns the series of a region's lattice points by degree, which must grow along every ray.
func Expand(c *work.Control, r *omega.Region, degree exact.Vector, method Method) Series {
	return expander{c, method, nil}.series(r, degree)
}

// expander computes a series. With a meter it is a shortcut on trial, and expands only directly.
type expander struct {
	control *work.Control
	method  Method
	meter   *meter
}

// maxTerms bounds the length of the polynomials behind a series.
const maxTerms = 1 << 24

// ErrTooLong marks the TooLargeError of a series whose polynomials would be too long.
var ErrTooLong = errors.New("ask for a count, or use a grading with smaller values")

func refuseLong(format string, args ...any) {
	work.Abort(fmt.Errorf("%w; %w", work.TooLarge(format, args...), ErrTooLong))
}

// checkLength returns a polynomial's length, unless that is too large.
func checkLength(length exact.Int) int {
	if length.Cmp(exact.New(maxTerms)) > 0 {
		refuseLong("the series needs a polynomial of %s terms, over the limit of %d", length, maxTerms)
	}
	return small(length)
}

// checkExponent returns the degree of a ray, unless that is too large.
func checkExponent(e exact.Int) int64 {
	word, ok := e.Int64()
	if !ok {
		refuseLong("the series has the factor 1 - q^%s, whose exponent is past 64 bits", e)
	}
	return word
}

func (x expander) series(r *omega.Region, degree exact.Vector) Series {
	blocks := r.Blocks(x.control, degree)
	product := x.blockSeries(blocks[0])
	if len(blocks) == 1 {
		return product
	}
	for _, block := range blocks[1:] {
		factor := x.blockSeries(block)
		x.meter.spend(10 * float64(len(product.Numerator)+len(factor.Numerator)) * float64(min(len(product.Numerator), len(factor.Numerator), shortFactor)))
		product = product.times(x.control, factor)
	}
	return product.canonical(x.control)
}

// blockSeries works with the degree's primitive part, which takes every integer value on the lattice.
func (x expander) blockSeries(b omega.Block) Series {
	r := b.Region
	scale, offset := b.Degree[:r.Dim].Content(exact.Int{}), b.Degree[r.Dim]
	if scale.IsZero() {
		return Series{Shift: offset, Numerator: exact.Vector{Count(x.control, r, x.method, nil)}}.canonical(x.control)
	}
	primitive := b.Degree.Clone()
	primitive[r.Dim] = exact.Int{}
	primitive.Divide(scale)
	return x.fraction(r, r.Express(primitive)).canonical(x.control).substitute(scale, offset)
}

const (
	trivialCost = 200e3 // below this, a direct expansion is taken without a look at any other way
	worthATry   = 20e6  // above this, ways that seem dearer are tried as well
	fewCones    = 16
)

// fraction returns the series for a degree given as a row of the start cone, not yet in lowest terms.
func (x expander) fraction(r *omega.Region, degree exact.Vector) Series {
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
	bySlices := func(m *meter) Series {
		return x.fromTerms(r, degree, outline, func(w window) exact.Vector { return sliceTerms(c, r, degree, w, outline, x.method, m) })
	}
	directly := func(method Method, m *meter) Series {
		return x.fromTerms(r, degree, outline, func(w window) exact.Vector { return directTerms(c, r, degree, w, method, m) })
	}
	var series Series
	if outline.flat {
		if x.method == Auto && outline.costOfSlices() > trivialCost {
			if series, ok := x.underCap(r, degree, outline); ok {
				return series
			}
		}
		// A few cones with long periods are cheaper to expand in eps than to slice.
		if x.method != Auto || outline.cones > fewCones || !attempt(func() { series = directly(Barvinok, budget(outline.costOfSlices())) }) {
			series = bySlices(nil)
		}
		return series
	}
	cost := outline.costOfDirect()
	if x.meter.spend(cost); x.method == Auto && x.meter == nil {
		// The estimates for Barvinok's split are those of generic cones, and these may split far
		// better. So each way that splits gets a try for a fraction of the best estimate.
		sliced := outline.costOfSlices()
		least := min(cost, sliced)
		if least > worthATry && attempt(func() { series = directly(Barvinok, budget(least/16)) }) ||
			sliced < cost && attempt(func() { series = bySlices(budget(2 * cost)) }) ||
			sliced >= cost && cost > worthATry && attempt(func() { series = bySlices(budget(cost / 16)) }) {
			return series
		}
	}
	if only != nil {
		return only.fraction(c)
	}
	return directly(x.method, nil)
}

// underCap tries a region that is cut off at its highest degree as the first terms of the series of the
// other constraints.
func (x expander) underCap(r *omega.Region, degree exact.Vector, o *outline) (series Series, ok bool) {
	if len(o.rays) > 0 {
		return series, false
	}
	rest, slack := r.Uncapped(x.control)
	if rest == nil {
		return series, false
	}
	// The slack must be a constant less the degree. That constant is then an integer.
	sum := r.Express(slack)
	if sum.Add(degree); !sum[:r.Dim].IsZero() {
		return series, false
	}
	highest, uncapped := sum[r.Dim].Quo(r.Den()), slack.Clone()
	uncapped.Negate()
	uncapped[r.Dim] = uncapped[r.Dim].Add(highest)
	ok = attempt(func() {
		whole := expander{x.control, Auto, budget(o.costOfSlices() / 2)}.series(rest, uncapped)
		series = whole.truncated(x.control, highest)
	})
	return series, ok
}

// window is the range of degrees whose terms determine a series.
type window struct {
	low    exact.Int
	length int
	bound  exact.Int // on the number of points in the window
}

// fromTerms multiplies enough terms by the denominator. As a rational function the series has at most
// the degree of the highest vertex, since from there on its terms are a quasi-polynomial.
func (x expander) fromTerms(r *omega.Region, degree exact.Vector, o *outline, terms func(window) exact.Vector) Series {
	denominator := o.denominator()
	length := o.high.Sub(o.low).Add(exact.One)
	for _, e := range denominator {
		length = length.Add(exact.New(e))
	}
	if length.Sign() <= 0 {
		return Series{}
	}
	w := window{low: o.low, length: checkLength(length)}
	ceiling := r.Express(append(make(exact.Vector, r.Dim), o.low.Add(length).Sub(exact.One)))
	ceiling.Sub(degree)
	w.bound = r.PointBound(x.control, ceiling)
	bytes := int64(w.length) * int64(64+w.bound.BitLen())
	x.control.Hold(bytes, "the series")
	defer x.control.Release(bytes)
	numerator := terms(w)
	for _, e := range denominator {
		x.control.Check()
		multiplyBinomial(numerator, e)
	}
	slices.Sort(denominator)
	return Series{o.low, numerator, denominator}
}
