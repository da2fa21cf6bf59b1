package verify

import (
	"math/rand/v2"
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
)

// lattice is the set of points origin + an integer combination of basis. The nil lattice is empty.
type lattice struct {
	origin exact.Vector
	basis  exact.Matrix
}

// newLattice returns the integer solutions of the conditions, with a basis in echelon form.
func newLattice(variables int, conditions []condition) *lattice {
	l := (&lattice{make(exact.Vector, variables), exact.Identity(variables)}).restrict(conditions)
	if l == nil || len(conditions) == 0 {
		return l
	}
	for i, rows := 0, l.basis; len(rows) > 0; i++ {
		if !gather(rows, columnOf(rows, i)).IsZero() {
			rows = rows[1:]
		}
	}
	return l
}

// restrict returns the points of l that meet the conditions.
func (l *lattice) restrict(conditions []condition) *lattice {
	for i := 0; i < len(conditions) && l != nil; i++ {
		l = l.meet(&conditions[i])
	}
	return l
}

func (l *lattice) meet(c *condition) *lattice {
	gap := c.value.Sub(c.coefficients.Dot(l.origin))
	values := make(exact.Vector, len(l.basis), len(l.basis)+1)
	for i, row := range l.basis {
		values[i] = c.coefficients.Dot(row)
	}
	if values.IsZero() && c.modulus.IsZero() {
		if gap.IsZero() {
			return l
		}
		return nil
	}
	rows := l.basis.Clone()
	if !c.modulus.IsZero() {
		// A congruence is an equation with one more variable, which moves no coordinate.
		rows, values = append(rows, make(exact.Vector, len(l.origin))), append(values, c.modulus)
	}
	step := gather(rows, values)
	if !gap.Mod(step.Abs()).IsZero() {
		return nil
	}
	origin := l.origin.Clone()
	origin.AddMul(gap.Quo(step), rows[0])
	return &lattice{origin, rows[1:]}
}

// gather runs Euclid's algorithm on the values that a form takes on the rows, and combines the rows
// alike. Afterwards they span the same lattice, and the form is 0 on all but the first. It returns
// the value there.
func gather(rows exact.Matrix, values exact.Vector) exact.Int {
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

func columnOf(rows exact.Matrix, i int) exact.Vector {
	column := make(exact.Vector, len(rows))
	for j, row := range rows {
		column[j] = row[i]
	}
	return column
}

// divide takes multiples of an echelon basis from v until its pivots are as small as can be. It
// returns the greatest common divisor of the multipliers.
func (l *lattice) divide(v exact.Vector) (content exact.Int) {
	for _, row := range l.basis {
		pivot := slices.IndexFunc(row, func(x exact.Int) bool { return !x.IsZero() })
		if times := v[pivot].FloorDiv(row[pivot]); !times.IsZero() {
			v.AddMul(times.Neg(), row)
			content = exact.GCD(content, times)
		}
	}
	return content
}

// isPrimitive reports whether v is a step between neighbouring points. The basis is in echelon form.
func (l *lattice) isPrimitive(v exact.Vector) bool {
	rest := v.Clone()
	return l.divide(rest).Is(1) && rest.IsZero()
}

// near returns a point of l that is close to x in the pivots of its echelon basis.
func (l *lattice) near(x exact.Vector) exact.Vector {
	rest, near := x.Clone(), x.Clone()
	rest.Sub(l.origin)
	l.divide(rest)
	near.Sub(rest)
	return near
}

// wander returns x plus a multiple of each step, drawn from the given ones.
func wander(random *rand.Rand, x exact.Vector, steps exact.Matrix, multiples ...int64) exact.Vector {
	x = x.Clone()
	for _, step := range steps {
		if times := multiples[random.IntN(len(multiples))]; times != 0 {
			x.AddMul(exact.New(times), step)
		}
	}
	return x
}
