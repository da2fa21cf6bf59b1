package solver

import (
	"errors"

	"github.com/polyomega/polyomega/internal/geometry/lift"
	"github.com/polyomega/polyomega/internal/geometry/presolve"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/series"
	"github.com/polyomega/polyomega/internal/sum/engine"
	"github.com/polyomega/polyomega/internal/work"
)

// Series returns the solutions by degree.
func (p *Part) Series(c *work.Control, method Method) (sum series.Series, err error) {
	defer work.Catch(&err)
	r := p.graded(c)
	if r == nil {
		return sum, nil
	}
	if sum, err = expand(c, p.posed(), method); !errors.Is(err, series.ErrTooLong) {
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
	return expand(c, engine.Problem{Region: stretch.Region, Degree: stretch.Carried[0]}, method)
}

func expand(c *work.Control, p engine.Problem, method Method) (sum series.Series, err error) {
	defer work.Catch(&err)
	return method.chooser().Series(c, p), nil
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
