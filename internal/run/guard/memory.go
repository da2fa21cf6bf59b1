package guard

// Go does not say whose the heap is. When it is too full, the suspects are the steps that last
// through a collection. If there is only one, or one has announced most of the heap through its Control,
// that system is too large. Otherwise the suspects are stopped and tried again one at a time, so a
// system fails only when it fills the memory by itself.

import (
	"errors"
	"runtime"
	"runtime/metrics"
	"slices"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/polyomega/polyomega/internal/work"
)

var errCrowded = errors.New("the systems in flight need too much memory together")

// heapLimit is the most that may be live. The rest is for garbage, for what is allocated until a
// step has stopped, and for the program itself.
func (g *Guard) heapLimit() int64 { return g.memory / 5 * 3 }

// CollectAt returns the size at which garbage has to be collected for a process to stay within memory.
func CollectAt(memory int64) int64 { return memory / 4 * 3 }

func (g *Guard) tooLarge() error {
	if g.solo {
		return work.TooLarge("the answer needs more memory than the limit of %s; raise --memory", humanize.IBytes(uint64(g.memory)))
	}
	return work.TooLarge("needs more memory than the %s of this run; raise --memory and add --retry", humanize.IBytes(uint64(g.memory)))
}

// Heap returns the bytes that were live at the last collection, and those in use now, garbage included.
func Heap() (live, used int64) {
	samples := [...]metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(samples[:])
	return int64(samples[0].Value.Uint64()), int64(samples[1].Value.Uint64())
}

// suspect is a step as it was seen at one moment.
type suspect struct {
	slot             *Slot
	step             int64
	held             int64
	onTrial, stopped bool
	brief            bool // too young to have built much
}

func (g *Guard) suspects() (suspects []suspect) {
	for _, s := range g.allSlots() {
		s.mutex.Lock()
		if s.account != nil {
			suspects = append(suspects, suspect{s, s.steps, s.account.Control.Held(), s.onTrial, !s.stopped.IsZero(), time.Since(s.started) < tick})
		}
		s.mutex.Unlock()
	}
	return suspects
}

// whileRunning calls f, with the slot locked, if the step has not ended, and reports whether it did so.
func (s suspect) whileRunning(f func()) bool {
	s.slot.mutex.Lock()
	defer s.slot.mutex.Unlock()
	running := s.slot.account != nil && s.slot.steps == s.step
	if running {
		f()
	}
	return running
}

func (s suspect) stop(cause error) { s.whileRunning(func() { s.slot.stop(cause) }) }

func (g *Guard) checkMemory() {
	if live, used := Heap(); live <= g.heapLimit() && used <= CollectAt(g.memory) {
		return
	}
	suspects := g.suspects()
	if len(suspects) == 0 {
		return
	}
	runtime.GC()
	live, _ := Heap()
	if live <= g.heapLimit() {
		return
	}
	ended := func(s suspect) bool { return !s.whileRunning(func() {}) }
	suspects = slices.DeleteFunc(suspects, func(s suspect) bool { return s.brief && ended(s) })
	// The memory of a step that has ended, or is about to, must not be held against the others.
	unclear := slices.ContainsFunc(suspects, func(s suspect) bool { return s.stopped || ended(s) })
	largest := slices.IndexFunc(suspects, func(s suspect) bool { return len(suspects) == 1 || s.held > live/2 })
	switch {
	case largest >= 0 && !unclear:
		suspects[largest].stop(g.tooLarge())
	case !unclear || live > CollectAt(g.memory):
		for _, s := range suspects {
			if !s.onTrial {
				s.stop(errCrowded)
			}
		}
	}
}
