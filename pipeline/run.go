// Package pipeline turns a job into a Parquet dataset, as the command polyomega run does.
package pipeline

import (
	"cmp"
	"context"

	"github.com/polyomega/polyomega/internal/run/family"
	"github.com/polyomega/polyomega/jobs"
	"github.com/polyomega/polyomega/stages"
)

// Run writes the systems of a job to the dataset in dir, going on from where an earlier run stopped.
//
// A system that is not ok is no error: it gets a row that says why, and the Summary counts it. If
// ctx ends, Run keeps what is finished and returns the context's cause.
func Run(ctx context.Context, job *jobs.Job, dir string, options Options) (Summary, error) {
	crew, err := open(ctx, (*family.Job)(job), dir, options)
	if err != nil {
		return Summary{}, err
	}
	summary := summarizer(crew)

	// An error ends both groups. The end of ctx stops the computing alone, and the writing drains.
	writing := stages.NewGroup(context.WithoutCancel(ctx))
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	defer context.AfterFunc(writing.Context, func() { stop(context.Cause(writing.Context)) })()
	computing := stages.NewGroup(ctx)

	listing := crew.Emit.Cones || crew.Emit.Monomials
	tasks := crew.Sweep(computing)
	tasks = crew.Read(computing, tasks)
	tasks = crew.Lift(computing, tasks)
	if crew.Split {
		tasks = crew.Gather(computing, crew.Share(computing, tasks))
	}
	if listing {
		tasks = crew.Eliminate(computing, tasks)
		tasks = crew.Decompose(computing, tasks)
	}
	if len(crew.Questions) > 0 {
		tasks = crew.Summarize(computing, tasks)
	}
	if listing {
		tasks = crew.Enumerate(computing, tasks)
	}
	batches := crew.Pack(writing, tasks)
	crew.Write(writing, batches)

	computed := make(chan struct{})
	writing.Go(func() error { return crew.Commit(computed) })
	writing.Go(func() error { crew.Guard.Watch(computing.Context, computed); return nil })
	writing.Go(func() error { report(options.Progress, summary, computed); return nil })

	computeErr := computing.Wait()
	close(computed)
	err = cmp.Or(writing.Wait(), crew.Writer.Close(), computeErr)
	return summary(), err
}
