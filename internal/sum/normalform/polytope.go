package normalform

import (
	"errors"
	"slices"

	"github.com/polyomega/polyomega/internal/geometry/cone"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/laurent"
	"github.com/polyomega/polyomega/internal/sum/solver"
	"github.com/polyomega/polyomega/internal/work"
)

// polytope returns the image of the sum of z^x over a polytope. It counts first, to refuse a large
// one at once.
func (p *peeling) polytope(rows []system.Row) laurent.Fraction {
	problem := p.lift(p.with(rows))
	count := work.Must(problem.Count(p.Control, solver.Auto)).Value
	if p.merges && count.Cmp(exact.New(p.MaxTerms)) > 0 {
		if sum, found := p.byCones(problem); found {
			return sum
		}
	}
	p.Admit(count, p.system.Variables)
	n, _ := count.Int64()
	if n == 0 {
		return laurent.Fraction{}
	}
	terms := make([]laurent.Term, 0, n)
	for _, x := range work.Must(problem.List(p.Control, int(n))) {
		terms = append(terms, laurent.Monomial(x))
	}
	return p.image(laurent.Fraction{Numerator: laurent.Collect(terms)})
}

var errPole = errors.New("the image of a generator is 1")

// byCones adds up the images of a polytope's symbolic cones. The sum is a polynomial, so every
// denominator divides out, and the work follows the size of the image and not the number of points.
// It fails if a cone has no image, or the cones are themselves too large.
func (p *peeling) byCones(problem *solver.Problem) (sum laurent.Fraction, found bool) {
	cones, err := problem.Eliminate(p.Control, p.MaxTerms)
	if err == nil {
		cones, err = cones.Decompose(p.Control, solver.Splitting{Method: solver.Parallelepiped, Monomials: true, MaxRows: p.MaxTerms})
	}
	if _, tooLarge := errors.AsType[*work.TooLargeError](err); tooLarge {
		return sum, false
	}
	err = work.Must(cones, err).Each(p.Control, func(c *cone.Symbolic) error {
		f := p.image(c.Fraction())
		if slices.ContainsFunc(f.Denominator, func(factor laurent.Factor) bool { return len(laurent.Binomial(factor.Ratio)) == 0 }) {
			return errPole
		}
		if len(f.Numerator) > 0 {
			sign := laurent.Constant(exact.New(int64(c.Sign)).Rat(), len(f.Numerator[0].Exponent))
			f.Numerator = p.AddMul(nil, sign, f.Numerator)
			sum = p.AddFractions(sum, f)
		}
		return nil
	})
	if errors.Is(err, errPole) {
		return sum, false
	}
	return p.Cancel(work.Must(sum, err)), true
}
