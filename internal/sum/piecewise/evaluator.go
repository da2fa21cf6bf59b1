package piecewise

import (
	"math/bits"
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
	spread  []int // slack i of the start cone is below 2^spread[i] times the largest entry of (u, 1), in size
}

// corner is a vertex with its cones.
type corner struct {
	*vertex
	cones  []unimodular
	tables [][]uint64 // for each prime: see tabulate
	// Most offsets are shared by several cones. offsets has each once, modulo the denominator, and uses has
	// for each cone and generator the position of its own.
	offsets [][]uint64
	uses    []int32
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

// primesAt returns how many primes tell all possible counts apart. A point is known by its dim slacks.
func (f *fan) primesAt(u exact.Vector) int {
	size, digits := 0, 0
	for _, x := range u {
		size = max(size, x.BitLen())
	}
	for _, spread := range f.spread {
		digits += max(0, spread+size)
	}
	return digits/61 + 1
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
			e.corners[i] = e.newCorner(v)
		}
		f.corners, f.cones = append(f.corners, e.corners[i]), f.cones+len(e.corners[i].cones)
		for k, constraint := range e.start.Slacks {
			row := e.rows[constraint]
			slack := append(row[:e.rank:e.rank], row[e.rank+e.dim]).Clone()
			slack.Scale(v.Den)
			for j, y := range v.Rows {
				slack.AddMul(row[e.rank+j], y[e.dim:])
			}
			var sum exact.Int
			for _, a := range slack {
				sum = sum.Add(a.Abs())
			}
			f.spread[k] = max(f.spread[k], sum.BitLen()-v.Den.BitLen()+1)
		}
	}
	e.Bytes += 8*int64(len(vertices)) + exact.MatrixBytes(len(f.domain), 2)
	return f
}

func (e *Evaluator) newCorner(v *vertex) *corner {
	if v.Den.BitLen()+bits.Len(uint(e.dim)) > 62 {
		work.Abort(work.TooLarge("a remainder would be no residue"))
	}
	held, positions := e.Bytes, map[string]int32{}
	k := &corner{vertex: v, cones: e.split(v, &held)}
	for _, cone := range k.cones {
		if cone.offsets == nil {
			cone.offsets = exact.NewMatrix(e.dim, e.rank+1)
		}
		for _, offset := range cone.offsets {
			key := offset.String()
			if _, known := positions[key]; !known {
				positions[key], k.offsets = int32(len(k.offsets)), append(k.offsets, k.residues(nil, offset))
			}
			k.uses = append(k.uses, positions[key])
		}
	}
	e.Bytes = held
	return k
}

// residues appends the entries of v modulo the denominator.
func (k *corner) residues(dst []uint64, v exact.Vector) []uint64 {
	for _, x := range v {
		dst = append(dst, x.Residue(uint64(k.Den.Word())))
	}
	return dst
}

// remainders appends the value of each offset at u.
func (k *corner) remainders(dst []uint64, u exact.Vector) []uint64 {
	var room [8]uint64
	den, point := uint64(k.Den.Word()), k.residues(room[:0], u)
	for _, offset := range k.offsets {
		var hi, lo uint64
		for i, a := range offset {
			high, low := bits.Mul64(a, point[i])
			var carry uint64
			lo, carry = bits.Add64(lo, low, 0)
			if hi += high + carry; hi >= den {
				hi -= den
			}
		}
		_, remainder := bits.Div64(hi, lo, den)
		dst = append(dst, remainder)
	}
	return dst
}

// sum returns what the cones add up to modulo prime p, given the residues of u and the remainders.
func (k *corner) sum(p int, f modular.Field, u, remainders []uint64) (sum uint64) {
	table, uses, dim := k.tables[p], k.uses, k.Dim
	apex := f.Dot(u, table)
	for table = table[len(u):]; len(table) > 0; table, uses = table[dim+2+dim/2:], uses[dim:] {
		// The remainders are small, so hi stays below the prime.
		var hi, lo uint64
		for j, slope := range table[:dim] {
			high, low := bits.Mul64(slope, remainders[uses[j]])
			var carry uint64
			lo, carry = bits.Add64(lo, low, 0)
			hi, _ = bits.Add64(hi, high, carry)
		}
		height := f.Add(f.Reduce(hi, lo), f.Sub(apex, table[dim]))
		square, value := f.Mul(height, height), table[dim+1]
		for _, coefficient := range table[dim+2 : dim+2+dim/2] {
			value = f.Add(f.Mul(value, square), coefficient)
		}
		if dim%2 == 1 {
			value = f.Mul(value, height)
		}
		sum = f.Add(sum, value)
	}
	return sum
}

// tabulate returns the height of the vertex as a form in (u, 1), and then a row for each cone. That has what
// each remainder adds to the height, half the sum of the slopes, and the cone's count as a polynomial in the
// height less that half. It has only the powers dim, dim - 2, ...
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
	series := make([]uint64, e.dim+1)
	for column := range e.rank + 1 {
		table = append(table, f.Mul(unit, f.From(along(func(i int) exact.Int { return k.Rows[i][e.dim+column] }))))
	}
	for _, cone := range k.cones {
		e.control.Spend(float64(1000 + 20*e.dim*e.dim))
		for j, generator := range cone.generators {
			expansion.Slopes[j] = along(func(i int) exact.Int { return generator[i] })
		}
		expansion.Expand()
		for _, slope := range expansion.Slopes {
			table = append(table, f.Mul(unit, f.From(slope)))
		}
		table = append(table, expansion.Center)
		scale := over(expansion.Product())
		if cone.sign < 0 {
			scale = f.Neg(scale)
		}
		expansion.ExpEven(series, expansion.Log, scale, 0)
		for m := 0; m <= e.dim; m += 2 {
			table = append(table, f.Mul(series[m], inverseFactorial[e.dim-m]))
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
	if len(primes) > f.primes || float64(6*f.cones*e.dim*len(primes)) > most {
		return count, false
	}
	var room [136]uint64
	sums := primes.Table(1)
	for p := range primes {
		prime, residues := modular.Nth(p), room[:0:8]
		for _, x := range u {
			residues = append(residues, prime.Residue(x))
		}
		var sum uint64
		for _, k := range f.corners {
			c.Check()
			sum = prime.Add(sum, k.sum(p, prime.Field, residues, k.remainders(room[8:8], u)))
		}
		primes[p], sums[p][0] = prime, prime.Plain(sum)
	}
	if len(primes) == 1 {
		return exact.New(int64(sums[0][0])), true
	}
	return primes.Recover(c, sums)[0], true
}
