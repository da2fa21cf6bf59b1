package lattice

import (
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// Coset is the set Origin + Z Basis. Basis is in Hermite normal form: upper triangular with a
// positive diagonal, and each entry above the diagonal reduced modulo the diagonal entry below it.
// Origin is reduced in the same way.
type Coset struct {
	Basis  exact.Matrix
	Origin exact.Vector
}

// SolveCongruences returns the y with row[:d] . y + row[d] = 0 modulo den for every row, where d is
// len(periods). The congruences must have a solution, their lattice must have index den, and it must
// hold periods[j] times the j-th unit vector, which is what keeps the entries small.
func SolveCongruences(c *work.Control, rows exact.Matrix, den exact.Int, periods exact.Vector) Coset {
	d := len(periods)
	cells := exact.NewMatrix(d+3, d)
	basis, origin, witness, next := cells[:d], cells[d], cells[d+1], cells[d+2]
	for j := range basis {
		basis[j][j] = exact.One
	}
	index := exact.One
	for _, row := range rows {
		if index.Equal(den) {
			break
		}
		// Going up the basis, witness is a vector of the rows below on which the congruence takes
		// the least positive value, gcd. Each row is made to meet the congruence with its help.
		gcd := den
		clear(witness)
		for j := d - 1; j >= 0; j-- {
			c.Check()
			h, w := basis[j][j:], witness[j:]
			value := h.Dot(row[j:]).Mod(den)
			if value.Mod(gcd).IsZero() {
				h.AddMul(value.Quo(gcd).Neg(), w)
			} else {
				g, s, t := exact.ExtendedGCD(gcd, value)
				next[j:].Cross(s, w, t.Neg(), h, exact.One)
				h.Cross(gcd.Quo(g), h, value.Quo(g), w, exact.One)
				copy(w, next[j:])
				reduceEach(w, periods[j:])
				index, gcd = index.Mul(gcd.Quo(g)), g
			}
			reduceEach(h[1:], periods[j+1:])
		}
		origin.AddMul(origin.Dot(row).Add(row[d]).Mod(den).Quo(gcd).Neg(), witness)
		reduceEach(origin, periods)
	}
	for j := d - 2; j >= 0; j-- {
		c.Check()
		Reduce(basis[j], basis, j+1)
	}
	Reduce(origin, basis, 0)
	return Coset{basis, origin}
}

// Reduce subtracts the rows from..len(basis)-1 of a triangular basis from v, until each of those
// entries of v lies in [0, the diagonal entry). Columns past the square are carried along.
func Reduce(v exact.Vector, basis exact.Matrix, from int) {
	for k := from; k < len(basis); k++ {
		if v[k].Sign() < 0 || v[k].Cmp(basis[k][k]) >= 0 {
			v[k:].AddMul(v[k].FloorDiv(basis[k][k]).Neg(), basis[k][k:])
		}
	}
}

func reduceEach(v, moduli exact.Vector) {
	for i, x := range v {
		if !x.IsZero() {
			v[i] = x.Mod(moduli[i])
		}
	}
}

// Span is an upper triangular basis of a lattice between den Z^d and Z^d, which grows by Insert.
// Columns past the first d are carried along modulo den.
type Span struct {
	Basis      exact.Matrix
	den        exact.Int
	rest, next exact.Vector
}

// Reset makes s the lattice den Z^d, with rows of the given width.
func (s *Span) Reset(d, width int, den exact.Int) {
	if len(s.Basis) != d || len(s.rest) != width {
		cells := exact.NewMatrix(d+2, width)
		s.Basis, s.rest, s.next = cells[:d], cells[d], cells[d+1]
	}
	s.den = den
	for j, row := range s.Basis {
		clear(row)
		row[j] = den
	}
}

// Insert adds v to the lattice, and returns the index of the old lattice in the new.
func (s *Span) Insert(v exact.Vector) exact.Int {
	growth := exact.One
	copy(s.rest, v)
	s.rest.Mod(s.den)
	for j, row := range s.Basis {
		rest, row := s.rest[j:], row[j:]
		switch {
		case rest[0].IsZero():
			continue
		case rest[0].Mod(row[0]).IsZero():
			rest.AddMul(rest[0].Quo(row[0]).Neg(), row)
		default:
			g, a, b := exact.ExtendedGCD(row[0], rest[0])
			factor := row[0].Quo(g)
			s.next[j:].Cross(a, row, b.Neg(), rest, exact.One)
			rest.Cross(factor, rest, rest[0].Quo(g), row, exact.One)
			copy(row, s.next[j:])
			row[1:].Mod(s.den)
			growth = growth.Mul(factor)
		}
		rest.Mod(s.den)
	}
	return growth
}
