package polyomega

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/polyomega/polyomega/internal/question"
	"github.com/polyomega/polyomega/internal/run/guard"
	"github.com/polyomega/polyomega/internal/sum/solver"
)

// Option changes how one question is answered, and never its answer.
type Option struct{ apply func(*settings) error }

type settings struct {
	question.Options
	workers int
	memory  int64
}

var defaultMemory = sync.OnceValue(guard.DefaultMemory)

func newSettings(options []Option) (*settings, error) {
	s := &settings{Options: question.Options{MaxTerms: 1_000_000}, workers: runtime.GOMAXPROCS(0), memory: defaultMemory()}
	for _, option := range options {
		if option.apply != nil {
			if err := option.apply(s); err != nil {
				return nil, err
			}
		}
	}
	return s, nil
}

func positive(name string, n int64, set func(*settings)) Option {
	return Option{func(s *settings) error {
		if n < 1 {
			return fmt.Errorf("%s(%d): need at least 1", name, n)
		}
		set(s)
		return nil
	}}
}

// WithWorkers computes on at most n cores. The default is all.
func WithWorkers(n int) Option {
	return positive("WithWorkers", int64(n), func(s *settings) { s.workers = min(n, 4096) })
}

// WithMemory refuses, with [ErrTooLarge], work whose tables would need more than this many bytes. The
// default is half of the machine's memory. It bounds one call, and not the heap of the program.
func WithMemory(bytes int64) Option {
	return positive("WithMemory", bytes, func(s *settings) { s.memory = bytes })
}

// WithMaxTerms refuses, with [ErrTooLarge], an answer of more than n terms. The default is a million.
func WithMaxTerms(n int64) Option {
	return positive("WithMaxTerms", n, func(s *settings) { s.MaxTerms = n })
}

// WithMethod forces a method, by one of the names that polyomega solve --method takes.
func WithMethod(name string) Option {
	return Option{func(s *settings) error {
		i := slices.Index(solver.MethodNames, name)
		if i < 0 {
			return fmt.Errorf("WithMethod(%q): not one of %s", name, strings.Join(solver.MethodNames, ", "))
		}
		s.Method = solver.Method(i)
		return nil
	}}
}
