// Package guard keeps the work on each system within its time and the process within its memory.
//
// A worker runs each step of a system in its [Slot], and one [Guard] looks at all slots many times
// a second. So a system that takes microseconds pays for no timer and no goroutine of its own.
package guard

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/polyomega/polyomega/internal/run/journal"
	"github.com/polyomega/polyomega/internal/work"
)

const (
	tick = 10 * time.Millisecond
	// grace is how long a step may take to notice that it has been stopped.
	grace = 500 * time.Millisecond
)

// Guard watches the slots of one run.
type Guard struct {
	timeout time.Duration // 0 for none
	memory  int64
	pool    *work.Pool
	solo    bool // there is one system, and no dataset in which to retry it

	mutex sync.Mutex
	slots []*Slot
	trial chan struct{} // held by the one step that is being tried again; see memory.go
}

// New returns a Guard that gives each system this much time, if not 0, and the process this many bytes.
func New(timeout time.Duration, memory int64, pool *work.Pool) *Guard {
	return &Guard{timeout: timeout, memory: memory, pool: pool, trial: make(chan struct{}, 1)}
}

// TimeoutError is the cause with which a system is stopped when its time is up.
type TimeoutError struct {
	guard     *Guard
	estimate  journal.Estimate
	resumable bool
}

func (g *Guard) timedOut(a *Account) *TimeoutError {
	if a.Journal == nil {
		return &TimeoutError{guard: g}
	}
	return &TimeoutError{g, a.Journal.Estimate(), a.Journal.Kept()}
}

func (e *TimeoutError) Error() string {
	message, advice := fmt.Sprintf("not finished after %v", e.guard.timeout), "raise --timeout and add --retry"
	if e.guard.solo {
		message, advice = "no answer within the time limit", "raise --timeout"
	}
	if e.estimate.Of != "" {
		message += ", at " + e.estimate.String()
	}
	if e.resumable {
		advice = "raise --timeout, or run the same command again to go on from here"
	}
	return message + "; " + advice
}

// ErrAbandoned is what Slot.Do returns if it comes back after its slot has been given up.
var ErrAbandoned = errors.New("the step did not stop in time")

// Watch enforces the limits, and stops every step once ctx ends. It returns when done is closed,
// which must not happen before all slots are out of use.
func (g *Guard) Watch(ctx context.Context, done <-chan struct{}) {
	// Memory has its own goroutine because a collection can take seconds.
	var memory sync.WaitGroup
	defer memory.Wait()
	memory.Go(func() { every(tick, done, g.checkMemory) })
	every(tick, done, func() {
		for _, slot := range g.allSlots() {
			slot.checkTime(context.Cause(ctx))
		}
	})
}

func every(interval time.Duration, done <-chan struct{}, check func()) {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			check()
		case <-done:
			return
		}
	}
}

func (g *Guard) allSlots() []*Slot {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	return slices.Clone(g.slots)
}

// Account follows one system through its steps. The zero value is ready for the first.
type Account struct {
	Context context.Context  // ends when the system is stopped
	Control *work.Control    // the same, for the mathematics
	Journal *journal.Journal // set before the first step, or nil
	Spent   time.Duration    // in steps, and not between them
	stop    context.CancelCauseFunc
}

func (g *Guard) open(a *Account) {
	// The context has no parent, whose lock all workers would contend for. Watch passes the end on.
	a.Context, a.stop = context.WithCancelCause(context.Background())
	a.Control = work.NewControl(a.Context, g.pool, g.heapLimit())
	if a.Journal != nil {
		a.Control = a.Control.Journaled(a.Journal)
	}
}

// Timeout returns the time that each system has, or 0 if there is no limit.
func (g *Guard) Timeout() time.Duration { return g.timeout }
