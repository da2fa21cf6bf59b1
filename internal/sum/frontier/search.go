package frontier

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/polyomega/polyomega/internal/work"
	"github.com/polyomega/polyomega/internal/work/stage"
)

// search looks for a good order while the best so far runs, with an effort that grows with the run. The
// ranges of the needs say which orders to try, and a short run of each says which to keep: only that shows
// how far the needs depend on each other. What it has learnt serves the next task in the same variables.
type search struct {
	order  []int
	effort float64 // of the next round
	spent  float64 // by the runs that have finished
	// forecast is told the cost that is left, or 0 while that says little.
	forecast func(left float64)
}

const (
	// No round has more than mostEffort, and before fairEffort a dear order is no reason to give up.
	fairEffort, mostEffort = 20e6, 1e9
	// A round tries so many new orders, and so many that did well before.
	newTrials, oldTrials = 5, 3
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
	r.note(c)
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
	task         *task
	next         func() ([]int, bool)
	stop         func()
	seen         map[float32]bool // costs by the plan alone, which tell orders apart but for symmetry
	fresh, tried []rival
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
	v.gather(c, (*best).plan, int(max(effort/2/planCost(v.task), 4)))
	entrants := slices.Concat(cheapest(&v.fresh, newTrials), cheapest(&v.tried, oldTrials))
	for _, entrant := range entrants {
		r := v.try(c, entrant.order, effort/(newTrials+oldTrials))
		if r.ahead() < (*best).ahead()/1.5 {
			r, *best = *best, r
		}
		v.tried = append(v.tried, rival{r.order, r.spent + r.ahead()})
		r.close()
	}
}

// gather plans up to n more orders.
func (v *rivals) gather(c *work.Control, first *plan, n int) {
	if v.next == nil {
		v.next, v.stop = iter.Pull(v.task.model.Orders(c))
		v.seen = map[float32]bool{float32(newRun(c, first).ahead()): true}
	}
	for range min(n, 256) {
		order, ok := v.next()
		if !ok {
			return
		}
		if cost := newRun(c, newPlan(c, v.task, order)).ahead(); !v.seen[float32(cost)] {
			v.seen[float32(cost)], v.fresh = true, append(v.fresh, rival{order, cost})
		}
	}
}

// cheapest takes the n cheapest off a list.
func cheapest(list *[]rival, n int) (taken []rival) {
	slices.SortStableFunc(*list, func(a, b rival) int { return cmp.Compare(a.cost, b.cost) })
	n = min(n, len(*list))
	taken, *list = (*list)[:n], (*list)[n:]
	return taken
}

func (v *rivals) try(c *work.Control, order []int, limit float64) *run {
	r := newRun(c, newPlan(c, v.task, order))
	if err := work.Try(func() {
		for !r.finished() && r.spent+r.nextCost() <= limit {
			r.advance(c)
		}
	}); err != nil {
		r.close()
		work.Abort(err)
	}
	return r
}
