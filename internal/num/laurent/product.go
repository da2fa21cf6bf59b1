package laurent

import (
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/series"
	"github.com/polyomega/polyomega/internal/work"
)

// Product is Lead times factors (1 - z^e)^a, whose powers a have either sign. Each e is
// lexicographically positive, and they ascend, which makes the form unique. Lead may be 0.
type Product struct {
	Lead    Term
	Factors Factors
}

// ProductOfSeries is Arithmetic.Product for series.
func ProductOfSeries(c *work.Control, factors ...series.Series) (Product, bool) {
	if slices.ContainsFunc(factors, func(s series.Series) bool { return len(s.Numerator) == 0 }) {
		return Product{Lead: Constant(exact.Rat{}, 1)}, true
	}
	whole, all := Product{Lead: One(1)[0]}, Factors{}
	for _, s := range factors {
		above, below, ok := s.Product(c)
		if !ok {
			return Product{}, false
		}
		whole.Lead = whole.Lead.Mul(Term{s.Numerator[0].Rat(), exact.Vector{s.Shift}})
		all = append(all, binomials(Monomial(exact.Ints(1)), above, below)...)
	}
	return whole.Times(all...), true
}

// Series undoes ProductOfSeries.
func (p Product) Series(c *work.Control) series.Series {
	if p.Lead.Coefficient.Sign() == 0 {
		return series.Series{}
	}
	var above, below []int64
	for _, f := range p.Factors {
		side := &above
		if f.Power < 0 {
			side = &below
		}
		count := series.CheckLength(exact.New(int64(f.Power)).Abs())
		*side = append(*side, slices.Repeat([]int64{series.CheckExponent(f.Ratio.Exponent[0])}, count)...)
	}
	numerator, _ := series.Series{Numerator: exact.Vector{p.Lead.Coefficient.Num()}}.Cleared(c, above, nil)
	return series.Series{Shift: p.Lead.Exponent[0], Numerator: numerator, Denominator: below}.Canonical(c)
}

// binomials returns the 1 - t^e over above, divided by those over below.
func binomials(t Term, above, below []int64) (factors Factors) {
	for side, exponents := range [][]int64{above, below} {
		for _, e := range exponents {
			factors = append(factors, Factor{t.Pow(exact.New(e)), 1 - 2*side})
		}
	}
	return factors
}

// Times returns p times more factors (1 - z^e)^a, with e other than 0.
func (p Product) Times(more ...Factor) Product {
	all := slices.Clone(p.Factors)
	for _, f := range more {
		if f.Ratio.Exponent.LeadingSign() < 0 {
			p.Lead = p.Lead.Mul(f.Ratio.Neg().Pow(exact.New(int64(f.Power))))
			f.Ratio = f.Ratio.Pow(exact.New(-1))
		}
		all = append(all, f)
	}
	slices.SortFunc(all, func(x, y Factor) int { return x.Ratio.Exponent.Compare(y.Ratio.Exponent) })
	p.Factors = nil
	for _, f := range all {
		if last := len(p.Factors) - 1; last >= 0 && p.Factors[last].Ratio.Equal(f.Ratio) {
			f.Power += p.Factors[last].Power
			p.Factors = p.Factors[:last]
		}
		if f.Power != 0 {
			p.Factors = append(p.Factors, f)
		}
	}
	return p
}

// Inverse returns the factors with their powers negated.
func (fs Factors) Inverse() Factors {
	inverse := slices.Clone(fs)
	for i := range inverse {
		inverse[i].Power = -inverse[i].Power
	}
	return inverse
}

// Product returns the product of fractions, which have integer coefficients and factors 1 - z^e in so many
// variables, or false if it is no Product. Factorisation is unique, so it is one just if each of them is.
func (a Arithmetic) Product(variables int, fractions ...Fraction) (Product, bool) {
	if slices.ContainsFunc(fractions, func(f Fraction) bool { return len(f.Numerator) == 0 }) {
		return Product{Lead: Constant(exact.Rat{}, variables)}, true
	}
	whole, all := Product{Lead: One(variables)[0]}, Factors{}
	for _, f := range fractions {
		p, ok := a.factorize(f.Numerator)
		if !ok {
			return Product{}, false
		}
		whole.Lead, all = whole.Lead.Mul(p.Lead), append(append(all, p.Factors...), f.Denominator.Inverse()...)
	}
	return whole.Times(all...), true
}

// factorize is Product for one polynomial other than 0.
//
// If it is a product, its Newton polytope is a zonotope with an edge for each direction of
// the factors, and the terms on an edge from its first term are that term times the factors of that
// direction. So they are decided as a series, and divided out.
func (a Arithmetic) factorize(rest Polynomial) (Product, bool) {
	p := Product{Lead: rest[0]}
	for len(rest) > 1 {
		if !rest.symmetric() {
			return Product{}, false
		}
		t, edge := a.firstEdge(rest)
		above, below, ok := edge.Product(a.Control)
		if ok {
			rest, ok = a.move(rest, t, below, above)
		}
		if !ok {
			return Product{}, false
		}
		p = p.Times(binomials(t, above, below)...)
	}
	return p, true
}

// symmetric reports whether p has a centre of symmetry, signs aside, as every product has.
func (p Polynomial) symmetric() bool {
	centre := p[0].Mul(p[len(p)-1]).Exponent
	for i, t := range p {
		u := p[len(p)-1-i]
		if !t.Coefficient.Num().Abs().Equal(u.Coefficient.Num().Abs()) || !t.Mul(u).Exponent.Equal(centre) {
			return false
		}
	}
	return true
}

// firstEdge returns the terms of p on an edge of its Newton polytope that starts at its first term, as
// a polynomial in the monomial t. Of the steps from there it takes the lexicographically least, once
// each is scaled to start with 1: that is no positive combination of others.
func (a Arithmetic) firstEdge(p Polynomial) (t Term, edge series.Series) {
	var on []Term
	var positions exact.Vector
	for _, u := range p[1:] {
		a.Check()
		step := u.Exponent.Clone()
		step.Sub(p[0].Exponent)
		direction, position := root(Monomial(step))
		if on == nil || compareSlopes(step, t.Exponent) < 0 {
			t, on, positions = direction, []Term{p[0]}, exact.Ints(0)
		}
		if direction.Equal(t) {
			on, positions = append(on, u), append(positions, position)
		}
	}
	scale := positions.Content(exact.Int{})
	positions.Divide(scale)
	length := series.CheckLength(positions[len(on)-1].Add(exact.One))
	a.Afford(16*int64(length), "the product")
	edge.Numerator = make(exact.Vector, length)
	for i, u := range on {
		edge.Numerator[positions[i].Int()] = u.Coefficient.Num()
	}
	return t.Pow(scale), edge
}

// compareSlopes orders lexicographically positive vectors as if their first entry other than 0 were 1.
func compareSlopes(u, v exact.Vector) int {
	first := 0
	for u[first].IsZero() && v[first].IsZero() {
		first++
	}
	if order := u[first].Sign() - v[first].Sign(); order != 0 {
		return order
	}
	for i := first + 1; i < len(u); i++ {
		if order := exact.CmpProducts(u[i], v[first], v[i], u[first]); order != 0 {
			return order
		}
	}
	return 0
}
