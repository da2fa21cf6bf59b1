package sparse

import (
	"math/rand/v2"
	"testing"

	"github.com/polyomega/polyomega/internal/geometry/polar"
	"github.com/polyomega/polyomega/internal/geometry/system/systemtest"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

func TestPeriodClearsEveryVertex(t *testing.T) {
	c, periods := work.Unlimited(), make(map[string]int)
	for seed := range 600 {
		s := systemtest.Narrow(rand.New(rand.NewPCG(uint64(seed), 7)), 6, 1)
		m, n := New(s), s.Variables
		m.Shorten(c)
		period, proved := m.Period(c)
		if !proved {
			continue
		}
		periods[period.String()]++
		inequalities, equations := exact.Identity(n+1), exact.Matrix(nil)
		for _, row := range s.Inequalities {
			inequalities = append(inequalities, append(row.A.Clone(), row.B.Neg()))
		}
		for _, row := range s.Equations {
			equations = append(equations, append(row.A.Clone(), row.B.Neg()))
		}
		for _, ray := range polar.Of(c, n+1, inequalities, equations).Rays {
			if !period.Mod(ray[n]).IsZero() {
				t.Fatalf("seed %d: the period %v does not clear the vertex %v", seed, period, ray)
			}
		}
	}
	if periods["1"] == 0 || periods["2"] == 0 {
		t.Errorf("the periods that were proved: %v", periods)
	}
}
