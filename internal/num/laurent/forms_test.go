package laurent

import (
	"math/rand/v2"
	"testing"

	"github.com/polyomega/polyomega/internal/num/exact"
)

// randomRatio draws a monomial with a positive sum of exponents, often a power of a short one.
func randomRatio(random *rand.Rand, scale exact.Int) Term {
	x, y := random.Int64N(3)-1, random.Int64N(3)-1
	return term(1, x, y, 1+random.Int64N(2)-x-y).Pow(exact.New(1 + random.Int64N(4)).Mul(scale))
}

var scales = []exact.Int{exact.One, exact.New(1<<62 + 1)}

func TestEqualFractionsHaveOneForm(t *testing.T) {
	a, random := arithmetic(), rand.New(rand.NewPCG(3, 4))
	for i := range 300 {
		ratio := func() Term { return randomRatio(random, scales[i%2]) }
		f := Fraction{Numerator: a.MulBinomial(Binomial(ratio()), ratio().Neg(), 1)}
		g := f
		for range random.IntN(4) {
			m := ratio()
			multiple := m.Pow(exact.New(1 + random.Int64N(3)))
			f.Denominator, g.Denominator = f.Denominator.Times(Factor{m, 1}), g.Denominator.Times(Factor{multiple, 1})
			g.Numerator, _ = a.divideBinomial(a.MulBinomial(g.Numerator, multiple, 1), m)
		}
		got, want := a.Canonical(a.extend(g, Factors{{ratio(), 2}})), a.Canonical(f)
		if !got.Numerator.Equal(want.Numerator) || !got.Denominator.Equal(want.Denominator) {
			t.Fatalf("%v has the forms %v and %v", f, got, want)
		}
		if !a.extend(got, f.Denominator).Numerator.Equal(a.extend(f, got.Denominator).Numerator) {
			t.Fatalf("%v became %v", f, got)
		}
	}
}

func TestProductInSeveralVariables(t *testing.T) {
	a, random := arithmetic(), rand.New(rand.NewPCG(5, 6))
	for i := range 300 {
		want := Product{Lead: term(-2, 1, -5, 0)}
		f := Fraction{Numerator: Polynomial{want.Lead}}
		for range random.IntN(8) {
			m := randomRatio(random, scales[i%2])
			if random.IntN(2) == 0 {
				want, f.Numerator = want.Times(Factor{m, 1}), a.MulBinomial(f.Numerator, m, 1)
			} else {
				want, f.Denominator = want.Times(Factor{m, -1}), f.Denominator.Times(Factor{m, 1})
			}
		}
		f = a.Canonical(f)
		if got, ok := a.Product(3, f); !ok || !got.Lead.Equal(want.Lead) || !got.Factors.Equal(want.Factors) {
			t.Fatalf("%v gave %v, want %v", f, got, want)
		}
		// This is symmetric, and each of its edges is a product.
		square := Polynomial{term(1, 0, 0, 0), term(1, 0, 2, 0), term(1, 1, 1, 0), term(1, 2, 0, 0), term(1, 2, 2, 0)}
		if i%2 == 0 {
			if got, ok := a.Product(3, Fraction{a.Mul(f.Numerator, square), f.Denominator}); ok {
				t.Fatalf("%v times a polynomial that is no product gave %v", f, got)
			}
		}
	}
}
