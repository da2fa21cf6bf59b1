package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync"

	"github.com/polyomega/polyomega/internal/guard"
)

// garbageBytes is how much garbage may pile up beside a small heap. With Go's own 4 MB, a sweep of
// small systems spends much of its time starting collections.
const garbageBytes = 12 << 20

// tuneRuntime fits Go's scheduler and collector to a run, and returns a function that undoes it.
func tuneRuntime(workers int, memory int64) (undo func()) {
	cores := runtime.GOMAXPROCS(0)
	if workers < cores {
		runtime.GOMAXPROCS(workers)
	}
	limit := debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), guard.CollectAt(memory)))
	pacer := new(pacer)
	if os.Getenv("GOGC") == "" {
		pacer.pace()
	}
	return func() {
		pacer.stop()
		debug.SetMemoryLimit(limit)
		if workers < cores {
			runtime.GOMAXPROCS(cores)
		}
	}
}

// pacer sets the collector's percentage anew after each collection.
type pacer struct {
	mutex   sync.Mutex
	stopped bool
}

func (p *pacer) pace() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.stopped {
		return
	}
	live, _ := guard.Heap()
	debug.SetGCPercent(int(max(100, 100*garbageBytes/max(live, 4<<20))))
	runtime.AddCleanup(new(*byte), (*pacer).pace, p)
}

func (p *pacer) stop() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.stopped = true
}
