// Package lattice holds the algorithms on integer lattices: echelon and Hermite bases, the Smith
// normal form, and LLL reduction. Lattice vectors are rows, except in [Isolate].
package lattice

import (
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// Isolate changes the variables from..to-1 of all forms unimodularly, until among them form has a
// coefficient only at from, and that one positive. form must be one of forms. It reports false, and
// changes nothing, if all those coefficients are 0.
//
// It is Euclid's algorithm on all the coefficients at once, which keeps the new variables far
// shorter than a chain of pairwise extended gcds would.
func Isolate(c *work.Control, forms exact.Matrix, form exact.Vector, from, to int) bool {
	quotients := make(exact.Vector, to-from)
	for {
		c.Check()
		least, others := -1, false
		for j := from; j < to; j++ {
			if form[j].IsZero() {
				continue
			}
			others = least >= 0
			if least < 0 || form[j].Abs().Cmp(form[least].Abs()) <= 0 {
				least = j
			}
		}
		if least < 0 {
			return false
		}
		if !others {
			moveColumn(forms, least, from, form[least].Sign() < 0)
			return true
		}
		for j := from; j < to; j++ {
			quotients[j-from] = form[j].Quo(form[least]).Neg()
		}
		quotients[least-from] = exact.Int{}
		for _, row := range forms {
			row[from:to].AddMul(row[least], quotients)
		}
	}
}

// moveColumn moves column j forward to position first, keeping the order of the others.
func moveColumn(m exact.Matrix, j, first int, negate bool) {
	for _, row := range m {
		entry := row[j]
		if negate {
			entry = entry.Neg()
		}
		copy(row[first+1:j+1], row[first:j])
		row[first] = entry
	}
}

// Echelon changes the first dim variables of all forms unimodularly, so that the leading forms,
// which must be among them, are in column echelon form with positive pivots. It returns their rank.
func Echelon(c *work.Control, forms, leading exact.Matrix, dim int) int {
	rank := 0
	for _, form := range leading {
		if Isolate(c, forms, form, rank, dim) {
			rank++
		}
	}
	return rank
}
