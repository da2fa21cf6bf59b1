package stages

import (
	"github.com/polyomega/polyomega/internal/question"
	"github.com/polyomega/polyomega/internal/store/tables"
	"github.com/polyomega/polyomega/internal/sum/solver"
)

// Lift presolves each system and lifts it to a simplicial cone.
func (c *Crew) Lift(g Group, in *Queue) *Queue {
	options := question.Options{Method: c.Method, Terms: c.Terms, List: c.List, MaxTerms: c.MaxTerms}
	return c.each(g, tables.Lift, in, func(t *task) (err error) {
		t.inquiry.Options = options
		t.inquiry.Problem, err = solver.Lift(t.account.Control, t.inquiry.System)
		return err
	})
}
