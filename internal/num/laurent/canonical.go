package laurent

import (
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/series"
)

// direction is the factors 1 - t^g of a denominator whose monomial t is no power of another.
type direction struct {
	t         Term
	multiples exact.Vector // the g, ascending and with repeats
}

// directions sorts factors 1 - z^e, no two of whose e point opposite ways.
func directions(factors Factors) []direction {
	var all []direction
	for _, factor := range factors {
		t, g := root(factor.Ratio)
		i := slices.IndexFunc(all, func(d direction) bool { return d.t.Equal(t) })
		if i < 0 {
			i, all = len(all), append(all, direction{t: t})
		}
		all[i].multiples = append(all[i].multiples, slices.Repeat(exact.Vector{g}, factor.Power)...)
	}
	for _, d := range all {
		slices.SortFunc(d.multiples, exact.Int.Cmp)
	}
	return all
}

// Canonical returns the one form of f: that of a series in each direction of its denominator, with
// the factors in lexicographic order. They must be 1 - z^e with no two e pointing opposite ways.
func (a Arithmetic) Canonical(f Fraction) Fraction {
	if len(f.Numerator) == 0 {
		return Fraction{}
	}
	var denominator Factors
	for _, d := range directions(f.Denominator) {
		a.reserve(len(f.Numerator), len(d.t.Exponent))
		if x, scale, ok := along(f.Numerator, d.t, d.multiples.Content(exact.Int{})); ok {
			exponents := make([]int64, len(d.multiples))
			for i, g := range d.multiples {
				exponents[i] = series.CheckExponent(g.Quo(scale))
			}
			exponents = x.Lowest(a.Control, exponents, func(gained, lost []int64) bool {
				moved, divides := a.move(f.Numerator, x.t, gained, lost)
				if divides {
					f.Numerator = moved
				}
				return divides
			})
			d = direction{x.t, exact.Ints(exponents...)}
		}
		for _, g := range d.multiples {
			denominator = denominator.Times(Factor{d.t.Pow(g), 1})
		}
	}
	slices.SortFunc(denominator, func(x, y Factor) int { return x.Ratio.Exponent.Compare(y.Ratio.Exponent) })
	return Fraction{f.Numerator, denominator}
}

// CanonicalProduct returns the one form of the product of fractions that have that form, at least one.
func (a Arithmetic) CanonicalProduct(fractions []Fraction) Fraction {
	if len(fractions) == 1 {
		return fractions[0]
	}
	var product Fraction
	for _, f := range fractions {
		product.Denominator = product.Denominator.Times(f.Denominator...)
	}
	for i, f := range fractions {
		// Each numerator cancels while it is still short.
		f = a.Canonical(Fraction{f.Numerator, product.Denominator})
		if i > 0 {
			f.Numerator = a.Mul(product.Numerator, f.Numerator)
		}
		product = f
	}
	return a.Canonical(product)
}
