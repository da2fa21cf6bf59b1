package genfun

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/polyomega/polyomega/internal/geometry/lift"
	"github.com/polyomega/polyomega/internal/geometry/presolve"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/geometry/system/systemtest"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/modular"
	"github.com/polyomega/polyomega/internal/work"
)

func TestShortcutsAndBoundsMatchBruteForce(t *testing.T) {
	c, random := work.Unlimited(), rand.New(rand.NewPCG(17, 18))
	shortcuts := map[string]func(*counter, float64) bool{
		"knapsack": (*counter).asKnapsack, "cap": (*counter).underCap, "search": (*counter).bySearch,
	}
	taken := make(map[string]int)
	for range 3000 {
		s := systemtest.Random(random, systemtest.Shape{Variables: 4, Rows: 2, Entry: 3})
		s.Free = nil
		weights := make(exact.Vector, s.Variables)
		for i := range weights {
			weights[i] = exact.New(-2 - random.Int64N(4))
		}
		s.Inequalities = append(s.Inequalities, system.Row{A: weights, B: exact.New(-15)})
		r := presolve.Presolve(c, presolve.NewModel(c, s)).Region
		if r == nil || r.Dim == 0 {
			continue
		}
		want := exact.New(int64(len(systemtest.Solutions(s, 7))))
		k := counter{control: c, region: r, bound: r.PointBound(c)}
		if k.bound.Cmp(want) < 0 {
			t.Fatalf("%+v: bound %v for %v points", s, k.bound, want)
		}
		for name, shortcut := range shortcuts {
			if shortcut(&k, math.MaxFloat32) {
				if taken[name]++; !k.answer.Equal(want) {
					t.Fatalf("%+v: %s gives %v, want %v", s, name, k.answer, want)
				}
			}
		}
	}
	for name := range shortcuts {
		if taken[name] < 200 {
			t.Errorf("%s was taken only %d times", name, taken[name])
		}
	}
}

func TestBoundsHoldForHugeCounts(t *testing.T) {
	c, random := work.Unlimited(), rand.New(rand.NewPCG(19, 20))
	for range 300 {
		s := systemtest.Random(random, systemtest.Shape{Variables: 4, Rows: 3, Entry: 9, Box: 1 << 40})
		r := presolve.Presolve(c, presolve.NewModel(c, s)).Region
		if r == nil || r.Dim == 0 {
			continue
		}
		generous := counter{control: c, region: r, bound: exact.New(2).Pow(200)}
		if count, bound := generous.count(Auto), r.PointBound(c); count.Cmp(bound) > 0 {
			t.Fatalf("%+v: bound %v for %v points", s, bound, count)
		}
	}
}

func TestUnluckyDirectionsAndPrimesAreReplaced(t *testing.T) {
	c := work.Unlimited()
	count := func(rows ...[]int64) exact.Int {
		s := &system.System{Variables: 2, Inequalities: systemtest.Rows(rows...)}
		return Count(c, presolve.Presolve(c, presolve.NewModel(c, s)).Region, Barvinok, nil)
	}
	// The first direction is orthogonal to the long side of this triangle, a x + b y <= 2 a b.
	orthant := lift.New(c, 2, exact.Matrix{exact.Ints(1, 0, 0), exact.Ints(0, 1, 0)})
	l := direction(orthant, 0)[:2]
	l.MakePrimitive()
	a, b := l[0].Word(), l[1].Word()
	// Pick's theorem gives 2ab + a + b + 2 points.
	s := lift.New(c, 2, exact.Matrix{exact.Ints(1, 0, 0), exact.Ints(0, 1, 0), exact.Ints(-a, -b, 2*a*b)})
	if got := Count(c, s, Barvinok, nil); !got.Is(2*a*b + a + b + 2) {
		t.Errorf("the triangle has %v points", got)
	}
	// A determinant is the first prime.
	p := int64(modular.Nth(0).P)
	if got := count([]int64{-p, -3, -p - 4}); !got.Is((p+4)/3 + 1 + 2) {
		t.Errorf("the thin triangle has %v points", got)
	}
}
