package stages

import (
	"github.com/polyomega/polyomega/internal/store/dataset"
	"github.com/polyomega/polyomega/internal/sum/solver"
)

// Lift presolves each system and lifts it to a simplicial cone.
func (c *Crew) Lift(g Group, in *Queue) *Queue {
	return c.each(g, dataset.Lift, in, func(t *task) (err error) {
		t.problem, err = solver.Lift(t.account.Control, t.system)
		return err
	})
}
