package work

import (
	"errors"
	"sync"
)

// Budgeted runs a task that has a fallback, and reports false if it was too large, or would have spent
// more than limit. Work is counted and not timed, so the outcome is the same on every run.
func (c *Control) Budgeted(limit float64, task func(*Control)) bool {
	b := &budget{left: limit, outer: c.Meter()}
	err := Try(func() { task(c.Metered(b)) })
	if _, tooLarge := errors.AsType[*TooLargeError](err); err != nil && err != error(b) && !tooLarge {
		Abort(err)
	}
	return err == nil
}

// budget is the meter of Budgeted, and the error with which it gives up.
type budget struct {
	mutex sync.Mutex
	left  float64
	outer Meter
}

func (b *budget) Error() string { return "over budget" }

func (b *budget) Spend(c *Control, cost float64) {
	b.mutex.Lock()
	b.left -= cost
	over := b.left < 0
	b.mutex.Unlock()
	if over {
		Abort(b)
	}
	if b.outer != nil {
		b.outer.Spend(c, cost)
	}
}

func (b *budget) Expect(float64) {}

func (b *budget) Note(string, ...any) {}
