//go:build unix

package process

import (
	"os"
	"os/exec"
	"runtime"
	"syscall"
	"time"
)

// CPUResolution is the least difference of CPU times that means something.
const CPUResolution = 3 * time.Millisecond

// stopAsGroup makes the time cap reach the programs that a peer starts in turn.
func stopAsGroup(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
}

func peakBytes(state *os.ProcessState) int64 {
	peak := int64(state.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS == "darwin" {
		return peak
	}
	return peak << 10
}

// OwnCPU returns the CPU time of this process so far.
func OwnCPU() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only on bad arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
