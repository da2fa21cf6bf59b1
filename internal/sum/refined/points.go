package refined

import (
	"math"

	"github.com/polyomega/polyomega/internal/geometry/search"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/laurent"
	"github.com/polyomega/polyomega/internal/sum/race"
	"github.com/polyomega/polyomega/internal/work"
)

// pointByPoint suits a polytope with few points, or with nearly as many monomials as points.
func pointByPoint(a laurent.Arithmetic, p *Problem) laurent.Fraction {
	r, d := p.Region, float64(p.Region.Dim)
	if a.Spend(50 * d * d * (d + float64(r.Cuts()))); !r.Bounded(a.Control) {
		race.Decline("there are infinitely many points")
	}
	var sum Sum
	var terms []laurent.Term
	flush := func() {
		a.Spend(12 * laurent.TermCost(len(p.Statistics)) * float64(len(terms)))
		// No term cancels, so what is too long now stays so.
		if err := work.Try(func() { sum.Add(a, laurent.Fraction{Numerator: laurent.Collect(terms)}) }); err != nil {
			abandon(err)
		}
		terms = nil
	}
	step, constants := values(p.Statistics, exact.Identity(r.Dim)[r.Dim-1]), p.constants()
	walk := search.Search{Control: a.Control, Budget: math.Inf(1)}
	walk.Visit = func(first exact.Vector, count exact.Int) bool {
		a.Spend(500 + 20*d*float64(len(step)+r.Cuts()))
		t := laurent.Monomial(values(p.Statistics, first))
		t.Exponent.Add(constants)
		if step.IsZero() {
			t.Coefficient, count = count.Rat(), exact.One
		}
		for ; count.Sign() > 0; count, t = count.Sub(exact.One), t.Mul(laurent.Monomial(step)) {
			if terms = append(terms, t); len(terms) == 1<<12 {
				flush()
			}
		}
		return true
	}
	walk.Run(r)
	flush()
	return sum.Total(a)
}
