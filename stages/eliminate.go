package stages

import (
	"github.com/polyomega/polyomega/internal/store/dataset"
)

// Eliminate turns each lifted system into a signed sum of symbolic cones.
func (c *Crew) Eliminate(g Group, in *Queue) *Queue {
	return c.each(g, dataset.Eliminate, in, func(t *task) (err error) {
		t.cones, err = t.problem.Eliminate(t.account.Control, c.MaxRows)
		// A set that holds a line has no cones, but it has a count.
		if err != nil && c.Emit.Count && statusOf(err) == dataset.Invalid && t.account.Context.Err() == nil {
			c.count(t)
		}
		return err
	})
}
