// Package laurent computes with sparse Laurent polynomials in several variables over the rationals,
// and with their quotients by products of binomials 1 - m.
//
// All values are immutable and may share exponent vectors. Whatever can grow is a method of
// [Arithmetic], which unwinds with work.Abort when a result passes its limit.
package laurent

import (
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// maxCoefficientBits bounds a power of a coefficient, which one short exponent can make enormous.
const maxCoefficientBits = 1 << 22

// Term is Coefficient * x^Exponent.
type Term struct {
	Coefficient exact.Rat
	Exponent    exact.Vector
}

// Constant returns the term c in the given number of variables.
func Constant(c exact.Rat, variables int) Term { return Term{c, make(exact.Vector, variables)} }

// Monomial returns the term x^exponent.
func Monomial(exponent exact.Vector) Term { return Term{exact.One.Rat(), exponent} }

// One returns the polynomial 1 in the given number of variables.
func One(variables int) Polynomial { return Polynomial{Monomial(make(exact.Vector, variables))} }

// Neg returns -t.
func (t Term) Neg() Term { return Term{t.Coefficient.Neg(), t.Exponent} }

// Mul returns t * u.
func (t Term) Mul(u Term) Term {
	exponent := make(exact.Vector, len(t.Exponent))
	addExponents(exponent, t.Exponent, u.Exponent)
	return Term{t.Coefficient.Mul(u.Coefficient), exponent}
}

// Pow returns t^n, for t other than 0.
func (t Term) Pow(n exact.Int) Term {
	exponent := t.Exponent.Clone()
	exponent.Scale(n)
	return Term{power(t.Coefficient, n), exponent}
}

// Equal reports whether t equals u.
func (t Term) Equal(u Term) bool {
	return t.Coefficient.Equal(u.Coefficient) && t.Exponent.Equal(u.Exponent)
}

// Substitute returns t with variable i replaced by images[i], terms in the given number of variables.
func (t Term) Substitute(images []Term, variables int) Term {
	result := Constant(t.Coefficient, variables)
	for i, n := range t.Exponent {
		if !n.IsZero() {
			result.Coefficient = result.Coefficient.Mul(power(images[i].Coefficient, n))
			result.Exponent.AddMul(n, images[i].Exponent)
		}
	}
	return result
}

func addExponents(sum, a, b exact.Vector) {
	for i := range sum {
		sum[i] = a[i].Add(b[i])
	}
}

// isUnit reports whether c is 1 or -1.
func isUnit(c exact.Rat) bool { return c.IsInt() && c.Num().Abs().Is(1) }

// power returns c^n, for c other than 0.
func power(c exact.Rat, n exact.Int) exact.Rat {
	if isUnit(c) {
		if c.Sign() < 0 && n.Residue(2) == 0 {
			return c.Neg()
		}
		return c
	}
	bits := n.Abs().Mul(exact.New(int64(max(c.Num().BitLen(), c.Den().BitLen()))))
	if bits.Cmp(exact.New(maxCoefficientBits)) > 0 {
		work.Abort(work.TooLarge("a power of a coefficient has about %v bits, over the limit of %d", bits, maxCoefficientBits))
	}
	k, _ := n.Abs().Int64()
	num, den := c.Num().Pow(int(k)), c.Den().Pow(int(k))
	if n.Sign() < 0 {
		num, den = den, num
	}
	return exact.NewRat(num, den)
}

// Polynomial is a sum of non-zero terms whose exponents ascend lexicographically. Nil is 0.
type Polynomial []Term

// Collect returns the sum of terms, whose storage it reuses.
func Collect(terms []Term) Polynomial {
	slices.SortFunc(terms, func(s, t Term) int { return s.Exponent.Compare(t.Exponent) })
	sum := terms[:0]
	for _, t := range terms {
		if last := len(sum) - 1; last >= 0 && sum[last].Exponent.Equal(t.Exponent) {
			t.Coefficient = t.Coefficient.Add(sum[last].Coefficient)
			sum = sum[:last]
		}
		if t.Coefficient.Sign() != 0 {
			sum = append(sum, t)
		}
	}
	return sum
}

// Binomial returns 1 - m.
func Binomial(m Term) Polynomial { return Collect(append(One(len(m.Exponent)), m.Neg())) }

// Equal reports whether p equals q.
func (p Polynomial) Equal(q Polynomial) bool { return slices.EqualFunc(p, q, Term.Equal) }

// Arithmetic carries the limits of a computation.
type Arithmetic struct {
	*work.Control
	MaxTerms int64 // of any one polynomial
}

// Admit unwinds if the work was stopped, or if a polynomial of so many terms is past a limit.
func (a Arithmetic) Admit(terms exact.Int, variables int) {
	a.Check()
	if terms.Cmp(exact.New(a.MaxTerms)) > 0 {
		work.Abort(work.TooLarge("the fraction needs a polynomial of %v terms or more, over the limit of %d; raise --max-terms", terms, a.MaxTerms))
	}
	// Polynomials have no owner to release them, so each is only checked to fit a few times over.
	const copies, termBytes, exponentBytes, most = 3, 56, 16, 1 << 60
	bytes, _ := exact.Min(terms.Mul(exact.New(copies*(termBytes+exponentBytes*int64(variables)))), exact.New(most)).Int64()
	a.Hold(bytes, "the fraction")
	a.Release(bytes)
}

// Add returns p + q.
func (a Arithmetic) Add(p, q Polynomial) Polynomial {
	if len(q) == 0 {
		return p
	}
	return a.AddMul(p, One(len(q[0].Exponent))[0], q)
}

// AddMul returns p + t * q, for t other than 0. A shift keeps the order of terms, so this is a merge.
func (a Arithmetic) AddMul(p Polynomial, t Term, q Polynomial) Polynomial {
	sum := make(Polynomial, 0, len(p)+len(q))
	shifts := !t.Exponent.IsZero()
	var spare exact.Vector // of a term that merged with one of p, and so left its exponent unused
	for _, u := range q {
		u.Coefficient = u.Coefficient.Mul(t.Coefficient)
		if shifts {
			if spare == nil {
				spare = make(exact.Vector, len(t.Exponent))
			}
			addExponents(spare, u.Exponent, t.Exponent)
			u.Exponent = spare
		}
		order := 1
		for ; len(p) > 0; p = p[1:] {
			if order = p[0].Exponent.Compare(u.Exponent); order >= 0 {
				break
			}
			sum = append(sum, p[0])
		}
		if order == 0 {
			u, p = Term{u.Coefficient.Add(p[0].Coefficient), p[0].Exponent}, p[1:]
		} else {
			spare = nil
		}
		if u.Coefficient.Sign() != 0 {
			sum = append(sum, u)
		}
	}
	sum = append(sum, p...)
	a.Admit(exact.New(int64(len(sum))), len(t.Exponent))
	return sum
}

// Mul returns p * q.
func (a Arithmetic) Mul(p, q Polynomial) Polynomial {
	if len(p) > len(q) {
		p, q = q, p
	}
	switch len(p) {
	case 0:
		return nil
	case 1:
		return a.AddMul(nil, p[0], q)
	}
	half := len(p) / 2
	return a.Add(a.Mul(p[:half], q), a.Mul(p[half:], q))
}

// MulBinomial returns p * (1 - m)^n, for n >= 0.
func (a Arithmetic) MulBinomial(p Polynomial, m Term, n int) Polynomial {
	for range n {
		p = a.AddMul(p, m.Neg(), p)
	}
	return p
}
