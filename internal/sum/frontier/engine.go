package frontier

import (
	"slices"

	"github.com/polyomega/polyomega/internal/geometry/lift"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/series"
	"github.com/polyomega/polyomega/internal/sum/engine"
	"github.com/polyomega/polyomega/internal/sum/race"
	"github.com/polyomega/polyomega/internal/work"
)

// Engine suits a system with many vertices and little width.
var Engine = engine.Engine{
	Name: "frontier", Pace: 1.1, AsWritten: true,
	Count: func(c *work.Control, p *engine.Problem) exact.Int { return Count(c, p.Rows(c)) },
	Series: func(c *work.Control, p *engine.Problem) series.Series {
		rows := p.Rows(c)
		if p.Region.Bounded(c) {
			return Polynomial(c, rows)
		}
		return fromTerms(c, p, rows)
	},
	Expansion: func(c *work.Control, p *engine.Problem, n int) series.Series {
		rows := p.Rows(c)
		return expansion(c, rows, p.Region.Ranges(c, p.Degree)[0].Low.Sub(rows.Offset), n)
	},
}

// Count returns the number of points. It declines if it finds no box around them.
func Count(c *work.Control, rows *engine.Rows) exact.Int {
	m := rows.Tightened(c, lift.Interval{})
	if m == nil {
		return exact.Int{}
	}
	return (&search{forecast: c.Expect}).count(c, m)
}

// Polynomial is Count by degree. The series is not yet canonical.
func Polynomial(c *work.Control, rows *engine.Rows) series.Series {
	m := rows.Tightened(c, lift.Interval{})
	if m == nil {
		return series.Series{}
	}
	sum := (&search{forecast: c.Expect}).byDegree(c, m, rows.Degree, nil)
	sum.Shift = sum.Shift.Add(rows.Offset)
	return sum
}

// Expansion returns a polynomial with n terms of the series, from the first that is not 0. It declines if
// it finds no box around the points of low degree.
func Expansion(c *work.Control, rows *engine.Rows, n int) series.Series {
	m := rows.Tightened(c, lift.Interval{})
	if m == nil {
		return series.Series{}
	}
	degrees := m.Span(rows.Degree)
	if !degrees.HasLow {
		race.Decline("it finds no bound for the degree")
	}
	return expansion(c, rows, degrees.Low, n)
}

// expansion begins to look at low, below which rows.Degree has no points.
func expansion(c *work.Control, rows *engine.Rows, low exact.Int, n int) series.Series {
	for length := n; length <= 16*n+256; {
		counts := terms(c, window{rows, low, exact.One, length})[0]
		switch zeros := slices.IndexFunc(counts, func(x exact.Int) bool { return !x.IsZero() }); {
		case zeros < 0:
			low, length = low.Add(exact.New(int64(length))), 2*length
		case zeros+n > length:
			low, length = low.Add(exact.New(int64(zeros))), n
		default:
			return series.Series{Shift: low.Add(exact.New(int64(zeros))).Add(rows.Offset), Numerator: counts[zeros:]}
		}
	}
	race.Decline("the first degrees have no points")
	return series.Series{}
}
