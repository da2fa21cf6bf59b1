package volume

import (
	"slices"

	"github.com/polyomega/polyomega/internal/geometry/lp"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/modular"
	"github.com/polyomega/polyomega/internal/work/walk"
)

// adder is one core's sum.
type adder struct {
	*slice
	walker       *walk.Walker
	terms        []Term
	primes       modular.Basis
	coefficients [][]fraction // for each term and prime
	tables       [][]uint64   // of inverse factorials, for each prime
	sums         []fraction

	// These are for one vertex and term: the forms that have a power, and the power of each axis.
	raised     exact.Matrix
	ofRaised   []int
	ofAxes     []int
	degree     int // n + k
	extraPower int // of Den, which the entries of the tableau are over

	// These are for one prime too. rows has the raised forms, and then g at each level of the differences.
	field             modular.Field
	inverseFactorials []uint64
	den               uint64
	rows              []uint64
	total             fraction
	unchecked         int
}

func newAdder(w *walk.Walker, s *slice, terms []Term, primes modular.Basis) *adder {
	a := &adder{slice: s, walker: w, terms: terms, primes: primes}
	highest := slices.Max(s.powers)
	for _, t := range terms {
		highest = max(highest, t.degree())
	}
	w.Afford(int64(16*len(terms)+8*highest)*int64(len(primes)), "the terms of the weight")
	for _, f := range primes {
		w.Check()
		table := []uint64{f.One}
		for n := range uint64(highest) {
			table = append(table, f.Mul(table[n], f.From(n+1)))
		}
		f.InvertAll(table[1:])
		a.sums, a.tables = append(a.sums, fraction{0, f.One}), append(a.tables, table)
	}
	for _, t := range terms {
		w.Check()
		residues := make([]fraction, len(primes))
		for i, f := range primes {
			residues[i] = fraction{f.Residue(t.Coefficient.Num()), f.Residue(t.Coefficient.Den())}
		}
		a.coefficients = append(a.coefficients, residues)
	}
	return a
}

// dear is the cost from which each prime is a piece of work of its own.
const dear = 1e4

func (a *adder) visit(v *lp.Vertex) {
	w := a.walker
	for n, t := range a.terms {
		cost := a.cost(v, t)
		if cost < dear && !w.Leaf() {
			continue
		}
		a.pose(v, t)
		for i, prime := range a.primes {
			if cost >= dear && !w.Leaf() {
				continue
			}
			w.Spend(cost)
			f := prime.Field
			a.inverseFactorials = a.tables[i]
			term, coefficient := a.at(v, f), a.coefficients[n][i]
			a.sums[i].add(f, f.Mul(term.Num, coefficient.Num), f.Mul(term.Den, coefficient.Den))
		}
	}
}

// pose sets up a term at v.
func (a *adder) pose(v *lp.Vertex, t Term) {
	a.raised, a.ofRaised, a.ofAxes = a.raised[:0], a.ofRaised[:0], a.ofAxes[:0]
	a.degree, a.extraPower = a.dim-1+t.degree(), 1
	raise := func(form exact.Vector, power int) {
		if power > 0 {
			a.raised, a.ofRaised = append(a.raised, form), append(a.ofRaised, power)
			a.extraPower += power
		}
	}
	for r, constraint := range v.Lifted {
		raise(v.Rows[r], a.powers[constraint])
	}
	for i, power := range t.Powers {
		raise(v.Rows[len(v.Lifted)+i], power)
	}
	for _, constraint := range v.Slacks {
		a.ofAxes = append(a.ofAxes, a.powers[constraint])
	}
	a.raised = append(a.raised, v.Last(1)[0])
	a.rows = slices.Grow(a.rows[:0], 2*len(a.raised)*(v.Dim+1))[:2*len(a.raised)*(v.Dim+1)]
}

// at returns the share of v in the term that is posed.
func (a *adder) at(v *lp.Vertex, f modular.Field) fraction {
	for i, form := range a.raised {
		for j, x := range form {
			a.rows[i*len(form)+j] = f.From(f.Residue(x))
		}
	}
	a.field, a.den, a.total = f, f.From(f.Residue(v.Den)), fraction{0, f.One}
	a.difference(0, f.One)
	// All n + k factors but those of the raised forms are slopes, which have not been negated.
	if (a.degree-a.extraPower+1)%2 == 1 {
		a.total.Num = f.Neg(a.total.Num)
	}
	return fraction{a.total.Num, f.Mul(a.total.Den, f.Pow(a.den, uint64(a.extraPower)))}
}

// difference adds weight times the divided differences along the raised forms from level on.
func (a *adder) difference(level int, weight uint64) {
	f, width := a.field, len(a.ofAxes)+1
	g := a.rows[(len(a.ofRaised)+level)*width:][:width]
	if level == len(a.ofRaised) {
		a.total.add(f, f.Mul(weight, f.Pow(g[width-1], uint64(a.degree))), a.slopes(g))
		return
	}
	if a.unchecked++; a.unchecked%256 == 0 {
		a.walker.Check()
	}
	power, form, moved := a.ofRaised[level], a.rows[level*width:][:width], a.rows[(len(a.ofRaised)+level+1)*width:][:width]
	copy(moved, g)
	for s := range power + 1 {
		share := f.Mul(weight, f.Mul(a.inverseFactorials[s], a.inverseFactorials[power-s]))
		if (power-s)%2 == 1 {
			share = f.Neg(share)
		}
		a.difference(level+1, share)
		f.AddTo(moved, form)
	}
}

// slopes returns the product of the slopes of g, each with its rising factorial.
func (a *adder) slopes(g []uint64) uint64 {
	// Taking turns, four products do not wait for each other.
	f := a.field
	p, q, r, s := f.One, f.One, f.One, f.One
	for j, power := range a.ofAxes {
		slope := g[j]
		for range power + 1 {
			p, q, r, s, slope = q, r, s, f.Mul(p, slope), f.Add(slope, a.den)
		}
	}
	return f.Mul(f.Mul(p, q), f.Mul(r, s))
}
