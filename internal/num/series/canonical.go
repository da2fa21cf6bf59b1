package series

import (
	"slices"

	"github.com/polyomega/polyomega/internal/num/cyclotomic"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/modular"
	"github.com/polyomega/polyomega/internal/work"
)

// Canonical returns the one form of s: in lowest terms, with the cyclotomic factors that are left
// completed to factors 1 - q^e, the largest e first. It uses up s.
func (s Series) Canonical(c *work.Control) Series {
	first := slices.IndexFunc(s.Numerator, func(x exact.Int) bool { return !x.IsZero() })
	if first < 0 {
		return Series{}
	}
	s.Shift, s.Numerator = s.Shift.Add(exact.New(int64(first))), s.Numerator[first:]
	for s.Numerator[len(s.Numerator)-1].IsZero() {
		s.Numerator = s.Numerator[:len(s.Numerator)-1]
	}
	slices.Sort(s.Denominator)
	if len(s.Numerator) == 1 || len(s.Denominator) == 0 {
		return s
	}
	numerator := cyclotomic.Numerator{Degree: int64(len(s.Numerator) - 1), Residues: s.residues}
	s.Denominator = numerator.Lowest(c, s.Denominator, func(gained, lost []int64) bool {
		moved, divides := move(c, s.Numerator, gained, lost)
		if divides {
			s.Numerator = moved
		}
		return divides
	})
	return s
}

func (s Series) residues(f modular.Field) []uint64 {
	residues := make([]uint64, len(s.Numerator))
	for i, x := range s.Numerator {
		residues[i] = f.Residue(x)
	}
	return residues
}

// Denominator returns exponents e such that the product of the 1 - q^e holds the cyclotomic factor
// Phi_k once for each of the given degrees that k divides, but no more than most times.
func Denominator(c *work.Control, degrees []int64, most int) []int64 {
	if len(degrees) == 0 {
		return nil
	}
	CheckLength(exact.New(slices.Max(degrees)))
	factors := cyclotomic.Factor(c, degrees, MaxTerms)
	for i := range factors {
		factors[i].Count = min(factors[i].Count, most)
	}
	return factors.Cover(c, nil)
}

// Cleared returns s times the 1 - q^e of above and over those of below, from q^Shift on, or false if
// that is no polynomial. s is not 0.
func (s Series) Cleared(c *work.Control, above, below []int64) (exact.Vector, bool) {
	gained, lost := cyclotomic.Difference(slices.Sorted(slices.Values(above)), slices.Sorted(slices.Values(slices.Concat(below, s.Denominator))))
	length := exact.New(int64(len(s.Numerator)))
	for _, e := range gained {
		length = length.Add(exact.New(e))
	}
	c.Afford(exact.MatrixBytes(2, CheckLength(length)), "the series")
	c.Spend(4 * length.Float(0) * float64(1+len(gained)+len(lost)))
	return move(c, s.Numerator, gained, lost)
}

// move returns numerator times the 1 - q^e of gained and over those of lost, and whether that is a
// polynomial.
func move(c *work.Control, numerator exact.Vector, gained, lost []int64) (exact.Vector, bool) {
	length := int64(len(numerator))
	for _, e := range gained {
		length += e
	}
	poly := make(exact.Vector, length)
	copy(poly, numerator)
	for _, e := range gained {
		c.Check()
		multiplyBinomial(poly, e)
	}
	for _, e := range slices.Backward(lost) {
		c.Check()
		divideBinomial(poly, e)
		kept := int64(len(poly)) - e
		if kept < 1 || !poly[kept:].IsZero() {
			return nil, false
		}
		poly = poly[:kept]
	}
	return poly, true
}
