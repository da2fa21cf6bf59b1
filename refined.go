package polyomega

import (
	"context"
	"math/big"

	"github.com/polyomega/polyomega/internal/format/printer"
	"github.com/polyomega/polyomega/internal/question/product"
	"github.com/polyomega/polyomega/internal/question/refined"
	"github.com/polyomega/polyomega/internal/question/waves"
)

// Refined is the sum over the solutions of the product of each of the Variables z to the power of its
// statistic, in lowest terms:
//
//	(the sum of Coefficients[i] z^Exponents[i]) / the product of 1 - z^e for e in Denominator.
//
// Each e points the way that the series expands. Terms and factors are in lexicographic order.
type Refined struct {
	Variables    []string
	Coefficients []*big.Int
	Exponents    [][]*big.Int
	Denominator  [][]*big.Int
	Text         string // such as "1/((1-x)*(1-x^2*y))"
}

func (r *Refined) String() string { return r.Text }

// Refined returns the solutions by their statistics. If the system states none, each variable is one.
// It is [ErrInvalid] if some monomial has infinitely many solutions.
func (s *System) Refined(ctx context.Context, options ...Option) (*Refined, error) {
	return ask(ctx, s, options, refined.Question, func(a refined.Answer) (*Refined, error) {
		coefficients, exponents := a.Terms()
		return &Refined{a.Names, bigVector(coefficients), bigMatrix(exponents), bigMatrix(a.Factors()), a.Expression(printer.Text, s.system).Text}, nil
	})
}

// Product is Constant z^Shift times the Factors, in the Variables z.
type Product struct {
	Variables []string
	Constant  *big.Int
	Shift     []*big.Int
	Factors   []Factor // by their exponents, in lexicographic order
	Text      string   // such as "(1-q^4)/((1-q)*(1-q^2))"
}

// Factor is (1 - z^Exponent)^Power. The first entry of Exponent other than 0 is positive, and Power is not 0.
type Factor struct {
	Exponent []*big.Int
	Power    int
}

func (p *Product) String() string { return p.Text }

// Product returns the series as a product, or the refined series if the system states statistics. It
// returns nil, and no error, if that is no such product.
func (s *System) Product(ctx context.Context, options ...Option) (*Product, error) {
	return ask(ctx, s, options, product.Question, func(a product.Answer) (*Product, error) {
		if !a.Found {
			return nil, nil
		}
		lead := a.Product.Lead
		p := &Product{a.Names, bigInt(lead.Coefficient.Num()), bigVector(lead.Exponent), nil, a.Expression(printer.Text, s.system).Text}
		for _, f := range a.Product.Factors {
			p.Factors = append(p.Factors, Factor{bigVector(f.Ratio.Exponent), f.Power})
		}
		return p, nil
	})
}

// Waves gives the number of solutions of each degree n >= From as the sum of the Terms.
type Waves struct {
	Terms []WaveTerm // by ascending period, and then from the highest power down
	From  *big.Int
	Text  string // such as "n/2 + 3/4 + [1, -1][n mod 2]/4"
}

// WaveTerm is Values[n mod len(Values)] times n^Power.
type WaveTerm struct {
	Power  int
	Values []*big.Rat
}

func (w *Waves) String() string { return w.Text }

// Waves returns the quasi-polynomial as a polynomial plus one periodic part for each period. That is
// short even where the period of the whole is far too long for [System.Quasipolynomial].
func (s *System) Waves(ctx context.Context, options ...Option) (*Waves, error) {
	return ask(ctx, s, options, waves.Question, func(a waves.Answer) (*Waves, error) {
		terms := mapped(a.Terms(), func(t waves.Term) WaveTerm { return WaveTerm{t.Power, mapped(t.Values, bigRat)} })
		return &Waves{terms, bigInt(a.From), a.Formula("n")}, nil
	})
}
