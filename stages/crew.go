// Package stages holds the stages that package pipeline joins, a file for each. It is exported for
// that alone: programs call pipeline.Run.
//
// A stage starts its goroutines in a group and returns the queue that they fill, which they close
// when they end.
//
// Tasks travel one by one, so a slow system occupies one worker and holds up no other. A task that
// has failed passes through the later stages untouched.
package stages

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/polyomega/polyomega/internal/question"
	"github.com/polyomega/polyomega/internal/run/family"
	"github.com/polyomega/polyomega/internal/run/guard"
	"github.com/polyomega/polyomega/internal/run/journal"
	"github.com/polyomega/polyomega/internal/store/batch"
	"github.com/polyomega/polyomega/internal/store/dataset"
	"github.com/polyomega/polyomega/internal/store/tables"
	"github.com/polyomega/polyomega/internal/sum/solver"
	"github.com/polyomega/polyomega/internal/work"
)

// Group is an errgroup with its context, which ends at the first error.
type Group struct {
	*errgroup.Group
	Context context.Context
}

// NewGroup returns an empty Group.
func NewGroup(ctx context.Context) Group {
	group, ctx := errgroup.WithContext(ctx)
	return Group{group, ctx}
}

// Crew is what the stages of one run share.
type Crew struct {
	Job       *family.Job
	Emit      Outputs
	Questions []*question.Question // those that Summarize answers
	Method    solver.Method
	MaxIndex  int64
	MaxRows   int64
	MaxTerms  int64
	Terms     int
	List      int
	Workers   int
	Memory    int64
	Shard     dataset.Shard
	Split     bool // whether Shard is a share of the work on every system
	Finished  *dataset.Finished
	Writer    *dataset.Writer
	Pool      *work.Pool
	Guard     *guard.Guard
	Board     journal.Board

	rows       atomic.Int64 // cones and monomials listed, of systems that have not failed
	pending    atomic.Int64 // those that the systems being enumerated have yet to list
	tallyMutex sync.Mutex   // for Finished.Tally, which goes on counting
	taskRows   builders
	batchRows  builders
}

// Outputs says what is to be emitted. The stages look only at Cones and Monomials, and take all else
// from Crew.Questions.
type Outputs struct{ Cones, Monomials, Count, Series, Quasipolynomial bool }

// Progress returns the points finished, in earlier tries too, the rows listed in this one, and
// the rows known to be still to list.
func (c *Crew) Progress() (tally tables.Tally, rows, pending int64) {
	c.tallyMutex.Lock()
	defer c.tallyMutex.Unlock()
	tally = c.Finished.Tally
	tally.Failures = slices.Clone(tally.Failures)
	return tally, c.rows.Load(), c.pending.Load()
}

// builders recycles the memory of rows.
type builders struct{ pool sync.Pool }

func (b *builders) get(w *dataset.Writer) *batch.Builder {
	if rows, ok := b.pool.Get().(*batch.Builder); ok {
		return rows
	}
	return w.NewBuilder()
}

// put takes rows back, unless they have grown past the given size.
func (b *builders) put(rows *batch.Builder, maxBytes int) {
	if rows.Bytes() <= maxBytes {
		rows.Reset()
		b.pool.Put(rows)
	}
}
