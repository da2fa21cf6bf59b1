package stages

import (
	"cmp"
	"slices"
	"time"

	"github.com/polyomega/polyomega/internal/question"
	"github.com/polyomega/polyomega/internal/question/count"
	"github.com/polyomega/polyomega/internal/store/tables"
	"github.com/polyomega/polyomega/internal/sum/solver"
)

// Lift presolves each system and lifts it to a simplicial cone. Where counts are asked for, that waits until
// a question needs it, since systems with the same left-hand sides can do without.
func (c *Crew) Lift(g Group, in *Queue) *Queue {
	options := question.Options{Method: c.Method, Terms: c.Terms, List: c.List, MaxTerms: c.MaxTerms}
	lift := solver.Lift
	if slices.Contains(c.Questions, count.Question) && !c.Split {
		sweep := &solver.Sweep{Patience: cmp.Or(c.Guard.Timeout()/8, time.Minute), Bytes: min(c.Memory/16, 256<<20)}
		lift = sweep.Lift
	}
	return c.each(g, tables.Lift, in, func(t *task) (err error) {
		t.inquiry.Options = options
		t.inquiry.Problem, err = lift(t.account.Control, t.inquiry.System)
		return err
	})
}
