// Package crew spreads the walk over the cones of a region over idle cores.
package crew

import (
	"sync"

	"github.com/polyomega/polyomega/internal/geometry/elimination"
	"github.com/polyomega/polyomega/internal/geometry/lp"
	"github.com/polyomega/polyomega/internal/work"
)

// Visitor accumulates something over cones. The order in which it sees them must not matter.
type Visitor interface {
	Visit(*lp.Vertex)
	Spend(cost float64) // on the way to the cones, where a degenerate region may take most of its time
}

// Crew hands parts of an elimination to idle cores, each with a visitor that nobody else is using.
type Crew[V Visitor] struct {
	team *work.Team
	hire func(*Crew[V]) V

	mutex     sync.Mutex
	all, idle []V
}

// Eliminate visits every cone of start with one of the visitors that it returns.
func Eliminate[V Visitor](c *work.Control, start *lp.Vertex, hire func(*Crew[V]) V) []V {
	k := &Crew[V]{hire: hire}
	c.Together(func(team *work.Team) {
		k.team = team
		k.run(func(v V) { k.resume(v, start, 0) })
	})
	return k.all
}

func (k *Crew[V]) resume(v V, vertex *lp.Vertex, done int) {
	e := elimination.Eliminator{Control: k.team.Control, Visit: v.Visit}
	e.Offer = func(child *lp.Vertex, done int) bool {
		rows := float64(len(child.Rows))
		v.Spend(rows * float64(child.Dim) * (3 + rows/64))
		return k.offer(child, done)
	}
	e.Resume(vertex, done)
}

// offer forks only near the top of the tree. Most nodes are near the bottom, and waking a core for
// one of them would cost more than it saves.
func (k *Crew[V]) offer(vertex *lp.Vertex, done int) bool {
	left := len(vertex.Lifted) - done
	if 2*left < done || left*vertex.Dim < 12 || !k.team.Idle() {
		return false
	}
	clone := vertex.Clone()
	k.Fork(func(v V) { k.resume(v, clone, done) })
	return true
}

// Control returns the Control that visitors work under.
func (k *Crew[V]) Control() *work.Control { return k.team.Control }

// Fork runs task on an idle core, with a visitor that nobody else is using.
func (k *Crew[V]) Fork(task func(V)) { k.team.Fork(func() { k.run(task) }) }

func (k *Crew[V]) run(task func(V)) {
	v := k.take()
	task(v)
	k.mutex.Lock()
	defer k.mutex.Unlock()
	k.idle = append(k.idle, v)
}

func (k *Crew[V]) take() V {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	if n := len(k.idle); n > 0 {
		v := k.idle[n-1]
		k.idle = k.idle[:n-1]
		return v
	}
	k.all = append(k.all, k.hire(k))
	return k.all[len(k.all)-1]
}
