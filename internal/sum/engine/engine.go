// Package engine says what an engine is, and chooses among the engines by letting them race.
//
// An engine adds up the solutions of a system in a way of its own. It calls race.Decline where it does
// not apply, Control.Spend before each piece of work, Control.Expect when it can estimate what is left,
// and Control.Note for what it has found. Its first Spend comes before any real work.
package engine

import (
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/series"
	"github.com/polyomega/polyomega/internal/work"
)

// Engine is one way to add up solutions. It leaves nil the questions that it does not answer.
type Engine struct {
	Name string // for --method
	// Handicap is how many times less work it gets than the first engine, while it has no forecast.
	Handicap float64
	// Pace, if not 0, is the nanoseconds that a unit of its costs really takes. BenchmarkEngines fits it.
	Pace float64
	// Forced says that it runs only when it is named, as a cross-check.
	Forced bool
	// AsWritten says that it works from Problem.Written, and so on a product as a whole. Every other
	// engine is given one factor at a time.
	AsWritten bool

	// Count returns the number of points of a bounded problem.
	Count func(*work.Control, *Problem) exact.Int
	// Series returns the points by degree, in any form. The degree is not constant, and grows along every ray.
	Series func(*work.Control, *Problem) series.Series
	// Expansion is Series where only so many terms must be right, from the first that is not 0.
	Expansion func(c *work.Control, p *Problem, terms int) series.Series
}
