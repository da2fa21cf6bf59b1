package laurent

import (
	"cmp"
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
)

// bead is the term coefficient * x^(base + position * step) of a strand.
type bead struct {
	base        exact.Vector
	position    exact.Int
	coefficient exact.Rat
}

// strands sorts the terms of p into the classes of their exponents modulo step, each by ascending
// position. A polynomial in x^step divides p exactly when it divides every strand.
func strands(p Polynomial, step exact.Vector) [][]bead {
	pivot := slices.IndexFunc(step, func(e exact.Int) bool { return !e.IsZero() })
	beads := make([]bead, len(p))
	for i, t := range p {
		b := bead{t.Exponent.Clone(), t.Exponent[pivot].FloorDiv(step[pivot]), t.Coefficient}
		b.base.AddMul(b.position.Neg(), step)
		beads[i] = b
	}
	slices.SortFunc(beads, func(x, y bead) int { return cmp.Or(x.base.Compare(y.base), x.position.Cmp(y.position)) })
	var all [][]bead
	for len(beads) > 0 {
		n := 1
		for n < len(beads) && beads[n].base.Equal(beads[0].base) {
			n++
		}
		all, beads = append(all, beads[:n]), beads[n:]
	}
	return all
}

// run is the polynomial first * (1 + m + ... + m^(length-1)).
type run struct {
	first  bead
	length exact.Int
}

// quotientRuns returns p / (1 - m) as runs, which are no more than the terms of p however long
// the quotient is, or false if there is a remainder. m is not a constant.
func quotientRuns(p Polynomial, m Term) ([]run, bool) {
	var runs []run
	for _, strand := range strands(p, m.Exponent) {
		var carry exact.Rat
		longest := longestRun(strand)
		for i, b := range strand {
			b.coefficient = b.coefficient.Add(carry)
			if carry = b.coefficient; carry.Sign() == 0 {
				continue
			}
			if i+1 == len(strand) {
				return nil, false
			}
			length := strand[i+1].position.Sub(b.position)
			if !isUnit(m.Coefficient) && length.Cmp(longest) > 0 {
				return nil, false
			}
			runs = append(runs, run{b, length})
			carry = carry.Mul(power(m.Coefficient, length))
		}
	}
	return runs, true
}

// longestRun bounds the runs in a quotient of strand by 1 - c t, for c other than 1 and -1. With
// denominators cleared, the quotient has integer coefficients no larger than the sum of the
// strand's, and a run of length n has a multiple of an (n-1)-th power above 1 at one end.
func longestRun(strand []bead) exact.Int {
	bits := 1
	for _, b := range strand {
		bits += b.coefficient.Num().BitLen() + b.coefficient.Den().BitLen() + 1
	}
	return exact.New(int64(bits))
}

// divideBinomial returns p / (1 - m), or p and false if there is a remainder. m is not a constant.
func (a Arithmetic) divideBinomial(p Polynomial, m Term) (Polynomial, bool) {
	runs, divides := quotientRuns(p, m)
	if !divides {
		return p, false
	}
	var size exact.Int
	for _, r := range runs {
		size = size.Add(r.length)
	}
	a.Admit(size, len(m.Exponent))
	var terms []Term
	for _, r := range runs {
		t := Term{r.first.coefficient, r.first.base.Clone()}
		t.Exponent.AddMul(r.first.position, m.Exponent)
		for n, _ := r.length.Int64(); n > 0; n-- {
			a.Check()
			terms = append(terms, t)
			t = t.Mul(m)
		}
	}
	return Collect(terms), true
}
