// Package jobs opens a family of systems for pipeline.Run.
//
// A job is a built-in family, a Starlark file, a file of systems in JSON, a file of typed
// constraints or of another tool, or a folder of files.
package jobs

import (
	"context"
	"io"
	"time"

	"github.com/polyomega/polyomega/internal/run/family"
)

// Options are what the command line adds to the name of a job.
type Options struct {
	Params []string  // each NAME=VALUES, as after --param
	Stdin  io.Reader // read when the job is "-"
	Stderr io.Writer // receives what a job file prints; nil discards it
	Memory int64     // bytes that one call of a job file may use; 0 means 1 GiB

	// Timeout, if not 0, bounds the loading of a job file or of typed text, which can be short and yet
	// endless. Other files, and folders, take as long as their size asks.
	Timeout time.Duration

	From string // the format of the files, as after --from; empty to recognise it

	// Each of these is written as after the flag of its name. If not empty, it replaces that part of every system.
	Grading, Weight, Maximize, Minimize, Symbolic string
	Statistics                                    []string
	Dilate                                        bool
}

// Job is an open family of systems. Its fields, which are for reading, are its Name, its docstring
// Doc, its own default Emit, its number of points Len, and Notes on how the input was read.
type Job family.Job

// Open reads the job that spec names: a built-in family, a file, a folder, or "-" for standard input.
// Unless ctx has ended, an error means that the job cannot be read, and gives file, line and cause.
func Open(ctx context.Context, spec string, options Options) (*Job, error) {
	job, err := family.Open(ctx, spec, family.Options(options))
	return (*Job)(job), err
}

// Close releases the job's files.
func (j *Job) Close() error { return (*family.Job)(j).Close() }
