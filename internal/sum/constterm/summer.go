package constterm

import (
	"fmt"
	"math"
	"math/rand/v2"
	"sync"

	"github.com/polyomega/polyomega/internal/geometry/barvinok"
	"github.com/polyomega/polyomega/internal/geometry/cone"
	"github.com/polyomega/polyomega/internal/geometry/elimination"
	"github.com/polyomega/polyomega/internal/geometry/lift"
	"github.com/polyomega/polyomega/internal/geometry/lp"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/modular"
	"github.com/polyomega/polyomega/internal/sum/todd"
	"github.com/polyomega/polyomega/internal/sum/traversal"
	"github.com/polyomega/polyomega/internal/work"
	"github.com/polyomega/polyomega/internal/work/walk"
)

// piece carries the direction l as its last row.
type piece = barvinok.Piece

// summation is a sum of constant terms over the cones of a region.
type summation struct {
	region *lift.Region
	method traversal.Method
	dim    int       // of the cones that are summed
	length int       // the number of terms
	bound  exact.Int // on each term
	// rows are carried just before the direction, and each passes a vertex's cones to summer.add.
	rows exact.Matrix
	each func(*summer, *lp.Vertex)
	key  exact.Vector // the numbers that each depends on

	primes modular.Basis
}

// run returns the terms.
func (u *summation) run(c *work.Control) exact.Vector {
	return UntilGeneric(c, u.region, u.bound, func(primes modular.Basis, direction exact.Vector) exact.Vector {
		u.primes = primes
		return u.sum(c, direction)
	})
}

// UntilGeneric calls sum with one direction and set of primes after another, until no denominator is 0.
func UntilGeneric(c *work.Control, r *lift.Region, bound exact.Int, sum func(modular.Basis, exact.Vector) exact.Vector) exact.Vector {
	for try := 0; ; try++ {
		var terms exact.Vector
		switch err := work.Try(func() { terms = sum(modular.NewBasis(c, bound, try), direction(r, try)) }); err {
		case nil:
			return terms
		case ErrDegenerate:
		default:
			work.Abort(err)
		}
	}
}

// direction returns a random form. Its first try is short enough to keep tableaux in words, and each
// later one is less likely to be 0 on a generator.
func direction(r *lift.Region, try int) exact.Vector {
	random := rand.NewPCG(uint64(try), 0x706f6c796f6d6567)
	weights := make(exact.Vector, r.Dim)
	for j := range weights {
		weights[j] = exact.New(int64(random.Uint64()>>max(40-12*try, 2)) + 1)
	}
	return r.Combine(weights)
}

func (u *summation) sum(c *work.Control, direction exact.Vector) exact.Vector {
	start := u.region.Start(c, append(u.rows[:len(u.rows):len(u.rows)], direction)...)
	return u.primes.Recover(c, walk.Sum[[][]uint64]{
		Name: "the sum over the cones",
		Key: func() string {
			return fmt.Sprint(elimination.Key(start), u.region.Written, u.method, u.dim, u.length, u.primes.Key(), u.key)
		},
		Start: func(w *walk.Walker) (func(), func(*work.Control) [][]uint64) {
			s := u.newSummer(w)
			return elimination.Recursion(w, start, func(v *lp.Vertex) { u.each(s, v) }), s.finish
		},
		Add: func(a, b [][]uint64) [][]uint64 { u.primes.AddTables(a, b); return a },
	}.Run(c))
}

func (s *summer) finish(c *work.Control) [][]uint64 {
	s.flush(c, s.terms)
	s.splitter.Control, s.entry.sums = nil, nil
	spareScratch.Put(s.scratch)
	return s.terms
}

// summer is one core's share of a summation.
type summer struct {
	*summation
	control *work.Control
	*walk.Walker

	terms   [][]uint64
	tallies map[span]*tally
	cells   int // in all tallies

	*scratch
	slice cone.Tableau
}

// scratch is the part of a summer that depends only on the shape of the cones.
type scratch struct {
	sliced bool // the cones have a parameter

	splitter   barvinok.Splitter
	todd       todd.Expansion
	entry      entry
	characters characterSum
	series     []uint64
	offsets    exact.Vector
	phases     []int
}

// spareScratch spares each system of a sweep most of its allocations.
var spareScratch sync.Pool

func newScratch(d int, sliced bool) *scratch {
	if s, ok := spareScratch.Get().(*scratch); ok && s.todd.Dim == d && s.sliced == sliced {
		return s
	}
	s := &scratch{sliced: sliced, todd: todd.New(d), offsets: make(exact.Vector, d)}
	cells := make([]uint64, 4*(d+1))
	s.series = cells[:d+1]
	s.entry = entry{todd: &s.todd, factors: cells[d+1:][:d+1], shifted: cells[2*(d+1):][:d+1]}
	s.characters = characterSum{todd: &s.todd, values: make([]int, d), log: cells[3*(d+1):]}
	return s
}

func (u *summation) newSummer(w *walk.Walker) *summer {
	s := &summer{summation: u, control: w.Control, Walker: w, terms: u.primes.Table(u.length),
		tallies: make(map[span]*tally), scratch: newScratch(u.dim, u.dim < u.region.Dim)}
	s.splitter.Control, s.splitter.Weight = s.control, nil
	return s
}

// maxTallyCells bounds the memory of a summer's tallies. Past it they go into the terms.
const maxTallyCells = 1 << 22

func (s *summer) tally(where span) *tally {
	t := s.tallies[where]
	if t == nil {
		if s.cells > maxTallyCells {
			s.flush(s.control, s.terms)
		}
		s.control.Afford(8*where.period*int64((s.dim+1)*len(s.primes)), "the series")
		t = newTally(where, s.dim, s.primes)
		s.tallies[where] = t
		s.cells += len(t.sums)*len(t.sums[0]) + 32
	}
	return t
}

func (s *summer) flush(c *work.Control, terms [][]uint64) {
	for _, t := range s.tallies {
		t.flush(c, s.primes, terms)
	}
	clear(s.tallies)
	s.cells = 0
}

// add adds a closed cone whose last row is the direction. written gives its constraints.
func (s *summer) add(t *cone.Tableau, where span, written func() exact.Matrix) {
	root := barvinok.Root(t, 1)
	s.addPiece(&root, s.tally(where), written)
}

// addPiece chooses the way to a piece's constant term. written is nil except at a root.
func (s *summer) addPiece(p *piece, t *tally, written func() exact.Matrix) {
	switch {
	case s.method == traversal.Parallelepiped || s.method == traversal.Trellis:
		s.traverse(p, t, s.traversal(p, t, written, math.Inf(1)))
		return
	case p.Den.Is(1) || s.method == traversal.Auto:
		if s.characters.find(p, t.limit) {
			if s.Leaf() {
				s.Spend(t.prices.characters(float64(s.characters.size)))
				s.addCharacters(p, t)
			}
			return
		}
	}
	cost := t.prices.barvinok(p.Den)
	if s.method == traversal.Auto && (written != nil || mayBeNarrow(p)) {
		if way := s.traversal(p, t, written, cost); way.Cost < cost {
			if s.Decide(func() bool { return s.splitsCheaply(p, t, way.Cost) }) {
				s.split(p, t)
			} else {
				s.traverse(p, t, way)
			}
			s.Leave()
			return
		}
	}
	s.split(p, t)
}

func (s *summer) traverse(p *piece, t *tally, way traversal.Way) {
	if s.Leaf() {
		s.Spend(way.Cost)
		s.addTraversal(p, t, way)
	}
}

func (s *summer) split(p *piece, t *tally) {
	if s.splitter.Weight == nil && s.method == traversal.Auto {
		s.splitter.Weight = splitWeight(s.dim)
	}
	s.Spend(t.prices.splitOf(p.Den))
	s.splitter.Split(p, func(child *piece) {
		if s.Enter(child.Den.BitLen()) {
			s.addPiece(child, t, nil)
			s.Leave()
		}
	})
}

// mayBeNarrow is a quick test for an index far below the generic Den^(d-1): then hardly any axis has
// the full period.
func mayBeNarrow(p *piece) bool {
	return p.Dim < 3 || !p.Period(0).Equal(p.Den) && !p.Period(1).Equal(p.Den)
}

func (s *summer) traversal(p *piece, t *tally, written func() exact.Matrix, rival float64) traversal.Way {
	d, primes, residues := t.prices.dim, t.prices.primes, t.prices.residues
	way := traversal.Choose(s.control, &p.Tableau, written, s.method, traversal.Rates{Point: 3*d + 2*d*primes, Edge: primes * d * (6 + d/2)}, rival/residues)
	way.Cost *= residues
	return way
}

// splitsCheaply tries the splits alone, for a fraction of a traversal's cost, to see whether the piece
// is one of those that fall apart much faster than a generic one.
func (s *summer) splitsCheaply(p *piece, t *tally, rival float64) bool {
	if rival < 1e6 {
		return false
	}
	splits, leaves := 0.0, 0.0
	var try func(*piece)
	try = func(p *piece) {
		switch {
		case splits > rival/8 || leaves > rival:
		case s.characters.find(p, t.limit):
			leaves += t.prices.characters(float64(s.characters.size))
		default:
			splits += t.prices.splitOf(p.Den)
			s.Spend(t.prices.splitOf(p.Den))
			s.splitter.Split(p, try)
		}
	}
	s.splitter.Weight = splitWeight(s.dim)
	try(p.Clone())
	return splits <= rival/8 && splits+leaves < rival
}
