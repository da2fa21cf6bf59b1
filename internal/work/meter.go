package work

import "context"

// Meter is told what a computation costs, so that rival ways to one answer can take turns.
//
// Costs are nanoseconds, as estimated from the sizes of things and never from a clock, so that the same
// system always takes the same way. They choose among exact methods and never enter an answer.
type Meter interface {
	// Spend may wait for the computation's next turn, or abort it. c is the caller's Control.
	Spend(c *Control, cost float64)
	Expect(cost float64)
	Note(format string, args ...any)
}

type meterKey struct{}

// Metered returns a Control like c that reports to m instead of c's meter.
func (c *Control) Metered(m Meter) *Control {
	metered := *c
	metered.ctx = context.WithValue(c.ctx, meterKey{}, m)
	return &metered
}

// Meter returns the meter that c reports to, or nil.
func (c *Control) Meter() Meter {
	m, _ := c.ctx.Value(meterKey{}).(Meter)
	return m
}

// Spend is Check for work that has rivals. Call it before the work, so that one huge step waits its
// turn, and in steps of a microsecond or more.
func (c *Control) Spend(cost float64) {
	c.Check()
	if m := c.Meter(); m != nil {
		m.Spend(c, cost)
	}
}

// Expect forecasts the cost of all the work that is left. A rough figure is better than none.
func (c *Control) Expect(cost float64) {
	if m := c.Meter(); m != nil {
		m.Expect(cost)
	}
}

// Note tells a user who asked for an explanation what was found, in a few words.
func (c *Control) Note(format string, args ...any) {
	if m := c.Meter(); m != nil {
		m.Note(format, args...)
	}
}

// Waiting lends the caller's core to others while wait blocks.
func (c *Control) Waiting(wait func()) {
	if c.pool != nil {
		c.pool.Leave()
		defer c.pool.Enter()
	}
	wait()
}
