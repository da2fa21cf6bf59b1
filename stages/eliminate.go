package stages

import (
	"slices"

	"github.com/polyomega/polyomega/internal/question/count"
	"github.com/polyomega/polyomega/internal/store/tables"
)

// Eliminate turns each lifted system into a signed sum of symbolic cones.
func (c *Crew) Eliminate(g Group, in *Queue) *Queue {
	return c.each(g, tables.Eliminate, in, func(t *task) (err error) {
		t.cones, err = t.inquiry.Problem.Eliminate(t.account.Control, c.MaxRows)
		// A set that holds a line has no cones, but it has a count.
		if err != nil && slices.Contains(c.Questions, count.Question) && statusOf(err) == tables.Invalid && t.account.Context.Err() == nil {
			t.ask(count.Question)
		}
		return err
	})
}
