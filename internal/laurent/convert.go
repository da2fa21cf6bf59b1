package laurent

import (
	"github.com/polyomega/polyomega/internal/cone"
	"github.com/polyomega/polyomega/internal/exact"
	"github.com/polyomega/polyomega/internal/genfun"
)

// FromSeries returns s as a fraction in one variable.
func FromSeries(s genfun.Series) Fraction {
	var f Fraction
	for i, c := range s.Numerator {
		if !c.IsZero() {
			f.Numerator = append(f.Numerator, Term{c.Rat(), exact.Vector{s.Shift.Add(exact.New(int64(i)))}})
		}
	}
	for _, e := range s.Denominator {
		f.Denominator = f.Denominator.Times(Factor{Monomial(exact.Ints(e)), 1})
	}
	return f
}

// FromCone returns the generating function of c, without its sign. It lists the parallelepiped, so
// the caller bounds the index.
func FromCone(c *cone.Symbolic) Fraction {
	index, _ := c.Index.Int64()
	if index == 0 {
		return Fraction{}
	}
	d := len(c.Apex)
	points := make(exact.Vector, int(index)*d)
	c.Parallelepiped().FillWide(0, points, make(exact.Vector, index))
	terms := make([]Term, index)
	for i := range terms {
		terms[i] = Monomial(points[i*d : (i+1)*d])
	}
	f := Fraction{Numerator: Collect(terms)}
	for _, g := range c.Generators {
		f.Denominator = append(f.Denominator, Factor{Monomial(g), 1})
	}
	return f
}
