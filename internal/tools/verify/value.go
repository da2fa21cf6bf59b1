package verify

import (
	"math/rand/v2"

	"github.com/polyomega/polyomega/internal/format/cell"
	"github.com/polyomega/polyomega/internal/question/count"
	"github.com/polyomega/polyomega/internal/question/series"
	"github.com/polyomega/polyomega/internal/tools/verify/modp"

	"github.com/polyomega/polyomega/internal/num/exact"
)

// valuation compares a count or series with the cones and monomials, at one value of q.
//
// Put z^x = q^degree(x) exp(eps l(x)) in the generating function, with q random for a series and 1
// for a count. The answer is the limit at eps = 0. A generator with q^degree = 1 gives its cone a
// pole there, so with z such generators the cone adds the coefficient of eps^z in its numerator
// over eps^-z times its denominator. The numerator takes z + 1 moments of the monomials.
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

// moments holds the sums of q^degree(x) l(x)^j over some monomials x, from j = 0 on.
type moments []modp.Residue

func (v *valuation) newMoments(m *model, c *cone) moments {
	order := 0
	for _, generator := range c.Generators {
		if v.q.Pow(m.Degree(generator)) == 1 {
			order++
		}
	}
	return make(moments, order+1)
}

func (v *valuation) addMonomial(sums moments, x *point, degree exact.Int) {
	power := v.q.Pow(degree)
	sums[0] = sums[0].Add(power)
	if len(sums) > 1 {
		height := modp.Of(v.direction.at(x))
		for j := 1; j < len(sums); j++ {
			power = power.Mul(height)
			sums[j] = sums[j].Add(power)
		}
	}
}

// share returns what a cone with all its moments adds to the sum.
func (v *valuation) share(m *model, c *cone) modp.Fraction {
	n := len(c.moments)
	reciprocals := reciprocalFactorials(n + 1)
	denominator, factor := make([]modp.Residue, n), make([]modp.Residue, n+1)
	denominator[0] = 1
	for _, generator := range c.Generators {
		// The factor is 1 - q^degree exp(eps l(generator)), divided by eps if that divides it.
		power, slope := modp.Residue(0).Sub(v.q.Pow(m.Degree(generator))), modp.Of(v.direction.coefficients.Dot(generator))
		for j := range factor {
			factor[j], power = power.Mul(reciprocals[j]), power.Mul(slope)
		}
		terms := factor
		if factor[0] = factor[0].Add(1); factor[0] == 0 {
			terms = factor[1:]
		}
		for j := n - 1; j >= 0; j-- {
			denominator[j] = convolve(denominator[:j+1], terms)
		}
	}
	if denominator[0] == 0 {
		return modp.Fraction{}
	}
	inverse, quotient := denominator[0].Inverse(), make([]modp.Residue, n)
	for j := range quotient {
		quotient[j] = c.moments[j].Mul(reciprocals[j]).Sub(convolve(quotient[:j], denominator[1:])).Mul(inverse)
	}
	return modp.Fraction{Num: quotient[n-1].Mul(modp.Of(exact.New(int64(c.Sign)))), Den: 1}
}

// convolve returns coefficient len(a) - 1 of the product of two power series.
func convolve(a, b []modp.Residue) (sum modp.Residue) {
	for i, x := range a {
		sum = sum.Add(x.Mul(b[len(a)-1-i]))
	}
	return sum
}

// reciprocalFactorials returns 1/0!, ..., 1/(n-1)!.
func reciprocalFactorials(n int) []modp.Residue {
	factorial, values := modp.Residue(1), make([]modp.Residue, n)
	for j := 2; j < n; j++ {
		factorial = factorial.Mul(modp.Residue(j))
	}
	values[n-1] = factorial.Inverse()
	for j := n - 1; j > 0; j-- {
		values[j-1] = values[j].Mul(modp.Residue(j))
	}
	return values
}
