// The race detector's shadow memory cannot be given back, so a child would inherit it.
//go:build unix && !race

package process

import (
	"runtime"
	"testing"
	"time"
)

func TestAChildIsNotCreditedWithOurPeak(t *testing.T) {
	const size = 256 << 20
	ballast := make([]byte, size)
	for i := 0; i < size; i += 4096 {
		ballast[i] = 1
	}
	runtime.KeepAlive(ballast)
	got, err := Run(t.Context(), shell("true", time.Minute))
	if err != nil || got.PeakBytes <= 0 || got.PeakBytes >= size {
		t.Errorf("a shell peaked at %d bytes, %v", got.PeakBytes, err)
	}
}
