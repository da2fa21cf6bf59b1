package solver

import (
	"errors"
	"slices"

	"github.com/polyomega/polyomega/internal/geometry/presolve"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/laurent"
	"github.com/polyomega/polyomega/internal/sum/descent"
	"github.com/polyomega/polyomega/internal/sum/race"
	"github.com/polyomega/polyomega/internal/sum/volume"
	"github.com/polyomega/polyomega/internal/work"
)

// Volume is the limit of (1 - q)^PoleOrder times the series, at q = 1. With a weight it is the integral
// over the slice of degree 1, in the measure that has that limit as its total.
type Volume struct {
	Value     exact.Rat
	PoleOrder int  // of the series without the weight
	Dilated   bool // the series is that of the dilates
}

// Volume returns the volume of the problem, or of its dilation if it is bounded.
func (p *Problem) Volume(c *work.Control, method Method) (v Volume, err error) {
	defer work.Catch(&err)
	if p.system.Undilated == nil && p.finite(c) {
		// Finitely many lattice points may lie in a set that is not bounded, and so has no dilation.
		dilated, err := Lift(c, p.system.Dilated())
		if _, unbounded := errors.AsType[*work.InvalidError](err); !unbounded {
			p = work.Must(dilated, err)
		}
	}
	cones := p.largestCones(c)
	if len(cones) == 0 {
		return Volume{Dilated: p.system.Undilated != nil}, nil
	}
	v = Volume{PoleOrder: cones[0].Region.Dim, Dilated: p.system.Undilated != nil}
	total := func(weight *system.Weight) (sum exact.Rat) {
		for _, k := range cones {
			sum = sum.Add(k.integral(c, method, weight).Mul(k.copies.Mul(k.part.Multiplicity).Rat()))
		}
		return sum
	}
	weight, cancelled := p.system.Summand, v.PoleOrder == 0
	if !cancelled && (weight == nil || slices.ContainsFunc(cones, func(k recession) bool { return k.part.Multiplicity.Sign() < 0 })) {
		v.Value = total(nil)
		cancelled = v.Value.Sign() == 0
	}
	if cancelled {
		v.Value, v.PoleOrder = volumeBySeries(c, p.system, method)
	} else if weight != nil {
		v.Value = total(weight)
	}
	return v, nil
}

// finite reports whether there are finitely many solutions.
func (p *Problem) finite(c *work.Control) bool {
	for part := range p.Parts(c) {
		if r := part.presolved.Region; r != nil && (part.presolved.Line != nil || !r.Bounded(c)) && solvable(c, r) {
			return false
		}
	}
	return true
}

// recession is the cone of the directions in which a part runs off. Far out, the part is one translate of
// it for each lattice point that it has modulo the cone's span.
type recession struct {
	presolve.Presolved // carries the variables and then the degree
	part               *Part
	copies             exact.Int
}

// largestCones returns the cones of the highest dimension, among the parts that have points.
func (p *Problem) largestCones(c *work.Control) (cones []recession) {
	for part := range p.Parts(c) {
		r := part.graded(c)
		if r == nil || len(cones) > 0 && r.Dim < cones[0].Region.Dim {
			continue
		}
		k := recession{presolve.Recession(c, part.presolved), part, exact.One}
		if len(cones) > 0 && k.Region.Dim < cones[0].Region.Dim {
			continue
		}
		if k.Region.Dim < r.Dim {
			k.copies = countCore(c, r)
		}
		if k.copies.IsZero() {
			continue
		}
		if len(cones) > 0 && k.Region.Dim > cones[0].Region.Dim {
			cones = nil
		}
		c.Afford(int64(len(cones))*exact.MatrixBytes(2*(r.Dim+r.Cuts()+len(k.Carried)), r.Dim+1), "the list of parts")
		cones = append(cones, k)
	}
	return cones
}

// integral returns that of a weight over the slice of degree 1, and its volume if the weight is nil.
func (k recession) integral(c *work.Control, method Method, weight *system.Weight) exact.Rat {
	cone := &volume.Cone{Region: k.Region, Degree: k.Carried[len(k.Carried)-1], Terms: volume.Plain()}
	if weight != nil {
		if len(weight.Terms) == 0 {
			return exact.Rat{}
		}
		var used []int
		for j := range weight.Terms[0].Exponent {
			if slices.ContainsFunc(weight.Terms, func(t laurent.Term) bool { return !t.Exponent[j].IsZero() }) {
				used, cone.Forms = append(used, j), append(cone.Forms, k.Carried[j])
			}
		}
		cone.Terms = volume.OnSlice(weight.Terms, used, k.Region.Dim)
	}
	ways := []race.Way[exact.Rat]{
		{Name: OverCones.String(), Run: func(c *work.Control) exact.Rat { return volume.OverVertices(c, cone) }},
		{Name: descent.Engine.Name, Run: func(c *work.Control) exact.Rat { return volume.OverFaces(c, cone) }},
		// A system of little width can have too many vertices for either, and yet an easy series.
		{Name: race.Whole, Handicap: 4, Run: func(c *work.Control) exact.Rat {
			if k.part.system.Summand != nil {
				race.Decline("only cones and faces integrate a weight")
			}
			return method.chooser().Series(c, k.part.posed()).Leading(k.Region.Dim).Div(k.copies.Rat())
		}},
	}
	if i := slices.IndexFunc(ways, func(way race.Way[exact.Rat]) bool { return way.Name == method.String() }); i >= 0 {
		ways = ways[i : i+1]
	} else if method != Auto {
		ways = []race.Way[exact.Rat]{{Name: method.String(), Run: ways[2].Run}}
	}
	return race.First(c, ways...)
}

// volumeBySeries serves where the parts of the highest dimension cancel, so that lower terms decide.
func volumeBySeries(c *work.Control, s *system.System, method Method) (value exact.Rat, order int) {
	weighted := *s
	weighted.Summand = nil
	plain := work.Must(work.Must(Lift(c, &weighted)).Series(c, method))
	if order = plain.PoleOrder(); s.Summand == nil {
		return plain.Leading(order), order
	}
	if order == 0 {
		return work.Must(work.Must(Lift(c, s)).Count(c, method)).Value.Rat(), 0
	}
	for _, t := range s.Summand.Terms {
		weighted.Summand = &system.Weight{Terms: laurent.Polynomial{laurent.Monomial(t.Exponent)}}
		degree := weighted.Summand.Degree()
		overCone := work.Must(work.Must(Lift(c, &weighted)).Series(c, method)).Leading(order + degree)
		value = value.Add(t.Coefficient.Mul(overCone).Div(volume.Rising(order, degree).Rat()))
	}
	return value, order
}
