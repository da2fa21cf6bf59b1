package benchmarks

import (
	"fmt"
	"os"
	"runtime"
	"strings"
)

// machine names this computer. Times are compared only within one name, so it changes with the hardware.
func machine() string {
	host, err := os.Hostname()
	if err != nil {
		host = "unknown host"
	}
	return fmt.Sprintf("%s (%s, %d cores)", host, processor(), runtime.NumCPU())
}

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	for line := range strings.Lines(string(info)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			return strings.TrimSpace(value)
		}
	}
	return runtime.GOOS + "/" + runtime.GOARCH
}
