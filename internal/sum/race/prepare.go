package race

import (
	"sync/atomic"

	"github.com/polyomega/polyomega/internal/work"
)

// A preparation that takes long foretells a way that takes far longer. So past brief, its work counts
// several times.
const brief, surcharge = 20e6, 8

// Preparing returns the Control for work that only prepares a way, before it has any forecast.
func Preparing(c *work.Control) *work.Control {
	if c.Meter() == nil {
		return c
	}
	return c.Metered(&preparation{Meter: c.Meter()})
}

type preparation struct {
	work.Meter
	spent atomic.Int64
}

func (p *preparation) Spend(c *work.Control, cost float64) {
	if p.spent.Add(int64(min(cost, 2*brief))) > brief {
		cost *= surcharge
	}
	p.Meter.Spend(c, cost)
}
