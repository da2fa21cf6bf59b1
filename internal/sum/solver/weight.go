package solver

import (
	"iter"

	"github.com/polyomega/polyomega/internal/geometry/lift"
	"github.com/polyomega/polyomega/internal/geometry/weight"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// Weighted yields parts without a weight. The multiplicities of their points above a solution of p add
// up to its weight. The further variables take finitely many values there, and have no share in any function.
func (p *Part) Weighted(c *work.Control) iter.Seq[*Part] {
	return func(yield func(*Part) bool) {
		r := p.presolved.Region
		if r == nil || p.system.Summand == nil {
			yield(&Part{exact.One, p.presolved, p.system})
			return
		}
		span := func(i int) lift.Interval {
			if p.presolved.Line != nil {
				return lift.Interval{}
			}
			return r.Ranges(c, p.variables()[i])[0]
		}
		for s, multiplicity := range weight.Systems(c, p.system, span) {
			d := float64(s.Variables + 4)
			if c.Spend(20 * d * d * d); !yield(newPart(c, s, multiplicity)) {
				return
			}
		}
	}
}

// Weighted is Parts for the questions in which each solution counts with its weight. See Part.Weighted.
func (p *Problem) Weighted(c *work.Control) iter.Seq[*Part] {
	return func(yield func(*Part) bool) {
		for part := range p.Parts(c) {
			for term := range part.Weighted(c) {
				if term.Multiplicity = term.Multiplicity.Mul(part.Multiplicity); !yield(term) {
					return
				}
			}
		}
	}
}

// weightedCount returns the sum of the weight over a bounded region.
func (p *Part) weightedCount(c *work.Control, method Method) exact.Int {
	return addCounts(c, p.Weighted(c), method).Value
}
