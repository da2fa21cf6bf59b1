package refined

// Along an edge on which no statistic changes, a cone's fraction has a pole. The poles cancel in the sum, so
// the last variable of the cone is set to exp(eps), and each cone gives its constant term in eps.

import (
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/laurent"
)

// limit returns the image of the constant term of a cone's fraction, times a sign.
func (p *Problem) limit(a laurent.Arithmetic, f laurent.Fraction, sign int) laurent.Fraction {
	k, scale := len(p.Statistics), exact.New(int64(sign)).Rat()
	image := func(t laurent.Term) laurent.Term {
		return p.image(laurent.Term{Coefficient: t.Coefficient, Exponent: t.Exponent[:k:k]})
	}
	poles := 0
	for _, factor := range f.Denominator {
		if isOne(image(factor.Ratio)) {
			poles, scale = poles+1, scale.Div(factor.Ratio.Exponent[k].Neg().Rat())
		}
	}
	a.Admit(exact.New(int64(len(f.Numerator))), (poles+1)*(k+4))
	terms := make([][]laurent.Term, poles+1) // for each power of eps
	for _, t := range f.Numerator {
		u := image(t)
		u.Coefficient = u.Coefficient.Mul(scale)
		for i := range terms {
			if i > 0 {
				u.Coefficient = u.Coefficient.Mul(exact.NewRat(t.Exponent[k], exact.New(int64(i))))
			}
			terms[i] = append(terms[i], u)
		}
	}
	series := make([]laurent.Fraction, poles+1)
	for i := range series {
		series[i].Numerator = laurent.Collect(terms[i])
	}
	for _, factor := range f.Denominator {
		divide(a, series, image(factor.Ratio), factor.Ratio.Exponent[k])
	}
	return series[poles]
}

// divide divides a power series in eps by 1 - m exp(slope eps), and for m = 1 multiplies it by -slope eps too.
func divide(a laurent.Arithmetic, series []laurent.Fraction, m laurent.Term, slope exact.Int) {
	for n := range series {
		// The divisor is 1 - m, or 1 for m = 1, less the sum of step eps^i over i > 0.
		step, offset := m, 0
		if isOne(m) {
			step, offset = m.Neg(), 1
		}
		for i := 1; i <= n && !slope.IsZero(); i++ {
			step.Coefficient = step.Coefficient.Mul(exact.NewRat(slope, exact.New(int64(i+offset))))
			earlier := series[n-i]
			earlier.Numerator = a.AddMul(nil, step, earlier.Numerator)
			series[n] = a.AddFractions(series[n], earlier)
		}
		if !isOne(m) {
			series[n].Denominator = series[n].Denominator.Times(laurent.Factor{Ratio: m, Power: 1})
		}
	}
}
