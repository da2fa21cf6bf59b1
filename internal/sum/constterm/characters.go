package constterm

import (
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/lattice"
	"github.com/polyomega/polyomega/internal/num/modular"
	"github.com/polyomega/polyomega/internal/sum/todd"
)

// A cone's lattice points are the y >= 0 on which Den characters are all 1, so its generating
// function is the average, over the characters, of a product of geometric series:
//
//	1/Den * sum of chi(constant) / prod (1 - chi_i e^(slope_i eps)).
//
// That is Den terms where the parallelepiped has up to Den^(d-1) points, and most terms are cheap: only
// an axis with chi_i = 1 adds to the pole, so a character that is 1 on none is a product of d table
// entries. This ends Barvinok's recursion at determinants of a thousand rather than 1, which saves its
// last and widest levels. The primes are chosen to have the roots of unity.

// group is the characters of a piece: the combinations of some of its rows, modulo the determinant.
type group struct {
	size     int
	exponent int            // characters take values among the roots of unity of this order
	rows     []exact.Vector // the generators
	orders   []int          // of each modulo those before it
	steps    []int          // their entries as exponents of the root, dim for each

	span lattice.Span
}

// find sets g to the characters of p, and reports whether they are few enough and their roots exist.
func (g *group) find(p *piece, limit int64) bool {
	det, ok := p.Den.Int64()
	if !ok || det > limit || det <= modular.MaxRootOrder && !smooth(det) {
		return false
	}
	g.size, g.exponent, g.rows, g.orders, g.steps = int(det), 1, g.rows[:0], g.orders[:0], g.steps[:0]
	if det == 1 {
		return true
	}
	// The row of the largest order comes first. Usually it generates the whole group.
	var first exact.Vector
	content := p.Den
	for _, row := range slices.Backward(p.Rows) {
		if c := row[:p.Dim].Content(p.Den); c.Cmp(content) < 0 {
			if first, content = row, c; c.Is(1) {
				break
			}
		}
	}
	order := p.Den.Quo(content).Int()
	if !modular.HasRoots(int64(order)) {
		return false
	}
	g.rows, g.orders = append(g.rows, first), append(g.orders, order)
	if order < g.size {
		g.span.Reset(p.Dim, p.Dim, p.Den)
		g.span.Insert(first)
		for i := 0; order < g.size; i++ {
			if growth := g.span.Insert(p.Rows[i]).Int(); growth > 1 {
				g.rows, g.orders = append(g.rows, p.Rows[i]), append(g.orders, growth)
				order, content = order*growth, p.Rows[i][:p.Dim].Content(content)
			}
		}
	}
	g.exponent = p.Den.Quo(content).Int()
	for _, row := range g.rows {
		for _, x := range row[:p.Dim] {
			g.steps = append(g.steps, g.phase(x))
		}
	}
	return modular.HasRoots(int64(g.exponent))
}

// smooth reports whether n has no prime factor without roots of unity.
func smooth(n int64) bool {
	r := modular.RootOrders % n
	return r == 0 || r*r%n*r%n*r%n == 0
}

// phase returns the entry x of a generator as an exponent of the root.
func (g *group) phase(x exact.Int) int {
	return int(uint32(x.Residue(uint64(g.size))) / uint32(g.size/g.exponent))
}

// characterSum holds the terms of one piece for one prime, over the denominator of its trivial
// character. The characters come in runs along the first generator.
type characterSum struct {
	group
	todd  *todd.Expansion
	roots *modular.Roots

	digits   []int    // for each run, the multiples of the other generators
	simple   []uint64 // for each character, its coefficient of eps^dim if it has no pole, or else 0
	polar    []polarTerm
	cells    []uint64 // the series of the polar terms
	powers   []uint64 // of each slope, from 0 to dim; empty until a polar term needs them
	values   []int    // of the current character on each axis
	log      []uint64
	runPhase []int
}

// polarTerm is a character other than the trivial one that is 1 on some axis.
type polarTerm struct {
	run, multiple int
	start, length int // in cells; the series ends at eps^dim
}

// expand computes the terms, once the Todd series is there.
func (s *characterSum) expand(prime *modular.Prime) {
	s.polar, s.cells, s.powers, s.digits = s.polar[:0], s.cells[:0], s.powers[:0], s.digits[:0]
	s.roots = prime.Roots(s.exponent)
	s.simple = slices.Grow(s.simple[:0], s.size)[:s.size]
	d, n, length := s.todd.Dim, s.exponent, s.orders[0]
	for run := range s.size / length {
		clear(s.values)
		for k, rest := 1, run; k < len(s.orders); k++ {
			digit := rest % s.orders[k]
			rest /= s.orders[k]
			s.digits = append(s.digits, digit)
			for i, step := range s.steps[k*d : (k+1)*d] {
				s.values[i] = (s.values[i] + digit*step) % n
			}
		}
		s.expandRun(run, s.simple[run*length:][:length])
	}
}

// expandRun goes along one run. The first run holds the conjugate of each of its characters, whose
// term follows from 1/(1 - 1/z) = -z/(1 - z), so half of it is enough.
func (s *characterSum) expandRun(run int, simple []uint64) {
	f, inverse, n := s.todd.Field, s.roots.Inverse, s.exponent
	values, steps := s.values, s.steps[:len(s.values)]
	first, last, total, totalStep := 0, len(simple)-1, 0, 0
	if run == 0 {
		first, last, simple[0] = 1, len(simple)/2, 0
		copy(values, steps)
		for _, step := range steps {
			totalStep += step
		}
		totalStep %= n
	}
	for multiple := first; multiple <= last; multiple++ {
		product := s.todd.Product
		for i, value := range values {
			product = f.Mul(product, inverse[value])
			values[i] = wrap(value+steps[i], n)
		}
		simple[multiple] = product
		if product == 0 {
			s.addPolar(run, multiple)
		}
		if total = wrap(total+totalStep, n); run == 0 && 2*multiple != len(simple) {
			twist := s.roots.Power[total]
			if len(values)%2 == 1 {
				twist = f.Neg(twist)
			}
			simple[len(simple)-multiple] = f.Mul(product, twist)
			if product == 0 {
				s.addConjugate(len(simple)-multiple, twist)
			}
		}
	}
}

// wrap returns x modulo n, for x in [0, 2n).
func wrap(x, n int) int { return x - n + n&((x-n)>>63) }

// addPolar expands the character that values has just left.
func (s *characterSum) addPolar(run, multiple int) {
	t, f, d, n := s.todd, s.todd.Field, s.todd.Dim, s.exponent
	if len(s.powers) == 0 {
		for _, slope := range t.Slopes {
			for m, power := 0, f.One; m <= d; m, power = m+1, f.Mul(power, slope) {
				s.powers = append(s.powers, power)
			}
		}
	}
	length := 1
	for i, value := range s.values {
		if value == s.steps[i] {
			length++
		}
	}
	log, scale := s.log[:length], f.One
	copy(log, t.Log)
	for i, value := range s.values {
		if value = wrap(value+n-s.steps[i], n); value != 0 {
			scale = f.Mul(scale, f.Mul(f.Neg(t.Slopes[i]), s.roots.Inverse[value]))
			change, powers := s.roots.Log(value, length)[:length], s.powers[i*(d+1):][:length]
			for m := 1; m < length; m++ {
				log[m] = f.Add(log[m], f.Mul(change[m], powers[m]))
			}
		}
	}
	t.Exp(s.newTerm(run, multiple, length), log, scale)
}

// addConjugate mirrors the last polar term. twist is the factor for its last coefficient.
func (s *characterSum) addConjugate(multiple int, twist uint64) {
	f, original := s.todd.Field, s.polar[len(s.polar)-1]
	series := s.newTerm(0, multiple, original.length)
	for m := original.length - 1; m >= 0; m-- {
		series[m], twist = f.Mul(s.cells[original.start+m], twist), f.Neg(twist)
	}
}

func (s *characterSum) newTerm(run, multiple, length int) []uint64 {
	start := len(s.cells)
	s.polar = append(s.polar, polarTerm{run, multiple, start, length})
	s.cells = slices.Grow(s.cells, length)[:start+length]
	return s.cells[start:]
}

// sum sets series to the sum of all terms, given the phase of each generator's constant.
func (s *characterSum) sum(series []uint64, phases []int) {
	f, power, n, length := s.todd.Field, s.roots.Power, s.exponent, s.orders[0]
	copy(series, s.todd.Series)
	s.runPhase = s.runPhase[:0]
	var hi, lo uint64
	for run, others := 0, phases[1:]; run*length < s.size; run++ {
		phase := 0
		for k, other := range others {
			phase = (phase + s.digits[run*len(others)+k]*other) % n
		}
		s.runPhase = append(s.runPhase, phase)
		step := phases[0]
		for _, term := range s.simple[run*length:][:length] {
			hi, lo = f.MulAdd(hi, lo, term, power[phase])
			phase = wrap(phase+step, n)
		}
	}
	top := &series[len(series)-1]
	*top = f.Add(*top, f.Reduce(hi, lo))
	for _, term := range s.polar {
		root := power[uint32(s.runPhase[term.run]+term.multiple*phases[0])%uint32(n)]
		tail := series[len(series)-term.length:]
		for m, coefficient := range s.cells[term.start:][:len(tail)] {
			tail[m] = f.Add(tail[m], f.Mul(coefficient, root))
		}
	}
}

// addCharacters adds a piece whose group has been found.
func (s *summer) addCharacters(p *piece, t *tally) {
	g, d, direction := &s.characters, p.Dim, p.Last(1)[0]
	slope := t.slope(p)
	for k, prime := range s.primes {
		// All exponents are scaled by the root's denominator, which spares a division.
		f := prime.Field
		unit, det := f.Residue(p.Unit()), f.Residue(p.Den)
		s.todd.Use(prime)
		for i, x := range direction[:d] {
			s.todd.Slopes[i] = f.Mul(f.Residue(x), unit)
		}
		s.todd.Expand()
		s.entry.open(t, k, p.Sign, f.Mul(s.todd.Product, f.From(det)), f.Mul(f.Residue(slope), unit))
		series := s.todd.Series
		if g.size > 1 {
			g.expand(prime)
			series = s.series
		}
		for r := range t.period {
			if r%256 == 0 {
				s.control.Check()
			}
			hi, lo := f.MulAdd(0, 0, f.Residue(p.AtApex(direction, r)), det)
			if !p.IsRoot() {
				p.Offsets(s.offsets, r)
				for i, offset := range s.offsets {
					hi, lo = f.MulAdd(hi, lo, f.Residue(offset), f.Residue(direction[i]))
				}
			}
			if g.size > 1 {
				s.phases = s.phases[:0]
				for _, row := range g.rows {
					s.phases = append(s.phases, g.phase(p.Constant(row, s.offsets, r)))
				}
				g.sum(series, s.phases)
			}
			s.entry.add(r, series, f.Sub(f.Reduce(hi, lo), s.todd.Center))
		}
	}
}
