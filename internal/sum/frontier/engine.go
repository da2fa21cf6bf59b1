// Package frontier holds the engine that fixes the variables one at a time, and merges the choices that
// leave the constraints with the same needs.
package frontier

import (
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/series"
	"github.com/polyomega/polyomega/internal/sum/engine"
	"github.com/polyomega/polyomega/internal/sum/race"
	"github.com/polyomega/polyomega/internal/work"
)

// Engine suits a system with many vertices and little width.
var Engine = engine.Engine{Name: "frontier", Handicap: 2, AsWritten: true, Count: count, Series: byDegree}

func finished(c *work.Control, p *engine.Problem, graded bool) (b *BoxCounter, least exact.Int) {
	d := float64(p.Region.Dim)
	c.Spend(100 * d * d * (d + float64(p.Region.Cuts())))
	if !p.Region.Bounded(c) {
		race.Decline("the solutions are not bounded")
	}
	s, variables, offset := p.Written()
	var low, high exact.Vector
	for _, span := range p.Region.Ranges(c, variables...) {
		low, high = append(low, span.Low), append(high, span.High)
	}
	if b = NewBoxCounter(c, s, low, high, graded); b == nil {
		race.Decline("the numbers are too large")
	}
	for limit := 1e5; !b.run(c, limit); limit *= 2 {
		if len(b.states) > b.maxStates || limit > 1e13 {
			race.Decline("there are too many states")
		}
		c.Spend(limit)
	}
	return b, s.Degree(low).Add(offset)
}

func count(c *work.Control, p *engine.Problem) exact.Int {
	b, _ := finished(c, p, false)
	count, _ := b.Count(c, 0)
	return count
}

func byDegree(c *work.Control, p *engine.Problem) series.Series {
	b, least := finished(c, p, true)
	counts, _ := b.ByDegree(c, 0)
	return series.Polynomial(c, least, counts)
}
