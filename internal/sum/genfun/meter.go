package genfun

import (
	"errors"
	"math"
	"sync"

	"github.com/polyomega/polyomega/internal/work"
)

// meter adds up estimated work, where the cost of a way to the answer shows only as it is taken.
// Whenever the total passes a mark it calls review, which returns the next mark or calls giveUp.
// A nil meter counts nothing.
type meter struct {
	mutex       sync.Mutex
	spent, mark float64
	review      func(spent float64) float64
}

// budget returns a meter that gives up at the limit.
func budget(limit float64) *meter {
	return &meter{mark: limit, review: func(float64) float64 { giveUp(); return 0 }}
}

// spend is called before the work is done, so that one huge step is reviewed in time.
func (m *meter) spend(cost float64) {
	if m == nil {
		return
	}
	m.mutex.Lock()
	m.spent += cost
	spent, due := m.spent, m.spent > m.mark
	if due {
		m.mark = math.Inf(1) // other cores go on during the review
	}
	m.mutex.Unlock()
	if due {
		mark := m.review(spent)
		m.mutex.Lock()
		m.mark = mark
		m.mutex.Unlock()
	}
}

var errGaveUp = errors.New("another way is cheaper")

func giveUp() { work.Abort(errGaveUp) }

// attempt runs a task that has a fallback, and reports false if it gave up or was too large.
func attempt(task func()) bool {
	err := work.Try(task)
	if _, tooLarge := errors.AsType[*work.TooLargeError](err); err != nil && err != errGaveUp && !tooLarge {
		work.Abort(err)
	}
	return err == nil
}
