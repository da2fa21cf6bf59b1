package brute

import (
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
)

// Lattice is the set of points Origin + an integer combination of Basis. The nil lattice is empty.
type Lattice struct {
	Origin exact.Vector
	Basis  exact.Matrix
}

// Lattice returns the integer solutions of the equations and congruences, with a basis in echelon form.
func (s *Set) Lattice() *Lattice {
	n := s.System.Variables
	l := &Lattice{make(exact.Vector, n), exact.Identity(n)}
	for _, row := range s.System.Equations {
		l = l.Meet(row.A, row.B, exact.Int{})
	}
	for _, c := range s.System.Congruences {
		l = l.Meet(c.A, c.B, c.Modulus)
	}
	if l == nil {
		return nil
	}
	for i, rows := 0, l.Basis; len(rows) > 0; i++ {
		if !Gather(rows, Column(rows, i)).IsZero() {
			rows = rows[1:]
		}
	}
	return l
}

// Meet returns the points of l with a . x = b, modulo the modulus unless that is 0.
func (l *Lattice) Meet(a exact.Vector, b, modulus exact.Int) *Lattice {
	if l == nil {
		return nil
	}
	gap := b.Sub(a.Dot(l.Origin))
	values := make(exact.Vector, len(l.Basis), len(l.Basis)+1)
	for i, row := range l.Basis {
		values[i] = a.Dot(row)
	}
	if values.IsZero() && modulus.IsZero() {
		if gap.IsZero() {
			return l
		}
		return nil
	}
	rows := l.Basis.Clone()
	if !modulus.IsZero() {
		// A congruence is an equation with one more variable, which moves no coordinate.
		rows, values = append(rows, make(exact.Vector, len(l.Origin))), append(values, modulus)
	}
	step := Gather(rows, values)
	if !gap.Mod(step.Abs()).IsZero() {
		return nil
	}
	origin := l.Origin.Clone()
	origin.AddMul(gap.Quo(step), rows[0])
	return &Lattice{origin, rows[1:]}
}

// Gather runs Euclid's algorithm on the values that a form takes on the rows, and combines the rows
// alike. Afterwards they span the same lattice, and the form is 0 on all but the first. It returns
// the value there.
func Gather(rows exact.Matrix, values exact.Vector) exact.Int {
	for again := true; again; {
		again = false
		for i, value := range values {
			if !value.IsZero() && (values[0].IsZero() || value.Abs().Cmp(values[0].Abs()) < 0) {
				rows[0], rows[i], values[0], values[i] = rows[i], rows[0], value, values[0]
			}
		}
		for i := 1; i < len(values); i++ {
			if !values[i].IsZero() {
				times := values[i].FloorDiv(values[0]).Neg()
				rows[i].AddMul(times, rows[0])
				values[i] = values[i].Add(times.Mul(values[0]))
				again = again || !values[i].IsZero()
			}
		}
	}
	return values[0]
}

// Column returns entry i of each row.
func Column(rows exact.Matrix, i int) exact.Vector {
	column := make(exact.Vector, len(rows))
	for j, row := range rows {
		column[j] = row[i]
	}
	return column
}

// divide takes multiples of an echelon basis from v until its pivots are as small as can be. It
// returns the greatest common divisor of the multipliers.
func (l *Lattice) divide(v exact.Vector) (content exact.Int) {
	for _, row := range l.Basis {
		pivot := slices.IndexFunc(row, func(x exact.Int) bool { return !x.IsZero() })
		if times := v[pivot].FloorDiv(row[pivot]); !times.IsZero() {
			v.AddMul(times.Neg(), row)
			content = exact.GCD(content, times)
		}
	}
	return content
}

// IsPrimitive reports whether v is a step between neighbouring points. The basis is in echelon form.
func (l *Lattice) IsPrimitive(v exact.Vector) bool {
	rest := v.Clone()
	return l.divide(rest).Is(1) && rest.IsZero()
}

// Near returns a point of l that is close to x in the pivots of its echelon basis.
func (l *Lattice) Near(x exact.Vector) exact.Vector {
	rest, near := x.Clone(), x.Clone()
	rest.Sub(l.Origin)
	l.divide(rest)
	near.Sub(rest)
	return near
}
