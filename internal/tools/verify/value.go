package verify

import (
	"math/rand/v2"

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
	q         residue
	want, sum fraction
	direction form // l
}

// newValuation returns nil for a row with neither a series nor a finite count.
func newValuation(random *rand.Rand, row *systemRow) *valuation {
	if row.Series == nil {
		if !row.Count.Valid {
			return nil
		}
		return &valuation{what: "count", q: 1, want: fraction{reduce(row.Count.Value), 1}, sum: zeroFraction}
	}
	q := randomResidues(random, 1)[0]
	want, power := zeroFraction, q.pow(exact.New(row.Series.Shift))
	for _, coefficient := range row.Series.Numerator {
		want.num, power = want.num.add(reduce(coefficient).mul(power)), power.mul(q)
	}
	for _, e := range row.Series.Denominator {
		want.den = want.den.mul(residue(1).sub(q.pow(exact.New(e))))
	}
	return &valuation{what: "series", q: q, want: want, sum: zeroFraction}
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
type moments []residue

func (v *valuation) newMoments(m *model, c *cone) moments {
	order := 0
	for _, generator := range c.Generators {
		if v.q.pow(m.Degree(generator)) == 1 {
			order++
		}
	}
	return make(moments, order+1)
}

func (v *valuation) addMonomial(sums moments, x *point, degree exact.Int) {
	power := v.q.pow(degree)
	sums[0] = sums[0].add(power)
	if len(sums) > 1 {
		height := reduce(v.direction.at(x))
		for j := 1; j < len(sums); j++ {
			power = power.mul(height)
			sums[j] = sums[j].add(power)
		}
	}
}

// share returns what a cone with all its moments adds to the sum.
func (v *valuation) share(m *model, c *cone) fraction {
	n := len(c.moments)
	reciprocals := reciprocalFactorials(n + 1)
	denominator, factor := make([]residue, n), make([]residue, n+1)
	denominator[0] = 1
	for _, generator := range c.Generators {
		// The factor is 1 - q^degree exp(eps l(generator)), divided by eps if that divides it.
		power, slope := residue(0).sub(v.q.pow(m.Degree(generator))), reduce(v.direction.coefficients.Dot(generator))
		for j := range factor {
			factor[j], power = power.mul(reciprocals[j]), power.mul(slope)
		}
		terms := factor
		if factor[0] = factor[0].add(1); factor[0] == 0 {
			terms = factor[1:]
		}
		for j := n - 1; j >= 0; j-- {
			denominator[j] = convolve(denominator[:j+1], terms)
		}
	}
	if denominator[0] == 0 {
		return fraction{}
	}
	inverse, quotient := denominator[0].inverse(), make([]residue, n)
	for j := range quotient {
		quotient[j] = c.moments[j].mul(reciprocals[j]).sub(convolve(quotient[:j], denominator[1:])).mul(inverse)
	}
	return fraction{quotient[n-1].mul(reduce(exact.New(int64(c.Sign)))), 1}
}

// convolve returns coefficient len(a) - 1 of the product of two power series.
func convolve(a, b []residue) (sum residue) {
	for i, x := range a {
		sum = sum.add(x.mul(b[len(a)-1-i]))
	}
	return sum
}

// reciprocalFactorials returns 1/0!, ..., 1/(n-1)!.
func reciprocalFactorials(n int) []residue {
	factorial, values := residue(1), make([]residue, n)
	for j := 2; j < n; j++ {
		factorial = factorial.mul(residue(j))
	}
	values[n-1] = factorial.inverse()
	for j := n - 1; j > 0; j-- {
		values[j-1] = values[j].mul(residue(j))
	}
	return values
}
