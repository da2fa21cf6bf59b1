package laurent

import (
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/series"
)

// FromSeries returns s as a fraction in one variable.
func FromSeries(s series.Series) Fraction {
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
