package solver

import (
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/series"
	"github.com/polyomega/polyomega/internal/work"
)

// Count returns the number of solutions.
func (p *Problem) Count(c *work.Control, method Method) (count Count, err error) {
	defer work.Catch(&err)
	if p.set != nil {
		return p.formulaCount(c, method), nil
	}
	if p.generated != nil {
		return p.generatedCount(c, method), nil
	}
	if isWide(p.system) {
		return p.wideCount(c, method), nil
	}
	if p.shape != nil && method == Auto {
		return p.shape.count(c, p.system, func() Count { return work.Must(p.only(c).Count(c, method)) }), nil
	}
	return p.only(c).Count(c, method)
}

// Series returns the solutions by degree.
func (p *Problem) Series(c *work.Control, method Method) (sum series.Series, err error) {
	defer work.Catch(&err)
	if p.set != nil {
		return p.formulaSeries(c, method), nil
	}
	if p.generated != nil {
		return p.generatedSeries(c, method), nil
	}
	if isWide(p.system) {
		return p.wideSeries(c, method), nil
	}
	return p.only(c).Series(c, method)
}

// Expansion returns the shift and the first terms of Series.
func (p *Problem) Expansion(c *work.Control, method Method, terms int) (shift exact.Int, coefficients exact.Vector, err error) {
	defer work.Catch(&err)
	var start series.Series
	switch {
	case p.set != nil:
		start = p.formulaExpansion(c, method, max(terms, 1))
	case p.generated != nil:
		start = p.generatedExpansion(c, method, max(terms, 1))
	case isWide(p.system):
		start = p.wideExpansion(c, method, max(terms, 1))
	default:
		return p.only(c).Expansion(c, method, terms)
	}
	return start.Shift, start.Terms(c, terms), nil
}

// List returns the first n solutions, by degree and then lexicographically.
func (p *Problem) List(c *work.Control, n int) (solutions exact.Matrix, err error) {
	defer work.Catch(&err)
	if p.set != nil {
		return p.formulaList(c, n), nil
	}
	if p.generated != nil {
		return p.generatedList(c, n), nil
	}
	return p.only(c).List(c, n)
}

// Eliminate returns the symbolic cones.
func (p *Problem) Eliminate(c *work.Control, maxRows int64) (cones *Cones, err error) {
	defer work.Catch(&err)
	if p.set != nil {
		return newCones(c, p.formulaSources(c, maxRows), maxRows), nil
	}
	return p.only(c).Eliminate(c, maxRows)
}

// Rays returns the extreme rays of a convex problem.
func (p *Problem) Rays(c *work.Control) (rays exact.Matrix, err error) {
	defer work.Catch(&err)
	return p.Convex(c, "a list of extreme rays").Rays(c)
}
