package logic

import (
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
)

// form is the function a . x + constant. Variables are added as a formula is read, so a ends at its last
// entry that is not 0. Forms are immutable.
type form struct {
	a        exact.Vector
	constant exact.Int
}

var minusOne = exact.New(-1)

func newForm(a exact.Vector, constant exact.Int) form {
	for len(a) > 0 && a[len(a)-1].IsZero() {
		a = a[:len(a)-1]
	}
	return form{a, constant}
}

func variable(i int) form { return form{a: append(make(exact.Vector, i, i+1), exact.One)} }

// plus returns f + factor g.
func (f form) plus(factor exact.Int, g form) form {
	a := make(exact.Vector, max(len(f.a), len(g.a)))
	copy(a, f.a)
	a[:len(g.a)].AddMul(factor, g.a)
	return newForm(a, f.constant.Add(factor.Mul(g.constant)))
}

func (f form) minus(g form) form { return f.plus(minusOne, g) }

func (f form) times(factor exact.Int) form { return form{}.plus(factor, f) }

func (f form) shifted(by exact.Int) form { return form{f.a, f.constant.Add(by)} }

func (f form) at(i int) exact.Int {
	if i >= len(f.a) {
		return exact.Int{}
	}
	return f.a[i]
}

// support returns the variables that occur.
func (f form) support() (variables []int) {
	for i, a := range f.a {
		if !a.IsZero() {
			variables = append(variables, i)
		}
	}
	return variables
}

func (f form) String() string { return f.a.String() + f.constant.String() }

// layout lists variables in ascending order, as the columns of a matrix.
type layout []int

// row returns f, which has no other variables, as its coefficients and then its constant.
func (l layout) row(f form) exact.Vector {
	row := make(exact.Vector, len(l)+1)
	for j, i := range l {
		row[j] = f.at(i)
	}
	row[len(l)] = f.constant
	return row
}

func (l layout) rows(forms []form) exact.Matrix {
	rows := make(exact.Matrix, len(forms))
	for i, f := range forms {
		rows[i] = l.row(f)
	}
	return rows
}

// form undoes row.
func (l layout) form(row exact.Vector) form {
	var a exact.Vector
	for j, i := range l {
		if !row[j].IsZero() {
			a = slices.Grow(a, i+1-len(a))[:i+1]
			a[i] = row[j]
		}
	}
	return form{a, row[len(l)]}
}

// marked returns the variables that are marked.
func marked(marks []bool) (l layout) {
	for i, mark := range marks {
		if mark {
			l = append(l, i)
		}
	}
	return l
}
