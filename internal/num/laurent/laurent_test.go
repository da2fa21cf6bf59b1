package laurent

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

func arithmetic() Arithmetic { return Arithmetic{work.Unlimited(), 100_000} }

func term(c int64, exponent ...int64) Term { return Term{exact.New(c).Rat(), exact.Ints(exponent...)} }

// inX returns the polynomial in one variable with the given coefficients, from the constant up.
func inX(coefficients ...int64) Polynomial {
	var terms []Term
	for i, c := range coefficients {
		terms = append(terms, term(c, int64(i)))
	}
	return Collect(terms)
}

func denominator(q Quotient, variables int) Polynomial {
	product := One(variables)
	for _, factor := range q.Denominator {
		for range factor.Exponent {
			product = arithmetic().Mul(product, factor.Base)
		}
	}
	return product
}

func TestReduceCancelsPartsOfFactors(t *testing.T) {
	for name, c := range map[string]struct {
		numerator    Polynomial
		factors      Factors
		above, below Polynomial
	}{
		"whole":                 {inX(1, 0, -1), Factors{{term(1, 1), 1}}, inX(1, 1), inX(1)},
		"to a binomial":         {inX(1, 1), Factors{{term(1, 2), 2}}, inX(1), inX(1, -1, -1, 1)},
		"to a plus sign":        {inX(1, -1), Factors{{term(1, 2), 1}}, inX(1), inX(1, 1)},
		"to a trinomial":        {inX(1, -1), Factors{{term(1, 3), 1}}, inX(1), inX(1, 1, 1)},
		"from a plus sign":      {inX(1, -1, 1), Factors{{term(-1, 3), 1}}, inX(1), inX(1, 1)},
		"twice":                 {inX(1, -2, 1), Factors{{term(1, 2), 1}, {term(1, 3), 1}}, inX(1), inX(1, 2, 2, 1)},
		"square coefficient":    {inX(1, 2), Factors{{term(4, 2), 1}}, inX(1), inX(1, -2)},
		"cube coefficient":      {inX(1, 2), Factors{{term(-8, 3), 1}}, inX(1), inX(1, -2, 4)},
		"Sophie Germain":        {inX(1, 2, 2), Factors{{term(-4, 4), 1}}, inX(1), inX(1, -2, 2)},
		"coprime":               {inX(1, 3), Factors{{term(4, 2), 1}}, inX(1, 3), inX(1, 0, -4)},
		"irreducible":           {inX(1, 1), Factors{{term(2, 2), 1}}, inX(1, 1), inX(1, 0, -2)},
		"long gap":              {Polynomial{term(1, 0), term(1, 1<<40)}, Factors{{term(3, 1), 1}}, Polynomial{term(1, 0), term(1, 1<<40)}, inX(1, -3)},
		"long run":              {Binomial(term(1<<3, 3)), Factors{{term(2, 1), 1}}, inX(1, 2, 4), inX(1)},
		"constant":              {inX(3), Factors{{term(-2, 0), 1}}, inX(1), inX(1)},
		"zero":                  {nil, Factors{{term(1, 2), 3}}, nil, inX(1)},
		"sparse of high degree": {Polynomial{term(1, 0), term(1, 1<<40)}, Factors{{term(1, 1<<41), 1}}, inX(1), Binomial(term(1, 1<<40))},
	} {
		q := arithmetic().Reduce(Fraction{c.numerator, c.factors})
		if !q.Numerator.Equal(c.above) || !denominator(q, 1).Equal(c.below) {
			t.Errorf("%s: got %v", name, q)
		}
	}
}

// A binomial b divides 1 - (1 - b)^k, so b g / (1 - (1 - b)^k) must lose it, and keep its value.
func TestReduceKeepsTheValueAndFindsPlantedFactors(t *testing.T) {
	a, random := arithmetic(), rand.New(rand.NewPCG(1, 2))
	small := func() int64 { return random.Int64N(7) - 3 }
	for range 500 {
		m := term([]int64{1, 1, -1, 2, -3}[random.IntN(5)], small(), 1+random.Int64N(3))
		m.Exponent.Scale(exact.New(1 - 2*random.Int64N(2)))
		cofactor := Collect([]Term{term(1, small(), small()), term(17, small(), small()), term(-41, small(), small())})
		k := 1 + random.Int64N(12)
		f := Fraction{a.MulBinomial(cofactor, m, 1), Factors{{m.Pow(exact.New(k)), 1}}}
		q := a.Reduce(f)
		if !a.Mul(q.Numerator, denominator(f.Quotient(), 2)).Equal(a.Mul(f.Numerator, denominator(q, 2))) {
			t.Fatalf("%v became %v", f, q)
		}
		if !q.Numerator.Equal(cofactor) {
			t.Fatalf("%v has the numerator %v, want %v", f, q.Numerator, cofactor)
		}
	}
}

func TestLongQuotientIsRefusedBeforeItIsMade(t *testing.T) {
	err := func() (err error) {
		defer work.Catch(&err)
		arithmetic().Reduce(Fraction{Binomial(term(1, 1<<60)), Factors{{term(1, 1), 1}}})
		return nil
	}()
	if _, ok := errors.AsType[*work.TooLargeError](err); !ok {
		t.Fatalf("got %v", err)
	}
}
