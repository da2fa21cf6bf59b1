// This program names everything that the first release exported, with the type that it had.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"time"

	"github.com/apache/arrow/go/v15/arrow"
	"golang.org/x/sync/errgroup"

	"github.com/polyomega/polyomega/benchmarks"
	"github.com/polyomega/polyomega/jobs"
	"github.com/polyomega/polyomega/jobs/builtin"
	"github.com/polyomega/polyomega/pipeline"
	"github.com/polyomega/polyomega/schema"
	"github.com/polyomega/polyomega/stages"
)

// is compiles only if every pointer is to a T.
func is[T any](...*T) {}

var (
	_ func(context.Context, string, jobs.Options) (*jobs.Job, error) = jobs.Open
	_ func(*jobs.Job) error                                          = (*jobs.Job).Close
	_ func() []string                                                = builtin.Names
	_ func(string) (string, bool)                                    = builtin.Text

	_ func(context.Context, *jobs.Job, string, pipeline.Options) error                     = pipeline.Prepare
	_ func(context.Context, *jobs.Job, string, pipeline.Options) (pipeline.Summary, error) = pipeline.Run
	_ func() pipeline.Options                                                              = pipeline.DefaultOptions
	_ func(*pipeline.Options) error                                                        = (*pipeline.Options).Resolve
	_ func(pipeline.Summary) int64                                                         = pipeline.Summary.Done
	_ func(pipeline.Summary) int64                                                         = pipeline.Summary.Failed
	_ error                                                                                = (*pipeline.RefusedError)(nil)

	_ func([]arrow.Field) *arrow.Schema = schema.Systems
	_ func() *arrow.Schema              = schema.Cones
	_ func() *arrow.Schema              = schema.Monomials
	_ func() string                     = schema.Views

	_ func(benchmarks.Options) (*benchmarks.Batch, error)                  = benchmarks.Plan
	_ func(*benchmarks.Batch, io.Writer) error                             = (*benchmarks.Batch).List
	_ func(*benchmarks.Batch, func([]string) error) error                  = (*benchmarks.Batch).Replay
	_ func(*benchmarks.Batch, context.Context, io.Writer, io.Writer) error = (*benchmarks.Batch).Run

	_ func(context.Context) stages.Group                                  = stages.NewGroup
	_ func(*stages.Crew, stages.Group) *stages.Queue                      = (*stages.Crew).Sweep
	_ func(*stages.Crew, stages.Group, *stages.Queue) <-chan stages.Batch = (*stages.Crew).Pack
	_ func(*stages.Crew, stages.Group, <-chan stages.Batch)               = (*stages.Crew).Write
	_ func(*stages.Crew, <-chan struct{}) error                           = (*stages.Crew).Commit
	_                                                                     = []func(*stages.Crew, stages.Group, *stages.Queue) *stages.Queue{
		(*stages.Crew).Read, (*stages.Crew).Lift, (*stages.Crew).Eliminate, (*stages.Crew).Decompose,
		(*stages.Crew).Summarize, (*stages.Crew).Enumerate,
	}
)

func _(j jobs.Options, o pipeline.Options, s pipeline.Summary, f pipeline.Failure, b benchmarks.Options, c *stages.Crew, g stages.Group) {
	is[[]string](&j.Params, &o.Emit, &s.Emit, &s.Notes, &b.Cases, &b.Jobs, &b.Params, &b.RunFlags)
	is[string](&o.Method, &f.Name, &f.Status, &f.Message, &b.History, &b.Machine, &b.Commit, &b.Executable)
	is[int64](&j.Memory, &o.MaxIndex, &o.MaxRows, &o.Memory, &f.ID, &c.MaxIndex, &c.MaxRows, &c.Memory)
	is[int64](&s.Points, &s.Resumed, &s.OK, &s.Timeout, &s.TooLarge, &s.Invalid, &s.Skipped, &s.Rows, &s.Pending)
	is[int](&o.Terms, &o.Workers, &o.Shard, &o.Shards, &b.Workers, &b.Repeats, &c.Terms, &c.Workers)
	is[bool](&o.Retry, &o.Overwrite, &b.Peers, &c.Emit.Cones, &c.Emit.Monomials, &c.Emit.Count, &c.Emit.Series, &c.Emit.Quasipolynomial)
	is[time.Duration](&o.Timeout, &s.Elapsed, &b.Timeout, &b.PeerTimeout)
	is[io.Reader](&j.Stdin)
	is[io.Writer](&j.Stderr)
	is[func(pipeline.Summary)](&o.Progress)
	is[[]pipeline.Failure](&s.Failures)
	is[stages.Outputs](&c.Emit)
	is[*errgroup.Group](&g.Group)
	is[context.Context](&g.Context)

	// The types of these cannot be named from outside.
	_ = stages.Crew{Job: c.Job, Method: c.Method, Shard: c.Shard, Finished: c.Finished, Writer: c.Writer, Pool: c.Pool, Guard: c.Guard}
	_, rows, pending := c.Progress()
	is[int64](&rows, &pending)
}

func main() {
	ctx, dir := context.Background(), os.Args[1]
	job, err := jobs.Open(ctx, "lecture-hall", jobs.Options{Params: []string{"n=1..6"}})
	if err != nil {
		log.Fatal(err)
	}
	defer job.Close()
	options := pipeline.DefaultOptions()
	options.Emit = []string{"series", "cones"}
	summary, err := pipeline.Run(ctx, job, dir, options)
	fmt.Println(summary.Emit, summary.Done(), summary.Failed(), summary.Rows, err)
	fmt.Println(errors.As(pipeline.Prepare(ctx, job, dir, pipeline.DefaultOptions()), new(*pipeline.RefusedError)), schema.Version)
	for _, table := range []*arrow.Schema{schema.Systems([]arrow.Field{{Name: "n", Type: arrow.PrimitiveTypes.Int64}}), schema.Cones(), schema.Monomials()} {
		for _, field := range table.Fields() {
			fmt.Println(field.Name, field.Type, field.Nullable)
		}
	}
}
