package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/pprof"

	"github.com/spf13/pflag"
)

// profileFlags name the files that profiles are written to. An empty name asks for none.
type profileFlags struct{ cpu, heap string }

func (p *profileFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&p.cpu, "cpuprofile", "", "write a CPU profile to `FILE`, for go tool pprof")
	flags.StringVar(&p.heap, "memprofile", "", "write a heap profile to `FILE`, for go tool pprof")
}

// around calls work and writes the profiles, even if work fails. The files are created first, so
// that a bad name is reported before a long run and not after it.
func (p *profileFlags) around(work func() error) (err error) {
	if p.heap == "" {
		runtime.MemProfileRate = 0 // the samples cost a sweep of small systems 3% of its time
	} else {
		file, createErr := os.Create(p.heap)
		if createErr != nil {
			return usageError(fmt.Errorf("--memprofile: %w", createErr))
		}
		defer func() {
			runtime.GC() // the profile describes the heap as of the last collection
			err = errors.Join(err, pprof.WriteHeapProfile(file), file.Close())
		}()
	}
	if p.cpu != "" {
		file, createErr := os.Create(p.cpu)
		if createErr != nil {
			return usageError(fmt.Errorf("--cpuprofile: %w", createErr))
		}
		defer func() { err = errors.Join(err, file.Close()) }()
		if err := pprof.StartCPUProfile(file); err != nil {
			return err
		}
		defer pprof.StopCPUProfile()
	}
	return work()
}
