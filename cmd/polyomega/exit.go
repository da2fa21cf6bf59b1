package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"
)

// The exit codes.
const (
	exitFailed      = 1
	exitUsage       = 2 // also an unreadable job
	exitNotOK       = 3 // finished, but some system is not ok
	exitInterrupted = 130
)

// exitError gives an error an exit code other than exitFailed. With a nil err nothing is printed.
type exitError struct {
	code int
	err  error
}

func (e *exitError) Error() string { return fmt.Sprint(e.err) }
func (e *exitError) Unwrap() error { return e.err }

// usageError marks err as the fault of the command line or of the input.
func usageError(err error) error { return &exitError{exitUsage, err} }

// execute runs the command line, prints its error, and returns the exit code.
func execute(ctx context.Context, root *cobra.Command) int {
	started := false
	for _, command := range root.Commands() {
		if run := command.RunE; run != nil {
			command.RunE = func(command *cobra.Command, args []string) error {
				started = true
				return run(command, args)
			}
		}
	}
	command, err := root.ExecuteContextC(ctx)
	stderr := root.ErrOrStderr()
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil:
		fmt.Fprintln(stderr, "polyomega: interrupted")
		return exitInterrupted
	case !started:
		fmt.Fprintf(stderr, "polyomega: %v\nSee '%s --help'.\n", err, command.CommandPath())
		return exitUsage
	}
	exit := &exitError{exitFailed, err}
	if !errors.As(err, &exit) || exit.err != nil {
		fmt.Fprintf(stderr, "polyomega: %v\n", err)
	}
	return exit.code
}
