// Package normalform writes the generating function of a system as one fraction, whose denominator
// has a factor 1 - z^r for each extreme ray r of the solution set.
//
// That fraction is in lowest terms. Without the factor of r, the solutions would stay within a
// bounded distance of the cone of the other rays, and x + n r does not. Nor can a part of the factor
// cancel when r is a multiple of a shorter vector: the characters of Z^d modulo the system's lattice
// permute those parts transitively, and only scale the numerator.
package normalform

import (
	"slices"
	"strconv"

	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/laurent"
	"github.com/polyomega/polyomega/internal/sum/solver"
	"github.com/polyomega/polyomega/internal/work"
)

// Of returns the sum of z^x over the solutions x of s. It is invalid if they hold a line, and too
// large if a numerator passes, or is expected to pass, the limit on terms.
func Of(a laurent.Arithmetic, s *system.System) (f laurent.Fraction, err error) {
	defer work.Catch(&err)
	p := newPeeling(a, s)
	if p == nil {
		return laurent.Fraction{}, nil
	}
	if terms := p.expectedTerms(); terms.Cmp(exact.New(a.MaxTerms)) > 0 {
		return f, work.TooLarge("the normal form has %d factors in its denominator, and an estimated %s terms in its numerator, over the limit of %d; raise --max-terms",
			len(p.rays), roughly(terms), a.MaxTerms)
	}
	return p.total(), nil
}

// Image returns the generating function of s with z_i replaced by images[i], terms in the given
// number of variables. No ray may map to 1. The result is often far smaller than [Of], which is
// never formed, but it need not be in lowest terms.
func Image(a laurent.Arithmetic, s *system.System, images []laurent.Term, variables int) (f laurent.Fraction, err error) {
	defer work.Catch(&err)
	p := newPeeling(a, s)
	if p == nil {
		return laurent.Fraction{}, nil
	}
	p.image = func(f laurent.Fraction) laurent.Fraction { return f.Substitute(images, variables) }
	p.simplify, p.merges = a.Cancel, true
	return p.total(), nil
}

// expectedTerms guesses the size of the numerator from the rays alone. Independent rays need a term
// for each coset of their lattice. Each ray beyond the dimension about doubles the numerator, until
// it fills the box that the sums of rays lie in.
func (p *peeling) expectedTerms() exact.Int {
	dimension := p.dimension(p.allRays())
	if dimension == len(p.rays) && dimension > 0 {
		if whole := p.wholeCone(homogeneous(p.system), p.allRays()); whole != nil {
			return whole.Index
		}
	}
	widths := slices.Repeat(exact.Ints(1), p.system.Variables)
	for _, r := range p.rays {
		for i, x := range r {
			widths[i] = widths[i].Add(x.Abs())
		}
	}
	slices.SortFunc(widths, exact.Int.Cmp)
	box := exact.One
	for _, width := range widths[len(widths)-dimension:] {
		box = box.Mul(width)
	}
	return exact.Min(box, exact.New(2).Pow(len(p.rays)-dimension))
}

// homogeneous returns s with every right-hand side 0, whose solutions fill the cone of its rays.
func homogeneous(s *system.System) *system.System {
	h := system.System{Variables: s.Variables, Free: s.Free}
	for _, row := range s.Inequalities {
		h.Inequalities = append(h.Inequalities, system.Row{A: row.A})
	}
	for _, row := range s.Equations {
		h.Equations = append(h.Equations, system.Row{A: row.A})
	}
	for _, c := range s.Congruences {
		h.Congruences = append(h.Congruences, system.Congruence{Row: system.Row{A: c.A}, Modulus: c.Modulus})
	}
	return &h
}

// roughly writes a long number as a power of ten.
func roughly(n exact.Int) string {
	if digits := len(n.String()); digits > 18 {
		return "10^" + strconv.Itoa(digits-1)
	}
	return n.String()
}

func isEmpty(c *work.Control, problem *solver.Problem) bool {
	count := work.Must(problem.Count(c, solver.Auto))
	return count.Finite && count.Value.IsZero()
}
