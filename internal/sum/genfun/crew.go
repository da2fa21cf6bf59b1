package genfun

import (
	"sync"

	"github.com/polyomega/polyomega/internal/geometry/elimination"
	"github.com/polyomega/polyomega/internal/geometry/lp"
	"github.com/polyomega/polyomega/internal/work"
)

// visitor accumulates something over cones. The order in which it sees them must not matter.
type visitor interface {
	visit(*lp.Vertex)
	spend(cost float64) // on the way to the cones, where a degenerate region may take most of its time
}

// crew hands parts of an elimination to idle cores, each with a visitor that nobody else is using.
type crew[V visitor] struct {
	team *work.Team
	hire func(*crew[V]) V

	mutex     sync.Mutex
	all, idle []V
}

// eliminate visits every cone of start with one of the visitors that it returns.
func eliminate[V visitor](c *work.Control, start *lp.Vertex, hire func(*crew[V]) V) []V {
	k := &crew[V]{hire: hire}
	c.Together(func(team *work.Team) {
		k.team = team
		k.run(func(v V) { k.resume(v, start, 0) })
	})
	return k.all
}

func (k *crew[V]) resume(v V, vertex *lp.Vertex, done int) {
	e := elimination.Eliminator{Control: k.team.Control, Visit: v.visit}
	e.Offer = func(child *lp.Vertex, done int) bool {
		rows := float64(len(child.Rows))
		v.spend(rows * float64(child.Dim) * (3 + rows/64))
		return k.offer(child, done)
	}
	e.Resume(vertex, done)
}

// offer forks only near the top of the tree. Most nodes are near the bottom, and waking a core for
// one of them would cost more than it saves.
func (k *crew[V]) offer(vertex *lp.Vertex, done int) bool {
	left := len(vertex.Lifted) - done
	if 2*left < done || left*vertex.Dim < 12 || !k.team.Idle() {
		return false
	}
	clone := vertex.Clone()
	k.fork(func(v V) { k.resume(v, clone, done) })
	return true
}

func (k *crew[V]) fork(task func(V)) { k.team.Fork(func() { k.run(task) }) }

func (k *crew[V]) run(task func(V)) {
	v := k.take()
	task(v)
	k.mutex.Lock()
	defer k.mutex.Unlock()
	k.idle = append(k.idle, v)
}

func (k *crew[V]) take() V {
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
