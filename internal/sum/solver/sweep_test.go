package solver

import (
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/polyomega/polyomega/internal/geometry/system/systemtest"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

func TestASweepChangesNoCount(t *testing.T) {
	sweep := &Sweep{Patience: time.Minute, Bytes: 1 << 20}
	var shared atomic.Int64
	for round := range formulaRounds(60) {
		first := systemtest.Random(rand.New(rand.NewPCG(17, uint64(round))), systemtest.Shape{Variables: 4, Rows: 3, Entry: 9, Box: int64(round % 4 * 20)})
		var workers sync.WaitGroup
		for worker := range 2 {
			workers.Go(func() {
				c, random := work.Unlimited(), rand.New(rand.NewPCG(uint64(worker), uint64(round)))
				for step := range 40 {
					s := *first
					s.Equations, s.Inequalities = slices.Clone(s.Equations), slices.Clone(s.Inequalities)
					for i := range min(1+step/20, len(s.Equations)+len(s.Inequalities)) {
						rowOf(&s, i).B = exact.New(random.Int64N(40) - 30)
					}
					p := work.Must(sweep.Lift(c, &s))
					got, want := work.Must(p.Count(c, Auto)), work.Must(work.Must(Lift(c, &s)).Count(c, Auto))
					if got.Finite != want.Finite || !got.Value.Equal(want.Value) {
						t.Errorf("round %d, step %d: %v, want %v", round, step, got, want)
					}
					if p.whole.Load() == nil {
						shared.Add(1)
					}
				}
			})
		}
		workers.Wait()
	}
	if !testing.Short() && shared.Load() == 0 {
		t.Error("every system was counted alone")
	}
}
