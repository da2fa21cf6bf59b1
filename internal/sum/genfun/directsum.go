package genfun

import (
	"encoding/binary"
	"slices"

	"github.com/polyomega/polyomega/internal/geometry/barvinok"
	"github.com/polyomega/polyomega/internal/geometry/cone"
	"github.com/polyomega/polyomega/internal/geometry/lift"
	"github.com/polyomega/polyomega/internal/geometry/lp"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/modular"
	"github.com/polyomega/polyomega/internal/work"
)

// directSum is one core's share of a direct expansion. Cones with equal denominators share a division.
type directSum struct {
	control *work.Control
	region  *lift.Region
	method  Method
	meter   *meter
	window  window
	primes  modular.Basis

	terms    [][]uint64
	groups   map[string]directGroup
	splitter barvinok.Splitter
	scratch  []uint64
}

type directGroup struct {
	denominator []int64
	numerator   [][]uint64
}

// directTerms returns the terms in the window. Only Barvinok can deal with level generators.
func directTerms(c *work.Control, r *lift.Region, degree exact.Vector, w window, method Method, m *meter) exact.Vector {
	return untilGeneric(c, r, w.bound, func(primes modular.Basis, direction exact.Vector) exact.Vector {
		sums := eliminate(c, r.Start(c, direction, degree), func(k *crew[*directSum]) *directSum {
			return &directSum{control: k.team.Control, region: r, method: method, meter: m, window: w, primes: primes,
				terms: primes.Table(w.length), groups: make(map[string]directGroup), splitter: barvinok.Splitter{Control: k.team.Control}}
		})
		terms := primes.Table(w.length)
		for _, s := range sums {
			s.flush(c)
			addTables(primes, terms, s.terms)
		}
		return primes.Recover(c, terms)
	})
}

func (s *directSum) spend(cost float64) { s.meter.spend(cost) }

func (s *directSum) visit(v *lp.Vertex) {
	if s.method != Barvinok {
		s.add(planDirect(s.control, s.region, v, s.method))
		return
	}
	root := barvinok.Root(&v.Tableau, 2)
	s.split(&root)
}

func (s *directSum) split(p *piece) {
	if !p.Den.Is(1) {
		s.meter.spend(prices{dim: float64(p.Dim)}.splitOf(p.Den))
		s.splitter.Split(p, s.split)
		return
	}
	k := newDirectCone(s.control, p.Rounded(0), p.Sign, Parallelepiped, nil)
	level := 0
	for level < k.Dim && k.degrees[level].IsZero() {
		level++
	}
	s.meter.spend(k.way.cost + float64(k.Dim*len(s.primes)*(level+1)*(level+1))*float64(s.window.length))
	if level == 0 {
		s.add(k)
	} else {
		s.addLevel(&k.Tableau, k.sign, level)
	}
}

// clip returns the degree of a generator, or the window's length if that has the same effect.
func (s *directSum) clip(degree exact.Int) int {
	return exact.Min(degree, exact.New(int64(s.window.length))).Int()
}

func (s *directSum) add(k *directCone) {
	var key []byte
	denominator := make([]int64, k.Dim)
	for j, e := range k.degrees {
		denominator[j] = int64(s.clip(e))
		key = binary.AppendVarint(key, denominator[j])
	}
	group, known := s.groups[string(key)]
	if !known {
		if len(s.groups)*len(s.primes)*s.window.length > maxTallyCells/16 {
			s.flush(s.control)
		}
		group = directGroup{denominator, s.primes.Table(s.window.length)}
		s.groups[string(key)] = group
	}
	k.addNumerator(s.control, s.primes, group.numerator, s.window.low)
}

func (s *directSum) flush(c *work.Control) {
	for _, group := range s.groups {
		for i, p := range s.primes {
			for _, e := range group.denominator {
				c.Check()
				p.DivideBinomial(group.numerator[i], e)
			}
		}
		addTables(s.primes, s.terms, group.numerator)
	}
	clear(s.groups)
}

// addLevel adds a piece of determinant 1, some of whose generators a split has left level. They make
// a pole of that order in eps, so each term is expanded in eps that far.
func (s *directSum) addLevel(t *cone.Tableau, sign, level int) {
	direction, degree := t.Last(2)[0], t.Last(2)[1]
	first, width := s.clip(degree[t.Dim].Sub(s.window.low)), level+1
	length := s.window.length - first
	if length == 0 {
		return
	}
	s.control.Afford(8*int64(length*width), "the series")
	s.scratch = slices.Grow(s.scratch[:0], length*width)[:length*width]
	poles, factor := newTodd(level), make([]uint64, width)
	for k, prime := range s.primes {
		f, series := prime.Field, s.scratch
		poles.use(prime)
		poles.slopes = poles.slopes[:0]
		for j, e := range degree[:t.Dim] {
			if e.IsZero() {
				poles.slopes = append(poles.slopes, f.Residue(direction[j]))
			}
		}
		if poles.expand(); poles.product == 0 {
			work.Abort(errDegenerate)
		}
		clear(series)
		poles.exponential(series[:width], f.Sub(f.Residue(direction[t.Dim]), poles.center))
		for j, e := range degree[:t.Dim] {
			if e.IsZero() {
				continue
			}
			poles.exponential(factor, f.Residue(direction[j]))
			for at, step := s.clip(e)*width, s.clip(e)*width; at < len(series); at += width {
				s.control.Check()
				for m := range width {
					series[at+m] = f.Add(series[at+m], f.Convolve(factor[:m+1], series[at-step:]))
				}
			}
		}
		scale := f.Mul(f.Inverse(poles.product), f.Residue(exact.New(int64(sign))))
		for i, term := range s.terms[k][first:] {
			s.terms[k][first+i] = f.Add(term, f.Mul(scale, f.Convolve(poles.series, series[i*width:])))
		}
	}
}
