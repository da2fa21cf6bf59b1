package race

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/polyomega/polyomega/internal/work"
)

// Trace records the races that are run under a Control, once it is made that Control's meter.
type Trace struct {
	// Notes says that what the ways found is wanted too.
	Notes bool

	Name     string
	Outcome  string // "" for a winner, or else why it did not win
	Declined bool
	Cost     float64       // as the way estimated it
	Expected float64       // its latest forecast of Cost, or 0
	Time     time.Duration // of its turns
	Found    []string
	Races    [][]*Trace // the first few that it began, each with the ways that had a turn
	Omitted  int        // the number of further races

	mutex   sync.Mutex
	winners []string
}

// keptRaces bounds the memory of a way that begins many races.
const keptRaces = 4

// Winner returns the name of the way that won, or those of several joined by "+", or "" without a race.
func (t *Trace) Winner() string { return strings.Join(t.winners, "+") }

// Spend implements work.Meter.
func (t *Trace) Spend(_ *work.Control, cost float64) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.Cost += cost
}

// Expect implements work.Meter.
func (t *Trace) Expect(float64) {}

// Note implements work.Meter.
func (t *Trace) Note(format string, args ...any) {
	if !t.Notes {
		return
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if text := fmt.Sprintf(format, args...); len(t.Found) < 16 && !slices.Contains(t.Found, text) {
		t.Found = append(t.Found, text)
	}
}

// outerTrace returns the trace that a race belongs in, or nil.
func (k *contest) outerTrace() *Trace {
	switch outer := k.control.Meter().(type) {
	case *Trace:
		return outer
	case *runner:
		return outer.trace
	}
	return nil
}

func (r *runner) start() {
	if r.trace == nil {
		outer := r.contest.outerTrace()
		if outer == nil || !outer.Notes && !posesOthers(r.name) {
			return
		}
		r.trace = &Trace{Notes: outer.Notes, Name: r.name}
	}
	if r.trace.Notes {
		r.since = time.Now()
	}
}

func (r *runner) pause() {
	if r.trace != nil && r.trace.Notes {
		r.trace.Time += time.Since(r.since)
	}
}

// These name the ways that only pose other problems and race for those. Winner looks through them.
const (
	Parts  = "factors"
	Whole  = "whole series"
	Slices = "slices"
	Facets = "facets"
	Terms  = "terms"
)

func posesOthers(name string) bool {
	return slices.Contains([]string{Parts, Whole, Slices, Facets, Terms}, name)
}

func (k *contest) closeTrace() {
	outer := k.outerTrace()
	if outer == nil {
		return
	}
	outer.mutex.Lock()
	defer outer.mutex.Unlock()
	if w := k.winner; w != nil {
		names := []string{w.name}
		if posesOthers(w.name) {
			names = w.trace.winners
		}
		outer.winners = append(outer.winners, names...)
		slices.Sort(outer.winners)
		outer.winners = slices.Compact(outer.winners)
	}
	if !outer.Notes || len(outer.Races) == keptRaces {
		outer.Omitted++
		return
	}
	var ways []*Trace
	for i := range k.runners {
		r := &k.runners[i]
		if r.trace == nil {
			continue
		}
		r.trace.Cost, r.trace.Expected = r.spent, r.expected
		if r.err != nil {
			r.trace.Outcome = r.err.Error()
			if reason, ok := errors.AsType[*declined](r.err); ok {
				r.trace.Outcome, r.trace.Declined = reason.Error(), true
			}
		} else if k.winner == nil && k.fatal != nil {
			r.trace.Outcome = "stopped"
		} else if r != k.winner {
			r.trace.Outcome = errOvertaken.Error()
		}
		if r.err != nil && r.err == k.fatal {
			r.trace.Outcome = "stopped"
		}
		ways = append(ways, r.trace)
	}
	outer.Races = append(outer.Races, ways)
}
