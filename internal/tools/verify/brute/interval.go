package brute

import (
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// interval holds the lower and the upper end of a range of integers, where it has them.
type interval struct {
	end    [2]exact.Int
	finite [2]bool
}

const lower, upper = 0, 1

func between(low, high exact.Int) interval {
	return interval{[2]exact.Int{low, high}, [2]bool{true, true}}
}
func only(value exact.Int) interval { return between(value, value) }
func from(low exact.Int) interval {
	return interval{[2]exact.Int{lower: low}, [2]bool{lower: true}}
}
func upTo(high exact.Int) interval { return from(high.Neg()).neg() }

func (r interval) bounded() bool     { return r.finite[lower] && r.finite[upper] }
func (r interval) length() exact.Int { return r.end[upper].Sub(r.end[lower]) }
func (r interval) empty() bool       { return r.bounded() && r.length().Sign() < 0 }
func (r interval) fixed() bool       { return r.bounded() && r.end[lower].Equal(r.end[upper]) }

func (r interval) holds(value exact.Int) bool { return !r.meet(only(value)).empty() }

// nearest returns the member that is closest to the value.
func (r interval) nearest(value exact.Int) exact.Int {
	if r.finite[lower] {
		value = exact.Max(value, r.end[lower])
	}
	if r.finite[upper] {
		value = exact.Min(value, r.end[upper])
	}
	return value
}

func (r interval) neg() interval {
	return interval{[2]exact.Int{r.end[upper].Neg(), r.end[lower].Neg()}, [2]bool{r.finite[upper], r.finite[lower]}}
}

func (r interval) plus(s interval) interval {
	for side := range r.end {
		r.end[side], r.finite[side] = r.end[side].Add(s.end[side]), r.finite[side] && s.finite[side]
	}
	return r
}

func (r interval) times(k exact.Int) interval {
	if k.IsZero() {
		return only(k)
	} else if k.Sign() < 0 {
		r, k = r.neg(), k.Neg()
	}
	r.end = [2]exact.Int{r.end[lower].Mul(k), r.end[upper].Mul(k)}
	return r
}

// over returns the integers that k, which is not 0, takes into r.
func (r interval) over(k exact.Int) interval {
	if k.Sign() < 0 {
		r, k = r.neg(), k.Neg()
	}
	r.end = [2]exact.Int{r.end[lower].CeilDiv(k), r.end[upper].FloorDiv(k)}
	return r
}

// inner returns r with the tighter of the two ends on one side, and outer with the looser.
func (r interval) inner(s interval, side int) interval {
	if s.finite[side] && (!r.finite[side] || s.end[side].Cmp(r.end[side]) == 1-2*side) {
		r.end[side], r.finite[side] = s.end[side], true
	}
	return r
}

func (r interval) outer(s interval, side int) interval {
	if !s.finite[side] || r.finite[side] && r.end[side].Cmp(s.end[side]) == 1-2*side {
		r.end[side], r.finite[side] = s.end[side], s.finite[side]
	}
	return r
}

func (r interval) meet(s interval) interval { return r.inner(s, lower).inner(s, upper) }
func (r interval) join(s interval) interval { return r.outer(s, lower).outer(s, upper) }

// inequality says that the entries add up to at least least.
type inequality struct {
	entries []entry
	least   exact.Int
}

type entry struct {
	variable    int
	coefficient exact.Int
}

func newInequality(row system.Row) inequality {
	sparse := inequality{least: row.B}
	for i, coefficient := range row.A {
		if !coefficient.IsZero() {
			sparse.entries = append(sparse.entries, entry{i, coefficient})
		}
	}
	return sparse
}

// best returns the end of the variable's range at which the entry is largest.
func (e *entry) best() int { return (e.coefficient.Sign() + 1) / 2 }

func (b *inequality) narrow(ranges []interval) (feasible, shrunk bool) {
	slack, movable := b.least.Neg(), b.entries // slack is at the best ends that are finite
	infinite := 0
	for i := range b.entries {
		e := &b.entries[i]
		if r := &ranges[e.variable]; r.finite[e.best()] {
			slack = slack.Add(e.coefficient.Mul(r.end[e.best()]))
		} else {
			infinite, movable = infinite+1, b.entries[i:i+1]
		}
	}
	if infinite > 1 || infinite == 0 && slack.Sign() < 0 {
		return infinite > 1, false
	}
	for i := range movable {
		e := &movable[i]
		r, best := &ranges[e.variable], e.best()
		reach := slack.FloorDiv(e.coefficient.Abs())
		if best == upper {
			reach = reach.Neg()
		}
		if infinite == 0 {
			reach = reach.Add(r.end[best])
		}
		if worst := 1 - best; !r.finite[worst] || reach.Cmp(r.end[worst]) == e.coefficient.Sign() {
			r.end[worst], r.finite[worst], shrunk = reach, true, true
		}
	}
	return true, shrunk
}
