package piecewise

import (
	"math/rand/v2"
	"slices"

	"github.com/polyomega/polyomega/internal/geometry/convex"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/modular"
	"github.com/polyomega/polyomega/internal/sum/todd"
	"github.com/polyomega/polyomega/internal/work"
)

// Evaluator counts a convex system at one value of its parameters after another. It keeps the split cones
// of the vertices that it has met, and never multiplies out a formula. A count then costs a few remainders
// and one polynomial for each cone, modulo enough primes.
//
// Many goroutines may call At together, but none while Learn runs.
type Evaluator struct {
	*explorer // nil if there is no solution for any parameters
	fans      []*fan
	corners   []*corner // of each vertex
	Bytes     int64
}

// fan is the vertices at one point. Brion's theorem holds with them wherever all are in the polytope.
type fan struct {
	domain  exact.Matrix
	corners []*corner
	cones   int
	primes  int   // for which all the corners have tables
	spread  []int // y[i] is below 2^spread[i] times the largest of 1 and the u, in size
}

// corner is a vertex with its cones.
type corner struct {
	*vertex
	cones  []unimodular
	tables [][]uint64 // for each prime, a row for each cone: see tabulate
}

// NewEvaluator returns nil if s, which has no formula and no weight, is unbounded for fixed parameters.
func NewEvaluator(c *work.Control, s *system.System) *Evaluator {
	f := newFamily(c, s)
	if f == nil {
		return new(Evaluator)
	}
	var inY exact.Matrix
	for _, row := range f.rows {
		inY = append(inY, row[f.rank:])
	}
	if !convex.Recession(c, f.dim, inY, nil).IsOrigin() {
		return nil
	}
	return &Evaluator{explorer: f.explorer(), Bytes: exact.MatrixBytes(3*len(f.rows)+s.Variables, s.Variables)}
}

// locate returns (u, 1) for the parameters, or nil if they belong to no u.
func (e *Evaluator) locate(parameters exact.Vector) exact.Vector {
	at := func(form exact.Vector) exact.Int { return parameters.Dot(form).Add(form[len(parameters)]) }
	if e.explorer == nil || slices.ContainsFunc(e.equations, func(form exact.Vector) bool { return !at(form).IsZero() }) {
		return nil
	}
	u := make(exact.Vector, len(e.inverse))
	for k, form := range e.inverse {
		if u[k] = at(form); !u[k].Mod(e.den).IsZero() {
			return nil
		}
	}
	u.Divide(e.den)
	return u
}

func (e *Evaluator) fanAt(u exact.Vector) *fan {
	for _, f := range slices.Backward(e.fans) {
		if !slices.ContainsFunc(f.domain, func(form exact.Vector) bool { return form.Dot(u).Sign() < 0 }) {
			return f
		}
	}
	return nil
}

// primesAt returns how many primes tell apart all counts of points in a box around the vertices.
func (f *fan) primesAt(u exact.Vector) int {
	size, bits := 0, 0
	for _, x := range u {
		size = max(size, x.BitLen())
	}
	for _, spread := range f.spread {
		bits += max(0, spread+size) + 1
	}
	return bits/61 + 1
}

// Learn prepares At for these parameters, unless their polytope is empty. If it is stopped, what was
// learned before stays.
func (e *Evaluator) Learn(c *work.Control, parameters exact.Vector) {
	u := e.locate(parameters)
	if u == nil {
		return
	}
	e.control = c
	f := e.fanAt(u)
	if f == nil {
		if f = e.newFan(u); f == nil {
			return
		}
		e.fans = append(e.fans, f)
	}
	for ; f.primes < f.primesAt(u); f.primes++ {
		for _, k := range f.corners {
			if len(k.tables) == f.primes {
				k.tables = append(k.tables, e.tabulate(k, modular.Nth(f.primes)))
				e.Bytes += 8 * int64(len(k.tables[f.primes]))
			}
		}
	}
}

func (e *Evaluator) newFan(u exact.Vector) *fan {
	vertices := e.verticesAt(u)
	if len(vertices) == 0 {
		return nil
	}
	e.corners = append(e.corners, make([]*corner, len(e.vertices)-len(e.corners))...)
	f := &fan{domain: e.domain(vertices), spread: slices.Repeat([]int{-1 << 20}, e.dim)}
	for _, i := range vertices {
		v := e.vertices[i]
		if e.corners[i] == nil {
			held := e.Bytes
			e.corners[i], e.Bytes = &corner{vertex: v, cones: e.split(v, &held)}, held
		}
		f.corners, f.cones = append(f.corners, e.corners[i]), f.cones+len(e.corners[i].cones)
		for k, row := range v.Rows {
			var sum exact.Int
			for _, a := range row[e.dim:] {
				sum = sum.Add(a.Abs())
			}
			f.spread[k] = max(f.spread[k], sum.BitLen()-v.Den.BitLen()+1)
		}
	}
	e.Bytes += 8*int64(len(vertices)) + exact.MatrixBytes(len(f.domain), 2)
	return f
}

// rowLength is that of a cone in a table.
func (e *Evaluator) rowLength() int { return e.rank + 1 + e.dim + e.dim/2 + 1 }

// tabulate returns for each cone the height of its corner, less half the slopes, as a form in (u, 1) and the
// remainders. Then come the coefficients of the cone's count as a polynomial in that height, which has only
// the powers dim, dim - 2, ...
func (e *Evaluator) tabulate(k *corner, prime *modular.Prime) (table []uint64) {
	f, random := prime.Field, rand.New(rand.NewPCG(0, 0))
	direction := make([]uint64, e.dim)
	for i := range direction {
		direction[i] = f.From(random.Uint64N(f.P))
	}
	along := func(entry func(i int) exact.Int) (sum uint64) {
		for i, d := range direction {
			sum = f.Add(sum, f.Mul(d, f.Residue(entry(i))))
		}
		return sum
	}
	over := func(x uint64) uint64 {
		if x == 0 {
			work.Abort(work.TooLarge("a denominator is a multiple of the prime"))
		}
		return f.Inverse(x)
	}
	unit := over(f.From(f.Residue(k.Den)))
	expansion, inverseFactorial := todd.New(e.dim), prime.Constants(e.dim+2).InverseFactorial
	expansion.Use(prime)
	for _, cone := range k.cones {
		e.control.Spend(float64(1000 + 20*e.dim*e.dim))
		for j, generator := range cone.generators {
			expansion.Slopes[j] = along(func(i int) exact.Int { return generator[i] })
		}
		expansion.Expand()
		for column := range e.rank + 1 {
			table = append(table, f.Mul(unit, f.From(along(func(i int) exact.Int { return k.Rows[i][e.dim+column] }))))
		}
		table[len(table)-1] = f.Sub(table[len(table)-1], f.From(expansion.Center))
		for _, slope := range expansion.Slopes {
			table = append(table, f.Mul(unit, f.From(slope)))
		}
		scale := over(expansion.Product)
		if cone.sign < 0 {
			scale = f.Neg(scale)
		}
		for m := 0; m <= e.dim; m += 2 {
			table = append(table, f.Mul(scale, f.Mul(expansion.Series[m], inverseFactorial[e.dim-m])))
		}
	}
	return table
}

// At returns the count, and false if that needs Learn first or would cost more than so many nanoseconds.
func (e *Evaluator) At(c *work.Control, parameters exact.Vector, most float64) (count exact.Int, ok bool) {
	u := e.locate(parameters)
	if u == nil {
		return count, true
	}
	f := e.fanAt(u)
	if f == nil {
		return count, false
	}
	primes := make(modular.Basis, f.primesAt(u))
	if len(primes) > f.primes || float64(f.cones*e.dim*(10+5*len(primes))) > most {
		return count, false
	}
	width := len(u) + e.dim
	sums, values := primes.Table(1), primes.Table(width)
	for p := range primes {
		primes[p] = modular.Nth(p)
		for i, x := range u {
			values[p][i] = primes[p].Residue(x)
		}
	}
	for _, k := range f.corners {
		c.Check()
		for n, cone := range k.cones {
			for j := range e.dim {
				var remainder exact.Int
				if cone.offsets != nil {
					remainder = u.Dot(cone.offsets[j]).Mod(k.Den)
				}
				for p, prime := range primes {
					values[p][len(u)+j] = prime.Residue(remainder)
				}
			}
			for p, prime := range primes {
				row := k.tables[p][n*e.rowLength():][:e.rowLength()]
				sums[p][0] = prime.Add(sums[p][0], horner(prime.Field, row[width:], prime.Dot(row[:width], values[p]), e.dim))
			}
		}
	}
	for p, prime := range primes {
		sums[p][0] = prime.Plain(sums[p][0])
	}
	return primes.Recover(c, sums)[0], true
}

// horner evaluates the polynomial with these coefficients of x^degree, x^(degree-2), ...
func horner(f modular.Field, coefficients []uint64, x uint64, degree int) uint64 {
	square, value := f.Mul(x, x), coefficients[0]
	for _, coefficient := range coefficients[1:] {
		value = f.Add(f.Mul(value, square), coefficient)
	}
	if degree%2 == 1 {
		return f.Mul(value, x)
	}
	return value
}
