// Package process measures whole child processes, and a fixed load to judge them against.
package process

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"time"
)

// ErrTimeout reports a process that was stopped at its time cap.
var ErrTimeout = errors.New("stopped at the time cap")

// Command describes a process to measure.
type Command struct {
	Path    string
	Args    []string
	Dir     string // empty for the current folder
	Stdin   string
	Timeout time.Duration
	Memory  uint64 // caps the address space where the system can, if not 0
}

// Usage is what some work cost.
type Usage struct {
	Wall, CPU time.Duration
	PeakBytes int64 // 0 where the system does not tell
}

// Result is what a process left.
type Result struct {
	Usage
	Stdout string
}

// ExitError reports a process that ended by itself, and not with code 0.
type ExitError struct {
	Code    int // -1 after a signal
	message string
}

func (e *ExitError) Error() string { return e.message }

// Run runs the command to its end. The result is filled in even beside ErrTimeout or an *ExitError.
func Run(ctx context.Context, c Command) (Result, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, c.Timeout, ErrTimeout)
	defer cancel()
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(ctx, c.Path, c.Args...)
	command.Dir, command.Stdout, command.Stderr = c.Dir, &stdout, &stderr
	if c.Stdin != "" {
		command.Stdin = strings.NewReader(c.Stdin)
	}
	command.WaitDelay = time.Second
	stopAsGroup(command)
	forgetOwnPeak()

	start := time.Now()
	if err := command.Start(); err != nil {
		if ctx.Err() != nil {
			err = context.Cause(ctx)
		}
		return Result{}, err
	}
	if c.Memory != 0 {
		limitMemory(command.Process.Pid, c.Memory)
	}
	err := command.Wait()
	state := command.ProcessState
	if state == nil {
		return Result{}, err
	}
	result := Result{Usage{time.Since(start), state.UserTime() + state.SystemTime(), peakBytes(state)}, stdout.String()}
	switch {
	case err != nil && ctx.Err() != nil:
		err = context.Cause(ctx)
	case errors.As(err, new(*exec.ExitError)):
		err = &ExitError{state.ExitCode(), strings.TrimSpace(fmt.Sprintf("%s (%v)", tail(stderr.String()), err))}
	}
	return result, err
}

// tail returns the end of a program's messages, on one line.
func tail(messages string) string {
	words := strings.Fields(messages)
	return strings.Join(words[max(0, len(words)-40):], " ")
}
