package verify

import (
	"math/rand/v2"

	"github.com/polyomega/polyomega/internal/format/cell"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/question/count"
	"github.com/polyomega/polyomega/internal/question/series"
	"github.com/polyomega/polyomega/internal/tools/verify/modp"
)

// valuation compares a count or series with the cones and monomials, at one value of q.
//
// It puts z^x = q^degree(x) exp(eps l(x)) in the generating function, with q random for a series and 1 for a count.
type valuation struct {
	what      string
	q         modp.Residue
	want, sum modp.Fraction
	direction form // l
}

// newValuation returns nil for a row with neither a series nor a finite count.
func newValuation(random *rand.Rand, row cell.Row) *valuation {
	s := series.Read(row)
	if s == nil {
		n, finite := count.Count.Get(row)
		if !finite {
			return nil
		}
		return &valuation{what: count.Question.Name, q: 1, want: modp.Fraction{Num: modp.Of(n), Den: 1}, sum: modp.Zero}
	}
	q := modp.Random(random, 1)[0]
	want, power := modp.Zero, q.Pow(exact.New(s.Shift))
	for _, coefficient := range s.Numerator {
		want.Num, power = want.Num.Add(modp.Of(coefficient).Mul(power)), power.Mul(q)
	}
	for _, e := range s.Denominator {
		want.Den = want.Den.Mul(modp.Residue(1).Sub(q.Pow(exact.New(e))))
	}
	return &valuation{what: series.Question.Name, q: q, want: want, sum: modp.Zero}
}

// aim draws l. Its entries are small enough for words; should it miss a generator, the sum is undefined.
func (v *valuation) aim(random *rand.Rand, variables int) {
	l := make(exact.Vector, variables)
	for i := range l {
		l[i] = exact.New(random.Int64N(1 << 30))
	}
	v.direction = newForm(l)
}

func (v *valuation) newMoments(m *model, c *cone) modp.Moments {
	order := 0
	for _, generator := range c.Generators {
		if v.q.Pow(m.Degree(generator)) == 1 {
			order++
		}
	}
	return make(modp.Moments, order+1)
}

func (v *valuation) addMonomial(sums modp.Moments, x *point, degree exact.Int) {
	mark := modp.Mark{Power: v.q.Pow(degree)}
	if len(sums) > 1 {
		mark.Height = modp.Of(v.direction.at(x))
	}
	sums.Add(mark)
}

// share returns what a cone with all its moments adds to the sum.
func (v *valuation) share(m *model, c *cone) modp.Fraction {
	generators := make([]modp.Mark, len(c.Generators))
	for i, g := range c.Generators {
		generators[i] = modp.Mark{Power: v.q.Pow(m.Degree(g)), Height: modp.Of(v.direction.coefficients.Dot(g))}
	}
	share := c.moments.Over(generators)
	share.Num = share.Num.Mul(modp.Of(exact.New(int64(c.Sign))))
	return share
}
