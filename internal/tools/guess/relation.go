package guess

import (
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/modular"
	"github.com/polyomega/polyomega/internal/work"
)

// relation says that the sum of polynomials[i](n) a(n - i) is 0.
type relation struct {
	polynomials exact.Matrix // each from the constant up
	fitted      int          // the first index that was not needed to find it
}

// relate returns the relation of the given order and degree that the first values of s determine, if some
// value is left over and none is seen to refute it. Neither of its outer polynomials is 0.
func relate(c *work.Control, s sequence, order, degree int) (r relation, found bool) {
	unknowns := (order + 1) * (degree + 1)
	// A relation that these few equations leave open is degenerate, and a simpler one will do.
	equations := min(len(s.values)-order, 2*unknowns+confirmations)
	if equations < unknowns || rank(c, s, order, degree, equations) != unknowns-1 {
		return r, false
	}
	var system echelon
	used := 0
	for ; len(system.rows) < unknowns-1; used++ {
		if used == equations-1 {
			return r, false
		}
		system.add(c, equation(s, order, degree, used))
	}
	r = relation{slices.Collect(slices.Chunk(system.kernel(unknowns), degree+1)), s.first + order + used}
	return r, !r.polynomials[0].IsZero() && !r.polynomials[order].IsZero()
}

// equation returns the coefficients of the unknowns in the relation at the index s.first + order + i.
func equation(s sequence, order, degree, i int) (row exact.Vector) {
	window, _ := cleared(s.values[i : i+order+1])
	for _, x := range slices.Backward(window) {
		for range degree + 1 {
			row, x = append(row, x), x.Mul(integer(s.first+order+i))
		}
	}
	return row
}

// rank returns that of the equations modulo a prime, which settles nearly every try in words. If it is
// wrong, a relation is missed.
func rank(c *work.Control, s sequence, order, degree, equations int) (rank int) {
	f, unknowns := modular.Nth(0).Field, (order+1)*(degree+1)
	pivots := make([][]uint64, unknowns)
	for i := 0; i < equations && rank < unknowns; i++ {
		c.Check()
		window, _ := cleared(s.values[i : i+order+1])
		row, n := make([]uint64, 0, unknowns), f.From(f.Residue(integer(s.first+order+i)))
		for _, x := range window {
			for power, k := f.Residue(x), 0; k <= degree; power, k = f.Mul(power, n), k+1 {
				row = append(row, power)
			}
		}
		for j, pivot := range pivots {
			if factor := row[j]; factor != 0 && pivot == nil {
				pivots[j], rank = row, rank+1
				break
			} else if factor != 0 {
				for k := j; k < unknowns; k++ {
					row[k] = f.Sub(f.Mul(row[k], pivot[j]), f.Mul(factor, pivot[k]))
				}
			}
		}
	}
	return rank
}

// echelon is a linear system in reduced form. Each row is 0 in the pivot columns of the others, and den in
// its own. The entries are minors, so all divisions are exact.
type echelon struct {
	rows    exact.Matrix
	columns []int
	den     exact.Int
}

func (e *echelon) add(c *work.Control, given exact.Vector) {
	if len(e.rows) == 0 {
		e.den = exact.One
	}
	row := given.Clone()
	row.Scale(e.den)
	for i, column := range e.columns {
		c.Check()
		row.AddMul(given[column].Neg(), e.rows[i])
	}
	column := slices.IndexFunc(row, func(x exact.Int) bool { return !x.IsZero() })
	if column < 0 {
		return
	}
	for _, other := range e.rows {
		c.Check()
		other.Cross(row[column], other, other[column], row, e.den)
	}
	e.rows, e.columns, e.den = append(e.rows, row), append(e.columns, column), row[column]
}

// kernel returns the primitive solution of a system with one row fewer than unknowns.
func (e *echelon) kernel(unknowns int) exact.Vector {
	solution, free := make(exact.Vector, unknowns), 0
	for slices.Contains(e.columns, free) {
		free++
	}
	solution[free] = e.den
	for i, column := range e.columns {
		solution[column] = e.rows[i][free].Neg()
	}
	solution.MakePrimitive()
	return solution
}

// evaluate returns the value of a polynomial, given from the constant up.
func evaluate(polynomial exact.Vector, x exact.Rat) (value exact.Rat) {
	for _, coefficient := range slices.Backward(polynomial) {
		value = value.Mul(x).Add(coefficient.Rat())
	}
	return value
}
