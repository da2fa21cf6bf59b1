package systemtest

import (
	"math/rand/v2"

	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// Reach bounds the witnesses that the formulas of RandomFormula need.
const Reach = 3

// RandomFormula draws a formula of at most the given depth in so many variables. Every kind of formula and
// every function occurs, and so do repeated atoms.
func RandomFormula(random *rand.Rand, variables, depth int) *system.Formula {
	d := drawer{random: random, variables: variables}
	return d.formula(depth)
}

type drawer struct {
	random           *rand.Rand
	variables, bound int
	drawn            []system.Term // without bound variables
}

func (d *drawer) between(low, high int64) exact.Int {
	return exact.New(low + d.random.Int64N(high-low+1))
}

func (d *drawer) term(depth int) system.Term {
	if len(d.drawn) > 0 && d.random.IntN(5) == 0 {
		return d.drawn[d.random.IntN(len(d.drawn))].Plus(exact.One, system.Term{Constant: d.between(-1, 1)})
	}
	t := system.Term{Constant: d.between(-4, 4).Mul(d.between(0, 1))}
	for i := -d.bound; i < d.variables; i++ {
		if size := int64(1 + 2*d.random.IntN(2)); i < 0 || d.random.IntN(3) > 0 {
			t.Summands = append(t.Summands, system.Summand{Coefficient: d.between(-size, size), Variable: i})
		}
	}
	for depth > 0 && d.random.IntN(4) == 0 {
		call := system.Call{Function: system.Function(d.random.IntN(5)), Divisor: d.between(1, 4), Arguments: []system.Term{d.term(depth - 1)}}
		if call.Function >= system.Min {
			call.Arguments = append(call.Arguments, d.term(depth-1))
		}
		if d.random.IntN(3) == 0 {
			t = system.Term{}
		}
		t = t.Plus(d.between(-2, 2), call.Term())
	}
	if d.bound == 0 {
		d.drawn = append(d.drawn, t)
	}
	return t
}

func (d *drawer) formula(depth int) *system.Formula {
	kind := system.Kind(d.random.IntN(8))
	if depth > 0 && d.random.IntN(2) == 0 {
		kind |= system.And
	}
	if depth == 0 || kind == system.Exists && d.bound > 1 {
		kind &^= system.And
	}
	switch kind {
	case system.Not:
		return system.Negation(d.formula(depth - 1))
	case system.Exists:
		return d.exists(depth)
	case system.And, system.Or:
		f := &system.Formula{Kind: kind}
		for range 2 + d.random.IntN(2) {
			f.Parts = append(f.Parts, d.formula(depth-1))
		}
		return f
	}
	f := &system.Formula{Kind: kind, Term: d.term(2 - min(d.bound, 2)), Modulus: d.between(1, 5)}
	if d.random.IntN(2) == 0 {
		return system.Negation(f)
	}
	return f
}

func (d *drawer) exists(depth int) *system.Formula {
	f := &system.Formula{Kind: system.Exists}
	var body []*system.Formula
	for range 1 + d.random.IntN(2-d.bound) {
		d.bound++
		f.Bound = append(f.Bound, system.Bound{Variable: -d.bound, Free: d.random.IntN(2) == 0})
		own := system.Term{Summands: []system.Summand{{Coefficient: exact.One, Variable: -d.bound}}}
		size := (&system.Call{Function: system.Abs, Arguments: []system.Term{own}}).Term()
		body = append(body, system.Atom(system.NonNegative, system.Term{Constant: d.between(1, Reach)}.Plus(exact.New(-1), size)))
	}
	for range 1 + d.random.IntN(3) {
		body = append(body, d.formula(d.random.IntN(depth)))
	}
	f.Parts = []*system.Formula{system.AllOf(body...)}
	d.bound -= len(f.Bound)
	return f
}
