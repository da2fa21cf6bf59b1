package verify

import (
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
)

// search lists solutions straight from the constraints: it narrows the range of each variable by the
// others', fixes a variable, and goes on. It gives up when its steps are spent.
type search struct {
	model  *model
	rows   []bound
	steps  int64
	stack  []interval // the ranges of the variables, once for each level
	x      exact.Vector
	visit  func(exact.Vector) bool
	missed bool // whether some solution may not have been visited
	ended  bool
}

// bound is the inequality sum of entries >= least.
type bound struct {
	entries []entry
	least   exact.Int
}

type entry struct {
	variable    int
	coefficient exact.Int
}

// interval holds the lower and the upper end of a range, where it has them.
type interval struct {
	end    [2]exact.Int
	finite [2]bool
}

const lower, upper = 0, 1

// openEndedValues is how many values are tried for a variable whose range is infinite.
const openEndedValues = 3

func newSearch(m *model, steps int64) *search {
	s := &search{model: m, steps: steps, x: make(exact.Vector, m.Variables)}
	for _, row := range m.Inequalities {
		s.require(row.A, row.B, 1)
	}
	for _, row := range m.Equations {
		s.require(row.A, row.B, 1)
		s.require(row.A, row.B, -1)
	}
	return s
}

// require adds a . x >= b for the sign 1, and a . x <= b for -1.
func (s *search) require(a exact.Vector, b exact.Int, sign int64) {
	row := bound{make([]entry, 0, len(a)), b.Mul(exact.New(sign))}
	for i, coefficient := range a {
		if !coefficient.IsZero() {
			row.entries = append(row.entries, entry{i, coefficient.Mul(exact.New(sign))})
		}
	}
	s.rows = append(s.rows, row)
}

// runUpTo is run for the solutions of at most the given degree.
func (s *search) runUpTo(degree exact.Int, visit func(exact.Vector) bool) (complete bool) {
	s.require(s.model.grading.coefficients, degree, -1)
	defer func() { s.rows = s.rows[:len(s.rows)-1] }()
	return s.run(func(x exact.Vector) bool { return s.model.Degree(x).Cmp(degree) > 0 || visit(x) })
}

// run visits solutions, each once, until visit returns false. It reports whether those were all.
func (s *search) run(visit func(exact.Vector) bool) (complete bool) {
	s.visit, s.missed, s.ended, s.stack = visit, false, false, s.stack[:0]
	for i := range s.model.Variables {
		s.stack = append(s.stack, interval{finite: [2]bool{lower: !s.model.IsFree(i)}})
	}
	s.descend(s.stack)
	return !s.missed && !s.ended
}

func (s *search) descend(ranges []interval) {
	if s.steps -= int64(len(ranges)); s.steps < 0 {
		s.ended = true
		return
	}
	if !s.narrow(ranges) {
		return
	}
	variable, values := s.pick(ranges)
	if variable < 0 {
		for i := range ranges {
			s.x[i] = ranges[i].end[lower]
		}
		s.ended = s.model.Contains(s.x) && !s.visit(s.x)
		return
	}
	top := len(s.stack)
	for value := values.end[lower]; value.Cmp(values.end[upper]) <= 0 && !s.ended; value = value.Add(exact.One) {
		s.stack = append(s.stack[:top], ranges...)
		s.stack[top+variable] = interval{[2]exact.Int{value, value}, [2]bool{true, true}}
		s.descend(s.stack[top:])
	}
}

// pick returns the variable to fix and the values to try, or -1 if all are fixed.
func (s *search) pick(ranges []interval) (variable int, values interval) {
	variable = -1
	var shortest exact.Int
	for i, r := range ranges {
		if length := r.end[upper].Sub(r.end[lower]); r.finite[lower] && r.finite[upper] && !length.IsZero() &&
			(variable < 0 || length.Cmp(shortest) < 0) {
			variable, shortest = i, length
		}
	}
	if variable >= 0 {
		return variable, ranges[variable]
	}
	variable = slices.IndexFunc(ranges, func(r interval) bool { return !r.finite[lower] || !r.finite[upper] })
	if variable >= 0 {
		s.missed, values = true, ranges[variable]
		if length := exact.New(openEndedValues - 1); values.finite[upper] {
			values.end[lower] = values.end[upper].Sub(length)
		} else {
			values.end[upper] = values.end[lower].Add(length)
		}
	}
	return variable, values
}

// narrow shrinks the ranges, and returns false if they hold no solution. Ranges can go on shrinking
// by little for ever, so it stops after as many rounds as a chain of the variables needs.
func (s *search) narrow(ranges []interval) bool {
	for round, changed := 0, true; changed && round <= len(ranges) && s.steps >= 0; round++ {
		changed = false
		for i := range s.rows {
			s.steps -= int64(len(s.rows[i].entries))
			feasible, shrunk := s.rows[i].narrow(ranges)
			if !feasible {
				return false
			}
			changed = changed || shrunk
		}
	}
	return true
}

// best returns the end of the variable's range at which the entry is largest.
func (e *entry) best() int { return (e.coefficient.Sign() + 1) / 2 }

func (b *bound) narrow(ranges []interval) (feasible, shrunk bool) {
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
