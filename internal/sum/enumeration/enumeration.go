// Package enumeration holds the engine that visits the points one line at a time.
package enumeration

import (
	"github.com/polyomega/polyomega/internal/geometry/search"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/sum/engine"
	"github.com/polyomega/polyomega/internal/work"
)

// Engine suits a polytope with few points and many vertices.
var Engine = engine.Engine{Name: "search", Handicap: 4, Count: count}

// rate is what a search costs for each tableau entry that it sets up.
const rate = 20

func count(c *work.Control, p *engine.Problem) exact.Int {
	d := float64(p.Region.Dim)
	limit := 50 * d * d * (d + float64(p.Region.Cuts()))
	c.Spend(limit)
	for aligned := p.Region.Aligned(c); ; limit *= 4 {
		var total exact.Int
		walk := search.Search{Control: c, Budget: limit / rate, Whole: true}
		walk.Visit = func(_ exact.Vector, count exact.Int) bool {
			total = total.Add(count)
			return true
		}
		if c.Spend(limit); walk.Run(aligned) {
			return total
		}
	}
}
