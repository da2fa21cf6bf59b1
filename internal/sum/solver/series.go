package solver

import (
	"errors"
	"math"

	"github.com/polyomega/polyomega/internal/geometry/lift"
	"github.com/polyomega/polyomega/internal/geometry/presolve"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/series"
	"github.com/polyomega/polyomega/internal/sum/genfun"
	"github.com/polyomega/polyomega/internal/sum/trellis"
	"github.com/polyomega/polyomega/internal/work"
)

// Series returns the solutions by degree.
func (p *Problem) Series(c *work.Control, method Method) (sum series.Series, err error) {
	defer work.Catch(&err)
	r := p.graded(c)
	if r == nil {
		return sum, nil
	}
	if degree := p.degree(); degree[:r.Dim].IsZero() {
		return series.Polynomial(c, degree[r.Dim], map[int64]exact.Int{0: genfun.Count(c, r, method, p.inBox(c))}), nil
	}
	if limit := p.boxBudget(c, method); limit > 0 {
		if sum, done := p.seriesInBox(c, limit); done {
			return sum, nil
		}
	}
	if sum, err = expand(c, r, p.degree(), method); !errors.Is(err, series.ErrTooLong) {
		return sum, err
	}
	// A long thin region may have its lattice points in a short stretch of degrees, or have none.
	if !solvable(c, r) {
		return series.Series{}, nil
	}
	whole := r.Ranges(c, p.degree())[0]
	span := whole
	span.Low = leastValue(c, r, p.degree(), whole.Low)
	if span.HasHigh {
		opposite := p.degree().Clone()
		opposite.Negate()
		span.High = leastValue(c, r, opposite, whole.High.Neg()).Neg()
	}
	if span.Low.Equal(whole.Low) && span.High.Equal(whole.High) {
		return sum, err
	}
	model := presolve.Model{Dim: r.Dim, Inequalities: lift.Within(r.Constraints().Clone(), p.degree(), span), Carried: exact.Matrix{p.degree().Clone()}}
	stretch := presolve.Presolve(c, model)
	return expand(c, stretch.Region, stretch.Carried[0], method)
}

// boxBudget returns the nanoseconds that seriesInBox is worth, or 0. A polytope that is no product and
// has k cuts in at least k dimensions tends to have some 2^k vertices, each dearer than a microsecond.
func (p *Problem) boxBudget(c *work.Control, method Method) float64 {
	const fewCuts, longest = 10, 10e9
	r := p.presolved.Region
	k := min(r.Cuts(), r.Dim)
	if method != Auto || k < fewCuts || !r.Bounded(c) || len(r.Blocks(c, p.degree())) > 1 {
		return 0
	}
	return min(math.Ldexp(1e3, k), longest)
}

// seriesInBox tries the series of a bounded region by a trellis over the user's variables.
func (p *Problem) seriesInBox(c *work.Control, limit float64) (sum series.Series, done bool) {
	low, high := p.box(c)
	counter := trellis.NewBoxCounter(c, p.system, low, high, true)
	if counter == nil {
		return sum, false
	}
	counts, done := counter.ByDegree(c, limit)
	return series.Polynomial(c, p.system.Degree(low), counts), done
}

func expand(c *work.Control, r *lift.Region, degree exact.Vector, method Method) (sum series.Series, err error) {
	defer work.Catch(&err)
	return genfun.Expand(c, r, degree, method), nil
}

// leastValue returns the least value of form at the lattice points of r, given that it has some and
// that none is below low.
func leastValue(c *work.Control, r *lift.Region, form exact.Vector, low exact.Int) exact.Int {
	reaches := func(value exact.Int) bool {
		return hasPoint(c, r.Dim, lift.Within(r.Constraints(), form, lift.Interval{High: value, HasHigh: true}))
	}
	high := low
	for stride := exact.One; !reaches(high); stride = stride.Add(stride) {
		low, high = high.Add(exact.One), high.Add(stride)
	}
	for low.Cmp(high) < 0 {
		if middle := low.Add(high).FloorDiv(exact.New(2)); reaches(middle) {
			high = middle
		} else {
			low = middle.Add(exact.One)
		}
	}
	return low
}
