package guard

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/polyomega/polyomega/internal/work"
)

func watched(t *testing.T, ctx context.Context, timeout time.Duration, memory int64) *Guard {
	g, done := New(timeout, memory, work.NewPool(2)), make(chan struct{})
	var watch sync.WaitGroup
	watch.Go(func() { g.Watch(ctx, done) })
	t.Cleanup(func() { close(done); watch.Wait() })
	return g
}

func untilStopped(a *Account) error {
	<-a.Context.Done()
	a.Control.Check()
	return nil
}

func TestTimeoutCountsStepsAndNotWaiting(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		slot := watched(t, t.Context(), 3*time.Second, 1<<40).NewSlot(false)
		var a Account
		if outcome := slot.Do(t.Context(), &a, func() error { time.Sleep(2 * time.Second); return nil }); outcome.Err != nil {
			t.Fatal(outcome.Err)
		}
		time.Sleep(10 * time.Second)
		outcome := slot.Do(t.Context(), &a, func() error { return untilStopped(&a) })
		if !errors.As(outcome.Err, new(*TimeoutError)) || outcome.Took < time.Second || outcome.Took > time.Second+tick {
			t.Errorf("got %v after %v, want a timeout after the second that was left", outcome.Err, outcome.Took)
		}
	})
}

func TestDeafStepIsAbandonedWithinASecond(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		slot := watched(t, t.Context(), time.Second, 1<<40).NewSlot(false)
		release, late := make(chan struct{}), make(chan Outcome)
		go func() { late <- slot.Do(t.Context(), new(Account), func() error { <-release; return nil }) }()
		if outcome := <-slot.Abandoned; !errors.As(outcome.Err, new(*TimeoutError)) || outcome.Took > 2*time.Second {
			t.Errorf("got %v after %v", outcome.Err, outcome.Took)
		}
		close(release)
		if err := (<-late).Err; !errors.Is(err, ErrAbandoned) {
			t.Errorf("the late step returned %v", err)
		}
	})
}

func TestEndOfRunStopsSteps(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var a Account
	outcome := watched(t, ctx, 0, 1<<40).NewSlot(true).Do(ctx, &a, func() error { cancel(); return untilStopped(&a) })
	if !errors.Is(outcome.Err, context.Canceled) {
		t.Errorf("got %v", outcome.Err)
	}
}

func divide(x *int, y int) { *x /= y }

func TestPanicIsAnErrorThatNamesItsPlace(t *testing.T) {
	var a Account
	outcome := watched(t, t.Context(), 0, 1<<40).NewSlot(true).Do(t.Context(), &a, func() error {
		a.Control.Together(func(*work.Team) { divide(new(1), 0) })
		return nil
	})
	if outcome.Err == nil || !strings.Contains(outcome.Err.Error(), "divide by zero") {
		t.Errorf("got %v", outcome.Err)
	}
	outcome = watched(t, t.Context(), 0, 1<<40).NewSlot(true).Do(t.Context(), &a, func() error { divide(new(1), 0); return nil })
	if outcome.Err == nil || !strings.Contains(outcome.Err.Error(), "guard.divide") {
		t.Errorf("got %v", outcome.Err)
	}
}

// The hog tells its Control nothing and starts last, so neither Held nor age gives it away.
func TestOnlyTheSystemThatFillsTheMemoryFails(t *testing.T) {
	g := watched(t, t.Context(), 0, 64<<20)
	var hogEnded atomic.Bool
	var modest sync.WaitGroup
	modest.Go(func() {
		var a Account
		outcome := g.NewSlot(true).Do(t.Context(), &a, func() error {
			for start := time.Now(); !hogEnded.Load() && time.Since(start) < time.Second; time.Sleep(time.Millisecond) {
				a.Control.Check()
			}
			return nil
		})
		if outcome.Err != nil {
			t.Errorf("the modest system got %v", outcome.Err)
		}
	})
	time.Sleep(5 * tick)
	var a Account
	outcome := g.NewSlot(true).Do(t.Context(), &a, func() error {
		hoard := make([]byte, 50<<20)
		defer runtime.KeepAlive(hoard)
		return untilStopped(&a)
	})
	hogEnded.Store(true)
	modest.Wait()
	if !errors.As(outcome.Err, new(*work.TooLargeError)) {
		t.Errorf("the hog got %v", outcome.Err)
	}
}
