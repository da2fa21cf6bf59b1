package polar

import (
	"context"
	"errors"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/lattice"
	"github.com/polyomega/polyomega/internal/work"
)

func values(forms exact.Matrix, v exact.Vector) exact.Vector {
	var values exact.Vector
	for _, form := range forms {
		values = append(values, form.Dot(v))
	}
	values.MakePrimitive()
	return values
}

// raysBySubsets tries every set of tight inequalities. It names a ray by its slacks, which no line changes.
func raysBySubsets(c *work.Control, dim int, inequalities, equations exact.Matrix) (rays exact.Matrix, lines int) {
	lines = len(lattice.Kernel(c, dim, slices.Concat(inequalities, equations)))
	for subset := range uint(1) << len(inequalities) {
		if bits.OnesCount(subset) >= dim {
			continue
		}
		tight := slices.Clone(equations)
		for i, form := range inequalities {
			if subset>>i&1 == 1 {
				tight = append(tight, form)
			}
		}
		kernel := lattice.Kernel(c, dim, tight)
		for _, v := range kernel {
			slacks := values(inequalities, v)
			if slacks.LeadingSign() < 0 {
				slacks.Negate()
			}
			if len(kernel) == lines+1 && !slacks.IsZero() && !slices.ContainsFunc(slacks, func(x exact.Int) bool { return x.Sign() < 0 }) {
				rays = append(rays, slacks)
			}
		}
	}
	slices.SortFunc(rays, exact.Vector.Compare)
	return slices.CompactFunc(rays, exact.Vector.Equal), lines
}

func TestRaysAreThoseOfAllSubsets(t *testing.T) {
	c, random := work.Unlimited(), rand.New(rand.NewPCG(1, 2))
	for range 600 {
		dim := random.IntN(6)
		forms := exact.NewMatrix(random.IntN(10), dim)
		shear := exact.New([]int64{0, 0, 1<<31 - 1, 1<<63 - 1}[random.IntN(4)])
		for _, form := range forms {
			for j := range form {
				form[j] = exact.New(random.Int64N(3) - 1)
			}
			if dim > 1 {
				form[0] = exact.New(min(1, random.Int64N(8)))
				form[1] = form[1].Add(shear.Mul(form[0]))
			}
		}
		split := min(len(forms), random.IntN(4)/3)
		equations, inequalities := forms[:split], forms[split:]
		k := Of(c, dim, inequalities, equations)
		var got exact.Matrix
		for _, ray := range k.Rays {
			got = append(got, values(inequalities, ray))
		}
		slices.SortFunc(got, exact.Vector.Compare)
		want, lines := raysBySubsets(c, dim, inequalities, equations)
		if !slices.EqualFunc(got, want, exact.Vector.Equal) || len(k.Lines) != lines {
			t.Fatalf("%v >= 0, %v = 0: got %v, want the slacks %v and %d lines", inequalities, equations, k, want, lines)
		}
		back := Of(c, dim, k.Rays, k.Lines)
		if facets := Facets(c, Incidence(c, inequalities, k.Rays), len(k.Rays)); len(facets) != len(back.Rays) {
			t.Fatalf("%v >= 0, %v = 0: picked %v, but the facets are %v", inequalities, equations, facets, back.Rays)
		}
	}
}

func crossPolytope(d int) exact.Matrix {
	vertices := exact.NewMatrix(2*d, d+1)
	for i, vertex := range vertices {
		vertex[i/2], vertex[d] = exact.New(int64(i%2*2-1)), exact.One
	}
	slices.SortFunc(vertices, exact.Vector.Compare)
	return vertices
}

func TestCrossPolytopeAndBack(t *testing.T) {
	c, vertices := work.Unlimited(), crossPolytope(9)
	facets := Of(c, 10, vertices, nil).Rays
	if back := Of(c, 10, facets, nil).Rays; len(facets) != 512 || !slices.EqualFunc(back, vertices, exact.Vector.Equal) {
		t.Errorf("%d facets, with the vertices %v", len(facets), back)
	}
}

func TestTheMemoryLimitStopsIt(t *testing.T) {
	vertices := crossPolytope(40)
	c := work.NewControl(context.Background(), nil, 1<<20)
	var tooLarge *work.TooLargeError
	if err := work.Try(func() { Of(c, 41, vertices, nil) }); !errors.As(err, &tooLarge) || c.Held() != 0 {
		t.Errorf("got %v, with %d bytes still held", err, c.Held())
	}
}

func BenchmarkCrossPolytope(b *testing.B) {
	c, vertices := work.Unlimited(), crossPolytope(14)
	facets := Of(c, 15, vertices, nil).Rays
	for name, forms := range map[string]exact.Matrix{"facets": vertices, "vertices": facets} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Of(c, 15, forms, nil)
			}
		})
	}
}

func TestFormsThatLaterOnesOutdoAreForgotten(t *testing.T) {
	forms := exact.Matrix{exact.Ints(1, 0, 0), exact.Ints(0, 1, 0)}
	for i := int64(1); i <= 1000; i++ {
		forms = append(forms, exact.Ints(-1, -i, 100+i*i))
	}
	// Those up to i = 10 are edges of the polygon, and the tangents beyond meet it at x < 0.
	if k := Of(work.Unlimited(), 3, forms, nil); len(k.Rays) != 12 {
		t.Errorf("the polygon has the vertices %v", k.Rays)
	}
}
