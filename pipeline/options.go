package pipeline

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/polyomega/polyomega/internal/run/guard"
	"github.com/polyomega/polyomega/internal/store/dataset"
	"github.com/polyomega/polyomega/internal/sum/solver"
)

// Options are those of the command polyomega run. Start from [DefaultOptions].
type Options struct {
	// These decide the rows, and must stay the same for one dataset.
	Emit     []string // cones, monomials, count, series, quasipolynomial; nil for the job's default
	Method   string   // auto, parallelepiped, barvinok or trellis
	MaxIndex int64    // the largest index of a cone that auto lists without splitting it
	Terms    int      // series coefficients to store

	Timeout time.Duration // for each system; 0 for none
	MaxRows int64         // cones plus monomials, for each system
	Workers int           // 0 for all cores
	Memory  int64         // bytes, for the whole process; 0 for a share of what the machine or cgroup has

	Shard, Shards int  // run the points whose id is Shard modulo Shards
	Retry         bool // redo the systems that are not ok
	Overwrite     bool // replace the dataset in the folder

	// Progress, if not nil, is called a few times a second, from one goroutine.
	Progress func(Summary)

	disk dataset.Disk // tests make it fail
}

// DefaultOptions returns the defaults.
func DefaultOptions() Options {
	return Options{Method: solver.Auto.String(), MaxIndex: 1e6, Terms: 20, MaxRows: 1e8, Shards: 1}
}

const (
	maxTerms   = 1e6
	maxWorkers = 4096
	minMemory  = 32 << 20
	// workerMemory is what the buffers of one worker need. A run with less for each has fewer workers.
	workerMemory = 32 << 20
)

// RefusedError reports a run that has not started, and has changed nothing: its options are wrong,
// or the folder belongs to another job or is being written.
type RefusedError struct{ message string }

func (e *RefusedError) Error() string { return e.message }

func refuse(format string, args ...any) error { return &RefusedError{fmt.Sprintf(format, args...)} }

// Resolve fills in the Workers and Memory that are 0, and returns a [RefusedError] if an option is
// out of range. Run does this too.
func (o *Options) Resolve() error {
	if o.Workers == 0 {
		o.Workers = runtime.GOMAXPROCS(0)
	}
	if o.Memory == 0 {
		o.Memory = max(guard.DefaultMemory(), minMemory)
	}
	switch {
	case !slices.Contains(solver.MethodNames, o.Method):
		return refuse("--method: %q is not one of %s", o.Method, strings.Join(solver.MethodNames, ", "))
	case o.MaxIndex < 1:
		return refuse("--max-index must be at least 1")
	case o.Terms < 0 || o.Terms > maxTerms:
		return refuse("--terms must be from 0 to %d", int(maxTerms))
	case o.Timeout < 0:
		return refuse("--timeout must not be negative")
	case o.MaxRows < 1:
		return refuse("--max-rows must be at least 1")
	case o.Workers < 1 || o.Workers > maxWorkers:
		return refuse("--workers must be from 1 to %d", maxWorkers)
	case o.Memory < minMemory:
		return refuse("--memory must be at least %dMiB, which the program itself needs", minMemory>>20)
	case o.Shard < 0 || o.Shard >= o.Shards:
		return refuse("--shard %d/%d: in I/N, I counts from 0 and stays below N", o.Shard, o.Shards)
	}
	_, err := o.outputs(nil)
	return err
}

var outputNames = [...]string{"cones", "monomials", "count", "series", "quasipolynomial"}

// outputs returns what is to be emitted, in a fixed order, given the job's own default.
func (o *Options) outputs(jobDefault []string) ([]string, error) {
	asked := o.Emit
	if asked == nil {
		asked = jobDefault
	}
	if asked == nil {
		asked = outputNames[:2]
	}
	choices := strings.Join(outputNames[:], ", ")
	if len(asked) == 0 {
		return nil, refuse("--emit needs some of %s", choices)
	}
	for _, name := range asked {
		if !slices.Contains(outputNames[:], name) {
			return nil, refuse("--emit: %q is not one of %s", name, choices)
		}
	}
	return slices.DeleteFunc(slices.Clone(outputNames[:]), func(name string) bool { return !slices.Contains(asked, name) }), nil
}
