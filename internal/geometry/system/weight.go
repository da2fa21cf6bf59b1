package system

import (
	"slices"
	"strings"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/laurent"
)

// MaxWeightDegree bounds the total degree of a weight. Readers refuse a higher one.
const MaxWeightDegree = 1000

// Weight is a polynomial in the variables of a system. Binomial coefficients give it fractions as
// coefficients, though its values at integer points are integers.
type Weight struct {
	Terms laurent.Polynomial // no exponent is negative
}

// Choose returns the polynomial binomial(e, k) = e (e - 1) ... (e - k + 1) / k!, for k >= 0.
func Choose(a laurent.Arithmetic, e laurent.Polynomial, k, variables int) laurent.Polynomial {
	product := laurent.One(variables)
	for i := range int64(k) {
		factor := a.Add(e, laurent.Collect([]laurent.Term{laurent.Constant(exact.New(-i).Rat(), variables)}))
		product = a.AddMul(nil, laurent.Constant(exact.NewRat(exact.One, exact.New(i+1)), variables), a.Mul(product, factor))
	}
	return product
}

// Degree returns the total degree, which is 0 for the polynomial 0.
func (w *Weight) Degree() int {
	degree := 0
	for _, t := range w.Terms {
		var sum exact.Int
		for _, e := range t.Exponent {
			sum = sum.Add(e)
		}
		degree = max(degree, sum.Int())
	}
	return degree
}

// At returns the value at x.
func (w *Weight) At(x exact.Vector) exact.Rat {
	var sum exact.Rat
	for _, t := range w.Terms {
		power := exact.One
		for i, e := range t.Exponent {
			if !e.IsZero() {
				power = power.Mul(x[i].Pow(e.Int()))
			}
		}
		sum = sum.Add(t.Coefficient.Mul(power.Rat()))
	}
	return sum
}

// Text returns the weight as in "x^2*y - 1/2*x + 5", given the names of the variables.
func (w *Weight) Text(name func(i int) string) string {
	if len(w.Terms) == 0 {
		return "0"
	}
	var text strings.Builder
	for _, t := range slices.Backward(w.Terms) {
		size, signs := t.Coefficient, [2]string{"", " + "}
		if size.Sign() < 0 {
			size, signs = size.Neg(), [2]string{"-", " - "}
		}
		text.WriteString(signs[min(text.Len(), 1)])
		var factors []string
		if !size.Equal(exact.One.Rat()) || t.Exponent.IsZero() {
			factors = append(factors, size.String())
		}
		for i, e := range t.Exponent {
			if e.Is(1) {
				factors = append(factors, name(i))
			} else if !e.IsZero() {
				factors = append(factors, name(i)+"^"+e.String())
			}
		}
		text.WriteString(strings.Join(factors, "*"))
	}
	return text.String()
}
