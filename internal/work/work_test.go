package work

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"

	"go.uber.org/goleak"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestForCoversEveryIndexAndReturnsItsCores(t *testing.T) {
	pool := NewPool(3)
	var calls [1000]atomic.Int32
	NewControl(context.Background(), pool, 0).For(len(calls), func(i int) { calls[i].Add(1) })
	for i := range calls {
		if calls[i].Load() != 1 {
			t.Fatalf("index %d was visited %d times", i, calls[i].Load())
		}
	}
	if pool.idle.Load() != 3 {
		t.Errorf("%d cores are idle", pool.idle.Load())
	}
}

// spinBeside forks part and keeps checking until the team is stopped.
func spinBeside(part func()) (err error) {
	defer Catch(&err)
	NewControl(context.Background(), NewPool(2), 0).Together(func(team *Team) {
		team.Fork(part)
		for {
			team.Check()
		}
	})
	return nil
}

func TestAnAbortInAForkStopsTheTeam(t *testing.T) {
	cause := errors.New("cause")
	if err := spinBeside(func() { Abort(cause) }); err != cause {
		t.Errorf("got %v", err)
	}
}

func TestAPanicInAForkReachesTheCaller(t *testing.T) {
	defer func() {
		if r := recover(); r != "fault" {
			t.Errorf("recovered %v", r)
		}
	}()
	t.Errorf("returned %v", spinBeside(func() { panic("fault") }))
}
