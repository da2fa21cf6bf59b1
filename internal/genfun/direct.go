package genfun

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/polyomega/polyomega/internal/cone"
	"github.com/polyomega/polyomega/internal/exact"
	"github.com/polyomega/polyomega/internal/modular"
	"github.com/polyomega/polyomega/internal/omega"
	"github.com/polyomega/polyomega/internal/work"
)

// directCone is a cone without level generators, flipped so that the degree, its last row, grows along
// all of them. Its series is its parallelepiped by degree over a factor 1 - q^e for each generator.
type directCone struct {
	cone.Tableau
	sign    int
	degrees exact.Vector // of the generators, ascending
	way     traversal
	spread  exact.Int // bounds how far apart the degrees in the parallelepiped are
}

func planDirect(c *work.Control, r *omega.Region, v *omega.Vertex, method Method) *directCone {
	k := &directCone{Tableau: v.Tableau.Clone(), sign: 1, degrees: make(exact.Vector, v.Dim)}
	degree := k.Last(1)[0]
	for j := range k.Dim {
		if degree[j].Sign() < 0 {
			k.Flip(j)
			k.sign = -k.sign
		}
		period := k.Period(j)
		k.degrees[j] = k.Step(degree, j, period)
		k.spread = k.spread.Add(degree[j].Mul(period.Sub(exact.One)))
	}
	slices.SortFunc(k.degrees, exact.Int.Cmp)
	k.spread = k.spread.Quo(k.Den)
	written := func() exact.Matrix { return writtenAxes(r, v, -1) }
	k.way = chooseTraversal(c, &k.Tableau, written, method, rates{4 + 2*float64(k.Dim), k.spread.Float(0) / 16}, math.Inf(1))
	return k
}

// fraction returns the series of the cone alone.
func (k *directCone) fraction(c *work.Control) Series {
	series := Series{Shift: k.Last(1)[0][k.Dim].CeilDiv(k.Den), Denominator: make([]int64, k.Dim)}
	for j, e := range k.degrees {
		series.Denominator[j] = checkExponent(e)
	}
	length := checkLength(k.spread.Add(exact.One))
	primes := modular.NewBasis(c, k.way.index, 0)
	bytes := int64(length) * int64(16+24*len(primes))
	c.Hold(bytes, "the series")
	defer c.Release(bytes)
	numerator := primes.Table(length)
	k.addNumerator(c, primes, numerator, series.Shift)
	series.Numerator = primes.Recover(c, numerator)
	return series
}

// addNumerator adds the parallelepiped to truncated series that start at degree low. It uses up k.
func (k *directCone) addNumerator(c *work.Control, primes modular.Basis, sums [][]uint64, low exact.Int) {
	degree, length := k.Last(1)[0], exact.New(int64(len(sums[0])))
	degree[k.Dim] = degree[k.Dim].Sub(low.Mul(k.Den))
	sign := exact.New(int64(k.sign))
	if k.way.plan == nil {
		k.way.list(c, &k.Tableau, k.Den, func(degrees exact.Vector) {
			for i, p := range primes {
				f, sum, unit := p.Field, sums[i], p.Residue(sign)
				for _, degree := range degrees {
					if at, ok := degree.Int64(); ok && at < int64(len(sum)) {
						sum[at] = f.Add(sum[at], unit)
					}
				}
			}
		})
		return
	}
	graph, bytes := k.way.trellis(c, &k.Tableau, k.Den)
	defer c.Release(bytes)
	if graph.Least.Cmp(length) >= 0 {
		return
	}
	least := small(graph.Least)
	c.For(len(primes), func(i int) {
		p, sum := primes[i], sums[i][least:]
		p.AddTo(sum, graph.PathsByShift(c, p.Field, p.Residue(sign), len(sum)))
	})
}

// directSum is one core's share of a direct expansion. Cones with equal denominators share a division.
type directSum struct {
	control *work.Control
	region  *omega.Region
	method  Method
	window  window
	primes  modular.Basis

	terms  [][]uint64
	groups map[string]directGroup
}

type directGroup struct {
	denominator []int64
	numerator   [][]uint64
}

// directTerms returns the terms in the window, for a region none of whose cones has a level generator.
func directTerms(c *work.Control, r *omega.Region, start *omega.Vertex, w window, primes modular.Basis, method Method) exact.Vector {
	sums := eliminate(c, start, func(k *crew[*directSum]) *directSum {
		return &directSum{k.team.Control, r, method, w, primes, primes.Table(w.length), make(map[string]directGroup)}
	})
	terms := primes.Table(w.length)
	for _, s := range sums {
		s.flush(c)
		addTables(primes, terms, s.terms)
	}
	return primes.Recover(c, terms)
}

func (s *directSum) visit(v *omega.Vertex) {
	k := planDirect(s.control, s.region, v, s.method)
	var key []byte
	denominator := make([]int64, k.Dim)
	for j, e := range k.degrees {
		denominator[j] = int64(small(exact.Min(e, exact.New(int64(s.window.length)))))
		key = binary.AppendVarint(key, denominator[j])
	}
	group, known := s.groups[string(key)]
	if !known {
		if len(s.groups)*len(s.primes)*s.window.length > maxTallyCells {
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
