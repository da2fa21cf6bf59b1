package solver

import (
	"errors"

	"github.com/polyomega/polyomega/internal/exact"
	"github.com/polyomega/polyomega/internal/genfun"
	"github.com/polyomega/polyomega/internal/omega"
	"github.com/polyomega/polyomega/internal/work"
)

// Series returns the solutions by degree.
func (p *Problem) Series(c *work.Control, method Method) (series genfun.Series, err error) {
	defer work.Catch(&err)
	r := p.graded(c)
	if r == nil {
		return series, nil
	}
	if series, err = expand(c, r, p.degree(), method); !errors.Is(err, genfun.ErrTooLong) {
		return series, err
	}
	// A long thin region may have its lattice points in a short stretch of degrees, or have none.
	if !solvable(c, r) {
		return genfun.Series{}, nil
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
		return series, err
	}
	model := omega.Model{Dim: r.Dim, Inequalities: omega.Within(r.Constraints().Clone(), p.degree(), span), Carried: exact.Matrix{p.degree().Clone()}}
	stretch := omega.Presolve(c, model)
	return expand(c, stretch.Region, stretch.Carried[0], method)
}

func expand(c *work.Control, r *omega.Region, degree exact.Vector, method Method) (series genfun.Series, err error) {
	defer work.Catch(&err)
	return genfun.Expand(c, r, degree, method), nil
}

// leastValue returns the least value of form at the lattice points of r, given that it has some and
// that none is below low.
func leastValue(c *work.Control, r *omega.Region, form exact.Vector, low exact.Int) exact.Int {
	reaches := func(value exact.Int) bool {
		return hasPoint(c, r.Dim, omega.Within(r.Constraints(), form, omega.Interval{High: value, HasHigh: true}))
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
