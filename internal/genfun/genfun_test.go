package genfun

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/polyomega/polyomega/internal/exact"
	"github.com/polyomega/polyomega/internal/modular"
	"github.com/polyomega/polyomega/internal/omega"
	"github.com/polyomega/polyomega/internal/system"
	"github.com/polyomega/polyomega/internal/system/systemtest"
	"github.com/polyomega/polyomega/internal/work"
)

func randomSeries(random *rand.Rand) Series {
	s := Series{Numerator: make(exact.Vector, 1+random.IntN(6))}
	for i := range s.Numerator {
		s.Numerator[i] = exact.New(1 + random.Int64N(2))
	}
	for range random.IntN(5) {
		s.Denominator = append(s.Denominator, 1+random.Int64N(12))
	}
	return s
}

func TestEqualSeriesHaveOneForm(t *testing.T) {
	c, random := work.Unlimited(), rand.New(rand.NewPCG(13, 14))
	for range 3000 {
		s := randomSeries(random)
		terms := s.Terms(200)
		expanded := Series{Numerator: append(s.Numerator.Clone(), make(exact.Vector, 200)...)}
		for _, e := range append(slices.Clone(s.Denominator), 1+random.Int64N(30)) {
			multiple := e * (1 + random.Int64N(3))
			expanded.Denominator = append(expanded.Denominator, multiple)
			if multiplyBinomial(expanded.Numerator, multiple); len(expanded.Denominator) <= len(s.Denominator) {
				divideBinomial(expanded.Numerator, e)
			}
		}
		got, want := expanded.canonical(c), s.canonical(c)
		if got.String() != want.String() || !want.Terms(200).Equal(terms) {
			t.Fatalf("%v and %v for the terms %v", got, want, terms)
		}
	}
}

func TestCanonicalForms(t *testing.T) {
	prime := int64(modular.Nth(0).P)
	for want, s := range map[string]Series{
		"1/(1-q)":                      {Numerator: exact.Ints(1, 1), Denominator: []int64{2}},
		"(1 - q)/((1-q^2)*(1-q^3))":    {Numerator: exact.Ints(1, -1), Denominator: []int64{3, 2}},
		"q^(-1)*(2 + 2*q)":             {Shift: exact.New(-2), Numerator: exact.Ints(0, 2, 0, -2, 0), Denominator: []int64{1}},
		"1/((1-q)*(1-q^999999999989))": {Numerator: exact.Ints(1, 1), Denominator: []int64{999999999989, 2}},
		// Modulo the first prime, 1 + q seems to cancel.
		"(1 + " + exact.New(prime+1).String() + "*q)/(1-q^2)": {Numerator: exact.Ints(1, prime+1), Denominator: []int64{2}},
	} {
		if got := s.canonical(work.Unlimited()).String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestHalvingFindsFarCoefficients(t *testing.T) {
	f, random := modular.Nth(0).Field, rand.New(rand.NewPCG(15, 16))
	for range 500 {
		s, n := randomSeries(random), random.IntN(3000)
		if got, want := coefficient(work.Unlimited(), f, s, exact.New(int64(n)), 0), s.Terms(n + 1)[n]; got != f.Residue(want) {
			t.Fatalf("coefficient %d of %v is %d, want %v", n, s, got, want)
		}
	}
}

// The shortcuts run only when a count is slow, so here each is made to run on small systems.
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
		r := omega.Presolve(c, omega.NewModel(c, s)).Region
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
		r := omega.Presolve(c, omega.NewModel(c, s)).Region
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
		return Count(c, omega.Presolve(c, omega.NewModel(c, s)).Region, Barvinok, nil)
	}
	// The first direction is orthogonal to the long side of this triangle, a x + b y <= 2 a b.
	orthant := omega.Lift(c, 2, exact.Matrix{exact.Ints(1, 0, 0), exact.Ints(0, 1, 0)})
	l := direction(orthant, 0)[:2]
	l.MakePrimitive()
	a, b := int64(small(l[0])), int64(small(l[1]))
	// Pick's theorem gives 2ab + a + b + 2 points.
	s := omega.Lift(c, 2, exact.Matrix{exact.Ints(1, 0, 0), exact.Ints(0, 1, 0), exact.Ints(-a, -b, 2*a*b)})
	if got := Count(c, s, Barvinok, nil); !got.Is(2*a*b + a + b + 2) {
		t.Errorf("the triangle has %v points", got)
	}
	// A determinant is the first prime.
	p := int64(modular.Nth(0).P)
	if got := count([]int64{-p, -3, -p - 4}); !got.Is((p+4)/3 + 1 + 2) {
		t.Errorf("the thin triangle has %v points", got)
	}
}
