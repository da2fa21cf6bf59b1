package work

import (
	"context"
	"errors"
	"iter"
	"sync"
	"sync/atomic"
)

// Pool counts the cores that nobody is computing on. It never blocks: it only tells one hard system
// when a share of its work would find a core, so many small systems pay nothing for it.
type Pool struct{ idle atomic.Int32 }

// NewPool returns a pool of the given number of cores, all idle.
func NewPool(workers int) *Pool {
	p := new(Pool)
	p.idle.Store(int32(workers))
	return p
}

// Enter marks a core as busy. Call it before computing and Leave afterwards.
func (p *Pool) Enter() { p.idle.Add(-1) }

// Leave undoes Enter.
func (p *Pool) Leave() { p.idle.Add(1) }

// Team is a computation whose parts may run on idle cores.
type Team struct {
	*Control
	cancel  context.CancelCauseFunc
	helpers sync.WaitGroup
	forked  atomic.Bool
	failure atomic.Pointer[func()] // raises the first panic or Abort again
}

var errTeammate = errors.New("another part of the computation stopped")

// Together runs task and waits for all that it forks. An Abort or panic in any part stops the
// others and goes on from the caller.
func (c *Control) Together(task func(*Team)) {
	if c.pool == nil {
		task(&Team{Control: c})
		return
	}
	shared := *c
	team := &Team{Control: &shared}
	shared.ctx, team.cancel = context.WithCancelCause(c.ctx)
	defer team.cancel(nil)
	team.run(func() { task(team) })
	if team.forked.Load() {
		c.pool.Leave()
		team.helpers.Wait()
		c.pool.Enter()
	}
	if raise := team.failure.Load(); raise != nil {
		(*raise)()
	}
}

// Idle reports whether a forked part would have a core to itself.
func (c *Control) Idle() bool { return c.pool != nil && c.pool.idle.Load() > 0 }

// Fork runs part on another core. Call it only after Idle returned true.
func (t *Team) Fork(part func()) {
	t.pool.Enter()
	t.forked.Store(true)
	t.helpers.Go(func() {
		defer t.pool.Leave()
		t.run(part)
	})
}

func (t *Team) run(part func()) {
	defer func() {
		if r := recover(); r != nil {
			raise := func() { panic(r) }
			t.failure.CompareAndSwap(nil, &raise)
			t.cancel(errTeammate)
		}
	}()
	part()
}

// For calls body for each i in [0, n), on idle cores too, and returns when all calls have.
func (c *Control) For(n int, body func(i int)) {
	var taken atomic.Int64
	share(c, body, func() (i int, ok, last bool) {
		i = int(taken.Add(1)) - 1
		return i, i < n, i+1 == n
	})
}

// Each is For over a sequence, which one core at a time advances.
func Each[T any](c *Control, items iter.Seq[T], body func(T)) {
	next, stop := iter.Pull(items)
	defer stop()
	var mutex sync.Mutex
	share(c, body, func() (item T, ok, last bool) {
		mutex.Lock()
		defer mutex.Unlock()
		item, ok = next()
		return item, ok, false
	})
}

func share[T any](c *Control, body func(T), take func() (item T, ok, last bool)) {
	c.Together(func(team *Team) {
		var drain func()
		drain = func() {
			for item, ok, last := take(); ok; item, ok, last = take() {
				team.Check()
				if !last && team.Idle() {
					team.Fork(drain)
				}
				body(item)
			}
		}
		drain()
	})
}
