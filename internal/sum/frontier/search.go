package frontier

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/polyomega/polyomega/internal/work"
	"github.com/polyomega/polyomega/internal/work/stage"
)

// search looks for a good order while the best so far runs, with an effort that grows with the run. An
// order is judged by the ranges of its needs and by a short run, since only that shows how far the needs
// depend on each other. What it has learnt serves the next task in the same variables.
type search struct {
	order  []int
	effort float64 // of the next round
	spent  float64 // by the runs that have finished
	quiet  bool    // it makes no note
	// forecast is told the cost that is left, or 0 while that says little.
	forecast func(left float64)
}

const (
	// No round has more than mostEffort, and before fairEffort a dear order is no reason to give up.
	fairEffort, mostEffort = 30e6, 2e9
	// In each round so many of the orders that have done best get a longer run.
	finalists = 5
)

// checkpoint is a run between two steps.
type checkpoint struct {
	Order                 []int
	Done                  int
	Layer                 layer
	Spent, Bounded, Found float64
}

// finish returns a finished run of t, which the caller closes.
func (s *search) finish(c *work.Control, t *task) (r *run) {
	progress := stage.Begin[checkpoint](c, "the frontier", t.key)
	defer progress.End()
	c = progress.Control
	if saved, ok := progress.Load(); ok {
		r, s.effort = resume(c, t, saved), max(s.effort, saved.Spent/8)
	} else {
		r = newRun(c, newPlan(c, t, s.adapted(t)))
	}
	defer func() {
		if !r.finished() {
			r.close()
		}
	}()
	rivals := rivals{task: t}
	defer rivals.close()
	for s.effort = max(s.effort, 2*planCost(t)); ; s.effort *= 4 {
		limit := r.spent + s.effort
		if s.effort > mostEffort {
			limit = math.Inf(1)
		} else if r.ahead() < 32*s.effort {
			limit += 8 * s.effort
		}
		for report := r.spent; !r.finished(); r.advance(c) {
			// A forecast looks at every step, so it is not made at every one of many.
			if r.spent >= report {
				report = r.spent + 500*float64(len(r.steps))
				left := r.ahead()
				s.announce(left)
				progress.Reached(min(r.spent/(r.spent+left), 0.999), r.checkpoint)
			}
			if r.spent+r.nextCost() > limit {
				break
			}
		}
		if r.finished() {
			break
		}
		rivals.challenge(c, &r, s.effort)
	}
	progress.Reached(1, r.checkpoint)
	s.order, s.spent = r.order, s.spent+r.spent
	if !s.quiet {
		r.note(c)
	}
	return r
}

func (s *search) announce(left float64) {
	if s.effort < fairEffort && left > 64*s.effort {
		left = 0
	}
	s.forecast(left)
}

// adapted returns the moving variables in the order that served last, and any others after them.
func (s *search) adapted(t *task) []int {
	rank := make([]int, len(t.model.Box))
	for place, j := range s.order {
		rank[j] = place - len(s.order)
	}
	order := t.model.Moving()
	slices.SortStableFunc(order, func(a, b int) int { return rank[a] - rank[b] })
	return order
}

func (r *run) checkpoint() checkpoint {
	return checkpoint{r.order, r.done, r.layer, r.spent, r.bounded, r.found}
}

func resume(c *work.Control, t *task, saved checkpoint) *run {
	r := newRun(c, newPlan(c, t, saved.Order))
	r.done, r.layer, r.spent, r.bounded, r.found = saved.Done, saved.Layer, saved.Spent, saved.Bounded, saved.Found
	r.store.hold(8 * int64(r.layer.Records) * int64(r.layer.stride()))
	return r
}

func (r *run) note(c *work.Control) {
	sorted := ""
	if r.sorts {
		sorted = ", sorted by symmetry"
	}
	c.Note("%d steps, with up to %d needs%s and %d states", len(r.steps), r.widest, sorted, r.peak)
}

// rivals are the other orders of a task.
type rivals struct {
	task  *task
	next  func() ([]int, bool)
	stop  func()
	seen  map[float32]bool // costs by the plan alone, which tell orders apart but for symmetry
	tried []rival
}

type rival struct {
	order []int
	cost  float64
}

func (v *rivals) close() {
	if v.stop != nil {
		v.stop()
	}
}

// challenge spends about effort on other orders, and puts one in the place of best if it looks much quicker.
func (v *rivals) challenge(c *work.Control, best **run, effort float64) {
	v.gather(c, best, int(max(effort/6/planCost(v.task), 2)))
	if limit := effort / 2 / finalists; limit > 2*planCost(v.task) {
		slices.SortStableFunc(v.tried, func(a, b rival) int { return cmp.Compare(a.cost, b.cost) })
		n := min(finalists, len(v.tried))
		entrants := v.tried[:n]
		v.tried = v.tried[n:]
		for _, entrant := range entrants {
			v.try(c, best, newPlan(c, v.task, entrant.order), limit)
		}
	}
}

// gather gives up to n more orders a very short run.
func (v *rivals) gather(c *work.Control, best **run, n int) {
	if v.next == nil {
		v.next, v.stop = iter.Pull(v.task.model.Orders(c))
		v.seen = map[float32]bool{float32(newRun(c, (*best).plan).ahead()): true}
	}
	for range min(n, 256) {
		order, ok := v.next()
		if !ok {
			return
		}
		plan := newPlan(c, v.task, order)
		if cost := float32(newRun(c, plan).ahead()); !v.seen[cost] {
			v.seen[cost] = true
			v.try(c, best, plan, planCost(v.task))
		}
	}
}

// try runs a plan up to a limit. The loser of it and best is kept as a rival.
func (v *rivals) try(c *work.Control, best **run, p *plan, limit float64) {
	r := newRun(c, p)
	defer func() { r.close() }()
	for !r.finished() && r.spent+r.nextCost() <= limit {
		r.advance(c)
	}
	if r.ahead() < (*best).ahead()/1.5 {
		r, *best = *best, r
	}
	v.tried = append(v.tried, rival{r.order, r.spent + r.ahead()})
}
