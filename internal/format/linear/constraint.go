package linear

import (
	"errors"
	"fmt"

	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// Relation says how a form compares with 0.
type Relation uint8

// The relations.
const (
	AtLeast Relation = iota
	AtMost
	Above
	Below
	Equal
	Congruent
)

// Constraint states that Form stands in Relation to 0.
type Constraint struct {
	Form     Form
	Relation Relation
	Modulus  exact.Int // for Congruent
}

// Compare returns the constraint "left relation right", for any relation but Congruent.
func Compare(left Form, relation Relation, right Form) Constraint {
	return Constraint{Form: left.Minus(right), Relation: relation}
}

// ErrFraction is the cause of every error about a fraction that should be an integer.
var ErrFraction = errors.New("a fraction where an integer belongs")

// Congruence returns the constraint that f is 0 modulo the given number.
func Congruence(f Form, modulus exact.Rat) (Constraint, error) {
	switch {
	case !f.IsIntegral() || !modulus.IsInt():
		return Constraint{}, fmt.Errorf("this congruence has %w", ErrFraction)
	case modulus.Sign() <= 0:
		return Constraint{}, fmt.Errorf("the modulus must be positive, not %v", modulus)
	}
	return Constraint{f, Congruent, modulus.Num()}, nil
}

// IsIntegral reports whether the coefficients and the constant are integers.
func (f Form) IsIntegral() bool { return f.denominator().Is(1) }

func (f Form) denominator() exact.Int {
	common := f.Constant.Den()
	for _, term := range f.Terms {
		if !term.Coefficient.IsInt() {
			common = exact.LCM(common, term.Coefficient.Den())
		}
	}
	return common
}

// scaled writes the coefficients of scale * f to a, and returns its constant. All are integers.
func (f Form) scaled(a exact.Vector, scale exact.Int) exact.Int {
	times := func(r exact.Rat) exact.Int { return r.Num().Mul(scale.Quo(r.Den())) }
	for _, term := range f.Terms {
		a[term.Variable] = times(term.Coefficient)
	}
	return times(f.Constant)
}

// CheckGrading returns an error unless f is an integer linear form.
func (f Form) CheckGrading() error {
	switch {
	case f.Constant.Sign() != 0:
		return errors.New("a grading is a linear form, and has no constant term")
	case !f.IsIntegral():
		return fmt.Errorf("the grading has %w", ErrFraction)
	}
	return nil
}

// Grading returns f, which has passed CheckGrading, as the grading of so many variables.
func (f Form) Grading(variables int) exact.Vector {
	grading := make(exact.Vector, variables)
	f.scaled(grading, exact.One)
	return grading
}

// Assemble returns the system of the constraints, with no free variable and the default grading.
// Each row is multiplied by its denominators, and only then a strict bound moves by one.
func Assemble(variables int, constraints []Constraint) (*system.System, error) {
	if err := source.CheckSize(len(constraints), variables); err != nil {
		return nil, err
	}
	s := &system.System{Variables: variables}
	entries := make(exact.Vector, len(constraints)*variables)
	for i, c := range constraints {
		scale := c.Form.denominator()
		if c.Relation == AtMost || c.Relation == Below {
			scale = scale.Neg()
		}
		row := system.Row{A: entries[i*variables : (i+1)*variables : (i+1)*variables]}
		row.B = c.Form.scaled(row.A, scale).Neg()
		switch c.Relation {
		case Equal:
			s.Equations = append(s.Equations, row)
		case Congruent:
			s.Congruences = append(s.Congruences, system.Congruence{Row: row, Modulus: c.Modulus})
		case Above, Below:
			row.B, row.Strict = row.B.Add(exact.One), true
			fallthrough
		default:
			if s.Inequalities == nil {
				s.Inequalities = make([]system.Row, 0, len(constraints)-i)
			}
			s.Inequalities = append(s.Inequalities, row)
		}
	}
	return s, nil
}
