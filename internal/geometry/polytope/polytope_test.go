package polytope

import (
	"math/rand/v2"
	"testing"

	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/geometry/system/systemtest"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

func TestLatticeHoldsJustTheCombinations(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 60 {
		vectors := exact.NewMatrix(1+random.IntN(3), 2)
		for _, v := range vectors {
			v[0], v[1] = exact.New(random.Int64N(9)-4), exact.New(random.Int64N(5)-2)
		}
		origin, generators := vectors[0], vectors[1:]
		want := map[string]bool{}
		systemtest.Points(len(generators), -45, 45, func(k exact.Vector) {
			x := origin.Clone()
			for i, g := range generators {
				x.AddMul(k[i], g)
			}
			want[x.String()] = true
		})
		s := &system.System{Variables: 2, Free: []bool{true, true}}
		s.Equations, s.Congruences = Lattice(work.Unlimited(), origin, generators)
		systemtest.Points(2, -3, 3, func(x exact.Vector) {
			if s.Contains(x) != want[x.String()] {
				t.Fatalf("%v + Z %v: %+v is wrong at %v", origin, generators, s, x)
			}
		})
	}
}
