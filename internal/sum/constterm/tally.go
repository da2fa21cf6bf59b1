package constterm

import (
	"errors"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/modular"
	"github.com/polyomega/polyomega/internal/sum/todd"
	"github.com/polyomega/polyomega/internal/work"
)

// span names the terms that a cone with a parameter t adds to: term first + t, for t in [0, length).
// The apex moves by a lattice vector when t grows by period, so for t = r + period k the cone's
// constant term is a polynomial in k. A count is the span {0, 1, 1}.
type span struct{ first, length, period int64 } // period <= length

// tally adds up the polynomials of all cones with one span. Each prime's sums stand over a common
// denominator, so that no cone needs an inversion.
type tally struct {
	span
	terms  int // of each polynomial
	prices prices
	limit  int64 // prices.characterLimit

	dens []uint64
	sums [][]uint64 // for each prime, the polynomials one after the other
}

func newTally(s span, dim int, primes modular.Basis) *tally {
	t := &tally{span: s, terms: 1, dens: make([]uint64, len(primes))}
	if s.length > s.period {
		t.terms = dim + 1
	}
	t.prices = prices{float64(dim), float64(len(primes)), float64(s.period)}
	t.limit = t.prices.characterLimit()
	t.sums = primes.Table(int(s.period) * t.terms)
	for k, p := range primes {
		t.dens[k] = p.One
	}
	return t
}

// slope returns by how much the last form of a piece grows with k, or 0 where k stays 0.
func (t *tally) slope(p *piece) exact.Int {
	if t.terms == 1 {
		return exact.Int{}
	}
	return p.Slope(p.Last(1)[0], exact.New(t.period))
}

// ErrDegenerate makes UntilGeneric start again.
var ErrDegenerate = errors.New("a denominator is 0 modulo a prime")

// entry adds one cone to one prime's sums of a tally.
type entry struct {
	todd             *todd.Expansion
	sums             []uint64
	factors, shifted []uint64
}

// open begins to add a cone whose generating function is, for each residue r,
// series(eps) e^((shift + slope k) eps) / (sign den eps^dim).
func (e *entry) open(t *tally, prime, sign int, den, slope uint64) {
	f := e.todd.Field
	if den == 0 {
		work.Abort(ErrDegenerate)
	}
	if sign < 0 {
		den = f.Neg(den)
	}
	e.sums, e.factors = t.sums[prime], e.factors[:t.terms]
	for i, sum := range e.sums {
		e.sums[i] = f.Mul(sum, den)
	}
	e.todd.Exponential(e.factors, slope)
	for j, factor := range e.factors {
		e.factors[j] = f.Mul(factor, t.dens[prime])
	}
	t.dens[prime] = f.Mul(t.dens[prime], den)
}

func (e *entry) add(residue int64, series []uint64, shift uint64) {
	f := e.todd.Field
	e.todd.Exponential(e.shifted, shift)
	sums := e.sums[int(residue)*len(e.factors):]
	for j, factor := range e.factors {
		sums[j] = f.Add(sums[j], f.Mul(factor, f.Convolve(series[:len(series)-j], e.shifted)))
	}
}

// flush adds the tally's values to the terms, which are plain residues.
func (t *tally) flush(c *work.Control, primes modular.Basis, terms [][]uint64) {
	for i, p := range primes {
		f := p.Field
		scale := f.Plain(f.Inverse(t.dens[i]))
		k := uint64(0)
		for start := int64(0); start < t.length; start += t.period {
			c.Check()
			for r := range min(t.period, t.length-start) {
				polynomial := t.sums[i][int(r)*t.terms:][:t.terms]
				var value uint64
				for j := t.terms - 1; j >= 0; j-- {
					value = f.Add(f.Mul(value, k), polynomial[j])
				}
				term := &terms[i][t.first+start+r]
				*term = f.Add(*term, f.Mul(value, scale))
			}
			k = f.Add(k, f.One)
		}
	}
}
