package work

import (
	"sync"
	"time"
)

// Journal follows the work on one system. It keeps what long computations save, and knows how far they
// are. Computations use it through packages stage and walk.
type Journal interface {
	// Fresh reports that nothing was saved before this try, so that no name need be computed to look.
	Fresh() bool
	// Load returns what Save was given under the name, in this try or another, or nil.
	Load(name string) []byte
	Save(name string, data []byte)

	// Shard returns which of how many processes this one is. All of them do the same, until one
	// computation is worth sharing out.
	Shard() (index, count int)
	// ShareDone says that this process has saved its share. It aborts, except in the process that
	// adds all shares up.
	ShareDone()

	// Follow shows a computation's progress until stop is called.
	Follow(*Progress) (stop func())
}

// Journaled returns a Control like c that reports to j.
func (c *Control) Journaled(j Journal) *Control {
	journaled := *c
	journaled.journal = j
	return &journaled
}

// Journal returns the journal that c reports to, or nil.
func (c *Control) Journal() Journal { return c.journal }

// Progress is how far one computation has come. It is safe for concurrent use.
type Progress struct {
	Name  string    // such as "the sum over the cones"
	Outer *Progress // of the computation that this one is a step of, or nil
	// Shared says that the steps of this computation must not be shared out among processes, mostly
	// because the computation itself is.
	Shared bool

	mutex       sync.Mutex
	since       time.Time
	first, done float64
}

// Within returns a Control like c for the steps of p, and makes p a step of what c was for.
func (c *Control) Within(p *Progress) *Control {
	inner := *c
	p.Outer, inner.progress = c.progress, p
	return &inner
}

// Set records the share of the work that is done, from 0 to 1. The pace is measured from the first call,
// and anew if the share falls by half.
func (p *Progress) Set(done float64) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.since.IsZero() || done < p.done/2 {
		p.since, p.first = time.Now(), done
	}
	p.done = done
}

// Estimate returns the share that is done, and the seconds that the rest takes at the pace so far. That
// is not known before the share has grown.
func (p *Progress) Estimate() (done, seconds float64, known bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.done <= p.first {
		return p.done, 0, false
	}
	return p.done, time.Since(p.since).Seconds() * (1 - p.done) / (p.done - p.first), true
}
