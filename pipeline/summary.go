package pipeline

import (
	"time"

	"github.com/polyomega/polyomega/stages"
)

// Summary says how far a run has come. Its counts of points cover the run's shard, and include
// what earlier tries finished.
type Summary struct {
	Emit []string // what the dataset holds

	Points   int64 // all that there are to do
	Resumed  int64 // finished before this run
	OK       int64
	Timeout  int64
	TooLarge int64
	Invalid  int64
	Skipped  int64 // the job gave no system

	Rows     int64 // cones and monomials listed by this run
	Pending  int64 // those that the systems being listed still have
	Elapsed  time.Duration
	Failures []Failure // the first few
	Notes    []string  // about damaged parts that the run has replaced
}

// Failure is a system that is not ok.
type Failure struct {
	ID                    int64
	Name, Status, Message string
}

// Failed returns the number of systems that are not ok.
func (s Summary) Failed() int64 { return s.Timeout + s.TooLarge + s.Invalid }

// Done returns the number of points that are finished.
func (s Summary) Done() int64 { return s.OK + s.Failed() + s.Skipped }

// summarizer returns a function that sums up the crew's work from now on.
func summarizer(crew *stages.Crew) func() Summary {
	started := time.Now()
	base := Summary{Emit: crew.Writer.Options().Emit, Points: crew.Shard.Size(crew.Job.Len), Resumed: crew.Finished.Tally.Points()}
	for _, err := range crew.Finished.Damaged {
		base.Notes = append(base.Notes, "redoing the systems of a damaged part: "+err.Error())
	}
	return func() Summary {
		s := base
		tally, rows, pending := crew.Progress()
		s.OK, s.Timeout, s.TooLarge, s.Invalid, s.Skipped = tally.OK, tally.Timeout, tally.TooLarge, tally.Invalid, tally.Skipped
		s.Rows, s.Pending, s.Elapsed = rows, pending, time.Since(started)
		for _, f := range tally.Failures {
			s.Failures = append(s.Failures, Failure{f.ID, f.Name, string(f.Status), f.Message})
		}
		return s
	}
}

// report calls progress, if not nil, until done is closed.
func report(progress func(Summary), summary func() Summary, done <-chan struct{}) {
	if progress == nil {
		return
	}
	ticker := time.NewTicker(200 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			progress(summary())
		case <-done:
			return
		}
	}
}
