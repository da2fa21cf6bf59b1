package process

import (
	"os"
	"os/exec"
	"syscall"
	"time"
)

// CPUResolution is the least difference of CPU times that means something: two ticks of the clock.
const CPUResolution = 32 * time.Millisecond

func stopAsGroup(*exec.Cmd) {}

func peakBytes(*os.ProcessState) int64 { return 0 }

// OwnCPU returns the CPU time of this process so far.
func OwnCPU() time.Duration {
	var created, exited, kernel, user syscall.Filetime
	self, _ := syscall.GetCurrentProcess() // a constant handle, on which neither call can fail
	_ = syscall.GetProcessTimes(self, &created, &exited, &kernel, &user)
	ticks := (int64(kernel.HighDateTime)+int64(user.HighDateTime))<<32 + int64(kernel.LowDateTime) + int64(user.LowDateTime)
	return time.Duration(100 * ticks)
}
