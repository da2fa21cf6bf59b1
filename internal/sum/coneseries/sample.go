package coneseries

import (
	"maps"
	"slices"

	"github.com/polyomega/polyomega/internal/geometry/elimination"
	"github.com/polyomega/polyomega/internal/geometry/lift"
	"github.com/polyomega/polyomega/internal/geometry/lp"
	"github.com/polyomega/polyomega/internal/num/cyclotomic"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/modular"
	"github.com/polyomega/polyomega/internal/num/series"
	"github.com/polyomega/polyomega/internal/sum/constterm"
	"github.com/polyomega/polyomega/internal/work"
)

const (
	samplePaths = 256
	// With more terms than this, the periods are so long that a survey costs little beside the sum.
	longestGuess = 1 << 14
)

// fromSample finds the series by slices in one walk, where a survey would add a second one that several
// processes cannot share. A sample of the cones suggests how many terms are needed, and so how many primes.
// The sum itself then proves how many are, and is repeated if the sample suggested too few.
func (x expander) fromSample(r *lift.Region, primitive exact.Vector, paths int) (sum series.Series, ok bool) {
	c, degree := x.control, r.Express(primitive)
	start, sample := r.Start(c, degree), x.newOutline(r)
	elimination.Sample(c, start, paths, sample.visit)
	low, top := degreeRange(c, start)
	if sample.Cones == 0 {
		sample.Top = low.Rat()
	}
	if top != nil {
		sample.Top = *top
	}
	length := termsNeeded(low, exact.Max(low, sample.Top.Num().FloorDiv(sample.Top.Den())), sample.denominator())
	if length.Cmp(exact.New(longestGuess)) > 0 {
		return sum, false
	}
	// Spare terms cost next to nothing, and the last prime usually has room for some of them.
	for room := length.Add(length); ; room = length {
		w := constterm.Window{Low: low, Length: series.CheckLength(room) + 1, Bound: modular.Reach(c, x.pointBound(r, degree, low.Add(length)))}
		bytes := x.hold(w)
		terms, extent := constterm.Slices(c, r, primitive, w, top, x.method)
		c.Release(bytes)
		denominator := clearing(c, extent.Poles)
		length = termsNeeded(low, extent.High, denominator)
		if length.Cmp(room) <= 0 && x.pointBound(r, degree, low.Add(length)).Cmp(w.Bound) <= 0 {
			return series.FromTerms(c, low, terms[:length.Int()], denominator), true
		}
		c.Note("the sample of the cones suggested too few terms")
	}
}

// degreeRange returns the least integer that the degree, the last row of start, reaches or passes, and its
// highest value if there is one.
func degreeRange(c *work.Control, start *lp.Vertex) (low exact.Int, top *exact.Rat) {
	v, degree := start.Clone(), len(start.Rows)-1
	v.MakeFeasible(c)
	low, _ = v.Extreme(c, degree, -1)
	if v.Climb(c, degree, 1, nil) {
		top = new(exact.NewRat(v.Rows[degree][v.Dim], v.Den))
	}
	return low, top
}

// clearing returns exponents e such that the product of the 1 - q^e clears the poles of an Extent.
func clearing(c *work.Control, poles map[int64]int) []int64 {
	orders := make(map[int64]int)
	for period, order := range poles {
		for _, factor := range cyclotomic.Factor(c, []int64{period}, period) {
			orders[factor.Order] = max(orders[factor.Order], order)
		}
	}
	var powers cyclotomic.Powers
	for _, k := range slices.Sorted(maps.Keys(orders)) {
		powers = append(powers, cyclotomic.Power{Order: k, Count: orders[k]})
	}
	return powers.Cover(c, nil)
}
