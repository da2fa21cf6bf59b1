package modp

import (
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
)

// Polynomial is q^Low (Terms[0] + Terms[1] q + ...). It is not changed once it is made.
type Polynomial struct {
	Low   exact.Int
	Terms []Residue
}

// Term returns the polynomial coefficient q^degree.
func Term(coefficient Residue, degree exact.Int) Polynomial {
	return Polynomial{degree, []Residue{coefficient}}.Trimmed()
}

// High returns the degree of the last term.
func (p Polynomial) High() exact.Int { return p.Low.Add(exact.New(int64(len(p.Terms) - 1))) }

// At returns the coefficient of q^degree.
func (p Polynomial) At(degree exact.Int) Residue {
	if i, ok := degree.Sub(p.Low).Int64(); ok && 0 <= i && i < int64(len(p.Terms)) {
		return p.Terms[i]
	}
	return 0
}

// Trimmed returns p without zeros at either end.
func (p Polynomial) Trimmed() Polynomial {
	first, end := 0, len(p.Terms)
	for end > 0 && p.Terms[end-1] == 0 {
		end--
	}
	if end == 0 {
		return Polynomial{}
	}
	for p.Terms[first] == 0 {
		first++
	}
	return Polynomial{p.Low.Add(exact.New(int64(first))), p.Terms[first:end]}
}

// AddMul adds factor times the terms to the first of sum, as far as that reaches.
func AddMul(sum []Residue, factor Residue, terms []Residue) {
	for i, term := range terms[:min(len(terms), len(sum))] {
		if factor != 1 {
			term = term.Mul(factor)
		}
		sum[i] = sum[i].Add(term)
	}
}

// Value returns p at q, which is not 0.
func (p Polynomial) Value(q Residue) (value Residue) {
	for _, term := range slices.Backward(p.Terms) {
		value = value.Mul(q).Add(term)
	}
	return value.Mul(q.Pow(p.Low))
}
