package jobs

import (
	"context"
	"errors"

	"github.com/polyomega/polyomega/internal/system"
)

type entry struct{}

// Open reads the job that spec names: a built-in family, a file, a folder, or "-" for standard input.
// Unless ctx has ended, an error means that the job cannot be read, and gives file, line and cause.
func Open(ctx context.Context, spec string, options Options) (*Job, error) {
	return nil, errors.New("pending")
}

// Problem is a single system.
type Problem struct {
	System *system.System
	Name   string
	Emit   []string // as in [Job]
	Notes  []string // as in [Job]; they say so when typed variables were taken as non-negative
}

// One returns the only system of a job, or the system that spec itself states as typed constraints.
// A grading that is not empty replaces the system's own: it is a linear form in the names of the variables.
// Errors are as for [Open].
func One(ctx context.Context, spec, grading string, options Options) (*Problem, error) {
	return nil, errors.New("pending")
}
