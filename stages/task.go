package stages

import (
	"errors"

	"github.com/polyomega/polyomega/internal/question"
	"github.com/polyomega/polyomega/internal/run/family"
	"github.com/polyomega/polyomega/internal/run/guard"
	"github.com/polyomega/polyomega/internal/store/batch"
	"github.com/polyomega/polyomega/internal/store/dataset"
	"github.com/polyomega/polyomega/internal/store/tables"
	"github.com/polyomega/polyomega/internal/sum/solver"
	"github.com/polyomega/polyomega/internal/work"
)

// task is one point of the sweep on its way through the stages.
type task struct {
	row     tables.System
	account guard.Account
	skipped bool // the job gives no system here
	heavy   bool // see Queue

	point   family.Point
	inquiry question.Inquiry
	points  []tables.Point
	cones   *solver.Cones
	rows    *batch.Builder // the cones and monomials, if they are few
	draft   *dataset.Draft // or else the part that they have been written to
}

// record notes how a step ended.
func (t *task) record(stage tables.Stage, outcome guard.Outcome) {
	t.row.StageSeconds[stage] += outcome.Took.Seconds()
	t.row.Seconds += outcome.Took.Seconds()
	if outcome.Err == nil {
		return
	}
	t.row.Status, t.row.Message = statusOf(outcome.Err), outcome.Err.Error()
	t.inquiry, t.points, t.cones = question.Inquiry{}, nil, nil
}

func statusOf(err error) tables.Status {
	switch {
	case errors.As(err, new(*guard.TimeoutError)):
		return tables.Timeout
	case errors.As(err, new(*work.TooLargeError)):
		return tables.TooLarge
	}
	return tables.Invalid
}
