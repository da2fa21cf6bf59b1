package refined

import (
	"slices"

	"github.com/polyomega/polyomega/internal/geometry/barvinok"
	"github.com/polyomega/polyomega/internal/geometry/cone"
	"github.com/polyomega/polyomega/internal/geometry/elimination"
	"github.com/polyomega/polyomega/internal/geometry/lp"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/laurent"
	"github.com/polyomega/polyomega/internal/sum/race"
)

// overCones is Brion's sum. Every edge brings a factor into the denominator, only for most to cancel at
// the end, so it suits few vertices. But they may be any distance apart.
func overCones(a laurent.Arithmetic, p *Problem) laurent.Fraction {
	r, layout := p.Region, cone.Layout{Variables: len(p.Statistics)}
	var rows exact.Matrix
	for _, form := range append(slices.Clip(p.Statistics), make(exact.Vector, r.Dim+1)) { // the layout ends in a degree
		a.Spend(float64(4 * r.Dim * r.Dim))
		rows = append(rows, r.Express(form))
	}
	var sum Sum
	backward := make(map[string]bool) // the directions that were flipped, and that a ray follows
	eliminator := elimination.Eliminator{Control: a.Control, Visit: func(v *lp.Vertex) {
		a.Spend(float64(2000 + 40*len(v.Rows)*v.Dim))
		for j := range v.Dim {
			switch step := v.Ray(j, v.Last(len(rows))[:layout.Variables]); {
			case step.IsZero():
				race.Decline("no statistic changes along some edge")
			case step.LeadingSign() < 0 && v.IsRay(j):
				step.Negate()
				backward[direction(step)] = true
			}
		}
		root := barvinok.Root(&v.Tableau, layout.Forms())
		sum.Add(a, listed(a, cone.NewSymbolic(root.Rounded(0), &v.Tableau, layout, 1, 0)))
	}}
	eliminator.Eliminate(r.Start(a.Control, rows...))
	f := a.Cancel(sum.Total(a))
	for i, factor := range f.Denominator {
		if backward[direction(factor.Ratio.Exponent)] {
			inverse := factor.Ratio.Pow(exact.New(-1))
			f.Denominator[i].Ratio = inverse
			f.Numerator = a.AddMul(nil, inverse.Neg().Pow(exact.New(int64(factor.Power))), f.Numerator)
		}
	}
	return f
}

// direction names the half-line of a vector.
func direction(v exact.Vector) string {
	v = v.Clone()
	v.MakePrimitive()
	return v.String()
}

// listed returns the sum over a cone, with its sign.
func listed(a laurent.Arithmetic, k *cone.Symbolic) (f laurent.Fraction) {
	a.Admit(k.Index, len(k.Apex))
	a.Spend(float64(k.Index.BitLen()) * 20 * k.Index.Float(0)) // for the sort
	whole := k.Fraction()
	f.Numerator, f.Denominator = whole.Numerator, f.Denominator.Times(whole.Denominator...)
	for i := 0; k.Sign < 0 && i < len(f.Numerator); i++ {
		f.Numerator[i] = f.Numerator[i].Neg()
	}
	return f
}
