package stages

import (
	"errors"

	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/run/family"
	"github.com/polyomega/polyomega/internal/run/guard"
	"github.com/polyomega/polyomega/internal/store/dataset"
	"github.com/polyomega/polyomega/internal/sum/solver"
	"github.com/polyomega/polyomega/internal/work"
)

// task is one point of the sweep on its way through the stages.
type task struct {
	row     dataset.System
	account guard.Account
	skipped bool // the job gives no system here
	heavy   bool // see Queue

	point   family.Point
	system  *system.System
	problem *solver.Problem
	cones   *solver.Cones
	rows    *dataset.Builder // the cones and monomials, if they are few
	draft   *dataset.Draft   // or else the part that they have been written to
}

// record notes how a step ended.
func (t *task) record(stage dataset.Stage, outcome guard.Outcome) {
	t.row.StageSeconds[stage] += outcome.Took.Seconds()
	t.row.Seconds += outcome.Took.Seconds()
	if outcome.Err == nil {
		return
	}
	t.row.Status, t.row.Message = statusOf(outcome.Err), outcome.Err.Error()
	t.system, t.problem, t.cones = nil, nil, nil
}

func statusOf(err error) dataset.Status {
	switch {
	case errors.As(err, new(*guard.TimeoutError)):
		return dataset.Timeout
	case errors.As(err, new(*work.TooLargeError)):
		return dataset.TooLarge
	}
	return dataset.Invalid
}
