package race

import (
	"errors"
	"sync"

	"github.com/polyomega/polyomega/internal/work"
)

// Within runs a task that has a fallback, and reports false if it declined, was too large, or would
// have spent more than limit.
func Within(c *work.Control, limit float64, task func(*work.Control)) bool {
	b := &budget{left: limit, outer: c.Meter()}
	err := work.Try(func() { task(c.Metered(b)) })
	_, refused := errors.AsType[*declined](err)
	if _, tooLarge := errors.AsType[*work.TooLargeError](err); err != nil && err != error(b) && !tooLarge && !refused {
		work.Abort(err)
	}
	return err == nil
}

// budget is the meter of Within, and the error with which it gives up.
type budget struct {
	mutex sync.Mutex
	left  float64
	outer work.Meter
}

func (b *budget) Error() string { return "over budget" }

func (b *budget) Spend(c *work.Control, cost float64) {
	b.mutex.Lock()
	b.left -= cost
	over := b.left < 0
	b.mutex.Unlock()
	if over {
		work.Abort(b)
	}
	if b.outer != nil {
		b.outer.Spend(c, cost)
	}
}

func (b *budget) Expect(float64) {}

func (b *budget) Note(string, ...any) {}
