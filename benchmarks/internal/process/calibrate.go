package process

import (
	"math/bits"
	"sync"
	"sync/atomic"
	"time"
)

// sink keeps the compiler from dropping the load.
var sink atomic.Uint64

// Calibrate runs a fixed load on each of the given number of threads, and returns the wall time and
// the CPU time per thread. The load shares no code with the solver, so that a slowdown of the solver
// cannot hide itself. Changing it makes every history useless.
func Calibrate(threads int) Usage {
	start, cpu := time.Now(), OwnCPU()
	var group sync.WaitGroup
	for range threads {
		group.Go(func() { sink.Add(load()) })
	}
	group.Wait()
	return Usage{Wall: time.Since(start), CPU: (OwnCPU() - cpu) / time.Duration(threads)}
}

// load resembles the solver: wide products and scattered updates of a table, in chains independent
// enough to fill the core, so that it feels a busy sibling thread as the solver does.
func load() uint64 {
	const size = 1 << 15
	table := make([]uint64, size)
	chains := [4]uint64{1, 2, 3, 4}
	for step := range uint64(2_500_000) {
		for i, x := range chains {
			high, low := bits.Mul64(x+step, 0x9e3779b97f4a7c15)
			chains[i] = high ^ low
			table[low%size] += high
		}
	}
	return table[chains[0]%size]
}
