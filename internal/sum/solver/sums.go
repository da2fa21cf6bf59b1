package solver

import (
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/series"
	"github.com/polyomega/polyomega/internal/work"
)

// Count returns the number of solutions.
func (p *Problem) Count(c *work.Control, method Method) (Count, error) {
	return p.whole.Count(c, method)
}

// Series returns the solutions by degree.
func (p *Problem) Series(c *work.Control, method Method) (series.Series, error) {
	return p.whole.Series(c, method)
}

// Expansion returns the shift and the first terms of Series.
func (p *Problem) Expansion(c *work.Control, method Method, terms int) (exact.Int, exact.Vector, error) {
	return p.whole.Expansion(c, method, terms)
}

// List returns the first n solutions, by degree and then lexicographically.
func (p *Problem) List(c *work.Control, n int) (exact.Matrix, error) { return p.whole.List(c, n) }

// Eliminate returns the symbolic cones.
func (p *Problem) Eliminate(c *work.Control, maxRows int64) (*Cones, error) {
	return p.whole.Eliminate(c, maxRows)
}

// Rays returns the extreme rays of a convex problem.
func (p *Problem) Rays(c *work.Control) (exact.Matrix, error) { return p.whole.Rays(c) }
