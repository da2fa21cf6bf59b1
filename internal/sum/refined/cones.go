package refined

import (
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/polyomega/polyomega/internal/geometry/barvinok"
	"github.com/polyomega/polyomega/internal/geometry/cone"
	"github.com/polyomega/polyomega/internal/geometry/elimination"
	"github.com/polyomega/polyomega/internal/geometry/lp"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/laurent"
	"github.com/polyomega/polyomega/internal/work"
)

var errOrthogonal = errors.New("the direction is orthogonal to an edge")

// overCones is Brion's sum. Every edge brings a factor into the denominator, only for most to cancel at
// the end, so it suits few vertices. But they may be any distance apart.
func overCones(a laurent.Arithmetic, p *Problem) (f laurent.Fraction) {
	random := rand.New(rand.NewPCG(1, 1))
	for size := int64(1 << 10); ; size = min(4*size, 1<<60) {
		direction := make(exact.Vector, p.Region.Dim+1)
		for i := range p.Region.Dim {
			direction[i] = exact.New(1 + random.Int64N(size))
		}
		if err := work.Try(func() { f = p.brion(a, direction) }); err != errOrthogonal {
			return work.Must(f, err)
		}
	}
}

// brion takes the direction as one more statistic, for the limit.
func (p *Problem) brion(a laurent.Arithmetic, direction exact.Vector) laurent.Fraction {
	r, k := p.Region, len(p.Statistics)
	var rows exact.Matrix
	for _, form := range append(slices.Clip(p.Statistics), direction, direction) { // a layout ends in a degree
		a.Spend(float64(4 * r.Dim * r.Dim))
		rows = append(rows, r.Express(form))
	}
	var sum Sum
	var rays []laurent.Term
	eliminator := elimination.Eliminator{Control: a.Control, Visit: func(v *lp.Vertex) {
		a.Spend(float64(2000 + 40*v.Dim*(len(v.Rows)+len(rays))))
		for j := range v.Dim {
			step := v.Ray(j, v.Last(k+2))
			ratio := p.image(laurent.Monomial(step[:k]))
			if isOne(ratio) && step[k].IsZero() {
				work.Abort(errOrthogonal)
			}
			if v.IsRay(j) && !slices.ContainsFunc(rays, ratio.Equal) {
				rays = append(rays, ratio)
			}
		}
		root := barvinok.Root(&v.Tableau, k+2)
		symbolic := cone.NewSymbolic(root.Rounded(0), &v.Tableau, cone.Layout{Variables: k + 1}, 1, 0)
		a.Admit(symbolic.Index, k+1)
		a.Spend(float64(symbolic.Index.BitLen()) * 20 * symbolic.Index.Float(0)) // for the sort
		sum.Add(a, p.limit(a, symbolic.Fraction(), symbolic.Sign))
	}}
	eliminator.Eliminate(r.Start(a.Control, rows...))
	return oriented(a, a.Cancel(sum.Total(a)), rays)
}

func isOne(t laurent.Term) bool { return t.Exponent.IsZero() && t.Coefficient.Equal(exact.One.Rat()) }

// oriented turns round the factors that point against a ray. Only with coefficients can rays point both ways.
func oriented(a laurent.Arithmetic, f laurent.Fraction, rays []laurent.Term) laurent.Fraction {
	ahead := make(map[string]bool)
	for _, ray := range rays {
		ahead[direction(ray.Exponent)] = true
	}
	result := laurent.Fraction{Numerator: f.Numerator}
	for _, factor := range f.Denominator {
		inverse := factor.Ratio.Pow(exact.New(-1))
		if ahead[direction(inverse.Exponent)] && (!ahead[direction(factor.Ratio.Exponent)] || slices.ContainsFunc(rays, inverse.Equal)) {
			result.Numerator = a.AddMul(nil, inverse.Neg().Pow(exact.New(int64(factor.Power))), result.Numerator)
			factor.Ratio = inverse
		}
		result.Denominator = result.Denominator.Times(factor)
	}
	return result
}

// direction names the half-line of a vector.
func direction(v exact.Vector) string {
	v = v.Clone()
	v.MakePrimitive()
	return v.String()
}
