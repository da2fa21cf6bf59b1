package process

import (
	"os"
	"runtime/debug"

	"golang.org/x/sys/unix"
)

// forgetOwnPeak makes the next child's peak memory its own. A child shares our address space until
// it execs, and Linux then credits it with the high-water mark of that space. So shrink, and reset
// the mark. Where the reset is refused, the child's figure is still an upper bound.
func forgetOwnPeak() {
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)
}

// limitMemory caps a child's address space. It fails only if the child is gone or has a lower cap.
func limitMemory(pid int, bytes uint64) {
	_ = unix.Prlimit(pid, unix.RLIMIT_AS, &unix.Rlimit{Cur: bytes, Max: bytes}, nil)
}
