package solver

import (
	"iter"
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/series"
	"github.com/polyomega/polyomega/internal/work"
)

// addSeries returns the sum of the parts' series, with their multiplicities.
func addSeries(c *work.Control, parts iter.Seq[*Part], method Method) series.Series {
	var sum series.Sum
	for part := range parts {
		sum.Add(c, part.Multiplicity, work.Must(part.Series(c, method)))
	}
	return sum.Total(c)
}

// addExpansions returns a series that begins with so many terms of addSeries, at least one. The first
// terms of the parts may cancel, and then it goes through them again for more.
func addExpansions(c *work.Control, parts iter.Seq[*Part], method Method, terms int) series.Series {
	// Only the whole series can show that all terms cancel.
	for length := terms; length <= 4*terms+64; {
		var window series.Series
		for part := range parts {
			shift, more, err := part.Expansion(c, method, length)
			if !work.Must(more, err).IsZero() {
				window = addInWindow(window, part.Multiplicity, shift, more)
			}
		}
		switch zeros := slices.IndexFunc(window.Numerator, func(x exact.Int) bool { return !x.IsZero() }); {
		case window.Numerator == nil:
			return window
		case zeros < 0:
			length *= 2
		case zeros+terms > length:
			length = zeros + terms
		default:
			return series.Series{Shift: window.Shift.Add(exact.New(int64(zeros))), Numerator: window.Numerator[zeros:]}
		}
	}
	return addSeries(c, parts, method)
}

// addInWindow adds a times the terms from the degree shift on to as many that start elsewhere, and keeps
// as many from the lower start. It uses up both.
func addInWindow(window series.Series, a, shift exact.Int, terms exact.Vector) series.Series {
	terms.Scale(a)
	other := series.Series{Shift: shift, Numerator: terms}
	if window.Numerator == nil || shift.Cmp(window.Shift) < 0 {
		window, other = other, window
	}
	if gap := other.Shift.Sub(window.Shift); other.Numerator != nil && gap.Cmp(exact.New(int64(len(terms)))) < 0 {
		window.Numerator[gap.Int():].Add(other.Numerator)
	}
	return window
}
