package answers

import (
	"errors"
	"slices"

	"github.com/polyomega/polyomega/internal/format/printer"
	"github.com/polyomega/polyomega/internal/num/laurent"
	"github.com/polyomega/polyomega/internal/question/refined"
)

func init() { register(refined.Question, checkRefined) }

func checkRefined(c *claim) error {
	c.require(refined.Question.Columns...)
	a, ok := refined.Read(c.Cells)
	text, f := refined.Text.Value(c.Cells), a.Fraction
	switch {
	case !slices.Equal(a.Names, printer.StatisticNames(c.System)):
		return errors.New("refined_variables are not the names of its statistics")
	case !ok:
		return errors.New("the lists of its refined series differ in length")
	case !ascending(f.Numerator, func(t laurent.Term) laurent.Term { return t }),
		!ascending(f.Denominator, func(factor laurent.Factor) laurent.Term { return factor.Ratio }),
		len(f.Numerator) == 0 && len(f.Denominator) > 0:
		return errors.New("its refined series is not in the canonical form")
	case text != a.Expression(printer.Text, c.System).Text:
		return errors.New("the text in refined is not that of refined_coefficients, refined_exponents and refined_denominator")
	}
	return c.generates(c.solutions(), refined.Text.Name, text, c.System.Refinement())
}

// ascending reports whether the terms in a list are not 0, and each exponent is above the one before.
func ascending[T any](list []T, term func(T) laurent.Term) bool {
	for i, entry := range list {
		if t := term(entry); t.Coefficient.Sign() == 0 || i > 0 && term(list[i-1]).Exponent.Compare(t.Exponent) >= 0 {
			return false
		}
	}
	return true
}
