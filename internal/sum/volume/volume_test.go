package volume

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/polyomega/polyomega/internal/geometry/presolve"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/geometry/system/systemtest"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
	"github.com/polyomega/polyomega/internal/work/worktest"
)

// over returns the cone over a polytope. Its forms are the variables.
func over(s *system.System, terms []Term) *Cone {
	c := work.Unlimited()
	p := presolve.Presolve(c, presolve.NewModel(c, s.Dilated()))
	if p.Region == nil {
		return new(Cone)
	}
	k := &Cone{Region: p.Region, Degree: p.Carried[s.Variables+1], Terms: terms}
	k.Forms = p.Carried[:len(terms[0].Powers)]
	return k
}

// birkhoff returns the n x n matrices whose lines have the sum 1.
func birkhoff(n int) *system.System {
	s := &system.System{Variables: n * n}
	for i := range n {
		row, column := make(exact.Vector, n*n), make(exact.Vector, n*n)
		for j := range n {
			row[i*n+j], column[j*n+i] = exact.One, exact.One
		}
		s.Equations = append(s.Equations, system.Row{A: row, B: exact.One}, system.Row{A: column, B: exact.One})
	}
	return s
}

// election returns the shares of the rankings with which the first of four candidates beats each rival.
// Each of the 8 kinds of ranking comes 2 or 6 times, and here that many times more.
func election(times int) *system.System {
	s := &system.System{Inequalities: make([]system.Row, 3), Equations: []system.Row{{B: exact.One}}}
	for kind := range 8 {
		for range times * [...]int{6, 2, 2, 2, 2, 2, 2, 6}[kind] {
			for rival := range s.Inequalities {
				s.Inequalities[rival].A = append(s.Inequalities[rival].A, exact.New(int64(kind>>rival&1*2-1)))
			}
			s.Variables, s.Equations[0].A = s.Variables+1, append(s.Equations[0].A, exact.One)
		}
	}
	return s
}

func TestPublishedVolumes(t *testing.T) {
	known := map[string]*system.System{"352": birkhoff(4)}
	if !testing.Short() {
		known["4718075"], known["1717/8192"] = birkhoff(5), election(1)
	}
	for want, s := range known {
		for name, way := range map[string]func(*work.Control, *Cone) exact.Rat{"vertices": OverVertices, "faces": OverFaces} {
			if got := way(work.Unlimited(), over(s, Plain())); got.String() != want {
				t.Errorf("over the %s: %v, want %s", name, got, want)
			}
		}
	}
}

func TestBothWaysIntegrateHighPowers(t *testing.T) {
	compared, c := 0, work.Unlimited()
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 1))
		s := systemtest.Random(random, systemtest.Shape{Variables: 3, Rows: 3, Entry: 3, Box: 3})
		terms := make([]Term, 2)
		for i := range terms {
			terms[i].Coefficient = exact.NewRat(exact.New(random.Int64N(9)-4), exact.New(1+random.Int64N(5)))
			for range s.Variables {
				terms[i].Powers = append(terms[i].Powers, random.IntN(7))
			}
		}
		if k := over(s, terms); k.Region != nil && k.Region.Dim > 0 {
			if a, b := OverVertices(c, k), OverFaces(c, k); !a.Equal(b) {
				t.Fatalf("%+v and %v: %v over the vertices, %v over the faces", s, terms, a, b)
			}
			compared++
		}
	}
	if compared < 10 {
		t.Errorf("only %d integrals were compared", compared)
	}
}

func TestTheDescentGoesOnFromAnyCheckpoint(t *testing.T) {
	c := work.Unlimited()
	knapsack := &system.System{Variables: 6, Inequalities: systemtest.Rows([]int64{-2, -3, -5, -7, -4, -9, -11}, []int64{-6, -1, -4, 2, -9, -3, -10})}
	for _, k := range []*Cone{over(birkhoff(4), Plain()), over(knapsack, []Term{{exact.One.Rat(), []int{1, 2}}})} {
		d := newDescent(c, k)
		for d.level[0].face.Dim > 0 {
			d.advance(1)
			saved := d.save()
			d = newDescent(c, k)
			d.restore(saved)
		}
		if got, want := d.level[0].polynomial[0], OverVertices(c, k); !got.Equal(want) {
			t.Errorf("%v, want %v", got, want)
		}
	}
}

func TestSharesOfTheVerticesAddUp(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs a sum that lasts")
	}
	k, journal := over(election(3), Plain()), &worktest.Journal{Shards: 3}
	want := OverVertices(work.Unlimited(), k)
	var got []exact.Rat
	for journal.Index = range journal.Shards {
		if err := work.Try(func() { got = append(got, OverVertices(work.Unlimited().Journaled(journal), k)) }); err != nil && !errors.Is(err, worktest.ErrShareDone) {
			t.Fatal(err)
		}
	}
	if len(got) == 0 || slices.ContainsFunc(got, func(x exact.Rat) bool { return !x.Equal(want) }) {
		t.Errorf("the shares give %v, want %v", got, want)
	}
}

func BenchmarkWays(b *testing.B) {
	for name, k := range map[string]*Cone{"birkhoff": over(birkhoff(5), Plain()), "election": over(election(1), Plain())} {
		for way, integrate := range map[string]func(*work.Control, *Cone) exact.Rat{"vertices": OverVertices, "faces": OverFaces} {
			b.Run(name+"/"+way, func(b *testing.B) {
				for b.Loop() {
					integrate(work.Unlimited(), k)
				}
			})
		}
	}
}
