package guess

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/polyomega/polyomega/internal/format/printer"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/series"
	"github.com/polyomega/polyomega/internal/work"
)

const (
	maxUnknowns = 100 // coefficients in a recurrence
	maxOrder    = 8   // of one with polynomial coefficients
)

// constantRecurrences yields them by order. One whose roots are all roots of unity is a quasi-polynomial,
// which this finds from far fewer values than its period would ask for.
func constantRecurrences(c *work.Control, s sequence) iter.Seq[*formula] {
	return func(yield func(*formula) bool) {
		for order := 1; order < maxUnknowns && 2*order < len(s.values); order++ {
			if r, found := relate(c, s, order, 0); found && !yield(r.periodic(c, s, r.formula(c, s, Recurrence))) {
				return
			}
		}
	}
}

// periodic returns f, the formula of r, as a quasi-polynomial if it is one.
func (r relation) periodic(c *work.Control, s sequence, f *formula) *formula {
	denominator, _, ok := series.Series{Numerator: slices.Concat(r.polynomials...)}.Product(c)
	if !ok {
		return f
	}
	first := sequence{first: s.first}
	for _, e := range denominator {
		for range e {
			value, _ := f.at(first.end())
			first.values = append(first.values, value)
		}
	}
	q := fromSeries(c, first, denominator)
	q.fitted = f.fitted
	return q
}

// polynomialRecurrences yields them by the number of their coefficients.
func polynomialRecurrences(c *work.Control, s sequence) iter.Seq[*formula] {
	return func(yield func(*formula) bool) {
		for unknowns := 4; unknowns <= min(maxUnknowns, len(s.values)); unknowns++ {
			for order := 1; order <= maxOrder && 2*(order+1) <= unknowns; order++ {
				if unknowns%(order+1) != 0 {
					continue
				}
				if r, found := relate(c, s, order, unknowns/(order+1)-1); found && !yield(r.formula(c, s, PolynomialRecurrence)) {
					return
				}
			}
		}
	}
}

// formula returns the sequence that starts with the fitted values of s and goes on by r. It ends where the
// leading coefficient is 0, since there any value would do.
func (r relation) formula(c *work.Control, s sequence, kind string) *formula {
	known := sequence{s.first, slices.Clone(s.values[:r.fitted-s.first])}
	at := func(n int) (exact.Rat, bool) {
		for known.end() <= n {
			c.Check()
			x, sum := integer(known.end()).Rat(), exact.Rat{}
			leading := evaluate(r.polynomials[0], x)
			if leading.Sign() == 0 {
				return sum, false
			}
			for i, polynomial := range r.polynomials[1:] {
				sum = sum.Sub(evaluate(polynomial, x).Mul(known.values[len(known.values)-1-i]))
			}
			known.values = append(known.values, sum.Div(leading))
		}
		if n < known.first {
			return exact.Rat{}, false
		}
		return known.values[n-known.first], true
	}
	return &formula{support: support{fitted: r.fitted}, kind: kind, at: at, implicit: func(name, variable string) string {
		return r.text(name, variable) + ", with " + r.given(name, s)
	}}
}

// given lists the values that r does not determine, as in "a(1) = 2, a(2) = 3".
func (r relation) given(name string, s sequence) string {
	var values []string
	for i, x := range s.values[:r.fitted-s.first] {
		if n := s.first + i; i < len(r.polynomials)-1 || evaluate(r.polynomials[0], integer(n).Rat()).Sign() == 0 {
			values = append(values, fmt.Sprintf("%s(%d) = %v", name, n, x))
		}
	}
	return strings.Join(values, ", ")
}

// text writes r as in "(n + 1)*a(n) = (4*n - 2)*a(n-1)".
func (r relation) text(name, variable string) string {
	n := printer.NewNotation(printer.Text, []string{variable})
	sign := highest(r.polynomials[0]).Sign()
	var right []printer.Summand
	for i, polynomial := range r.polynomials {
		if i > 0 && !polynomial.IsZero() {
			right = append(right, printer.Summand{
				Text:     coefficient(n, polynomial) + fmt.Sprintf("%s(%s-%d)", name, variable, i),
				Negative: highest(polynomial).Sign() == sign,
			})
		}
	}
	return fmt.Sprintf("%s%s(%s) = %s", coefficient(n, r.polynomials[0]), name, variable, n.Sum(right, " "))
}

// highest returns the leading coefficient of a polynomial other than 0.
func highest(polynomial exact.Vector) exact.Int { return polynomial[len(trimmed(polynomial))-1] }

func trimmed(polynomial exact.Vector) exact.Vector {
	for len(polynomial) > 0 && polynomial[len(polynomial)-1].IsZero() {
		polynomial = polynomial[:len(polynomial)-1]
	}
	return polynomial
}

// coefficient writes a polynomial, with its leading coefficient made positive, as a factor with its *.
func coefficient(n printer.Notation, polynomial exact.Vector) string {
	coefficients, sign := make([]exact.Rat, len(polynomial)), integer(highest(polynomial).Sign())
	for i, x := range polynomial {
		coefficients[i] = x.Mul(sign).Rat()
	}
	switch text := n.Univariate(coefficients); {
	case text == "1":
		return ""
	case strings.Contains(text, " "):
		return "(" + text + ")*"
	default:
		return text + "*"
	}
}
