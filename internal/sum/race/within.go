package race

import (
	"errors"

	"github.com/polyomega/polyomega/internal/work"
)

// Within is Control.Budgeted for a task that may also decline.
func Within(c *work.Control, limit float64, task func(*work.Control)) (done bool) {
	err := work.Try(func() { done = c.Budgeted(limit, task) })
	if _, refused := errors.AsType[*declined](err); err != nil && !refused {
		work.Abort(err)
	}
	return done
}
