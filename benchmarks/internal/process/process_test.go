//go:build unix

package process

import (
	"errors"
	"strings"
	"testing"
	"time"
)

func shell(script string, timeout time.Duration) Command {
	return Command{Path: "sh", Args: []string{"-c", script}, Stdin: "in", Timeout: timeout}
}

func TestRunReportsHowAProcessEnded(t *testing.T) {
	if got, err := Run(t.Context(), shell("cat", time.Minute)); err != nil || got.Stdout != "in" || got.Wall <= 0 {
		t.Errorf("cat gave %+v, %v", got, err)
	}
	_, err := Run(t.Context(), shell("echo no luck >&2; exit 7", time.Minute))
	if exit, ok := errors.AsType[*ExitError](err); !ok || exit.Code != 7 || !strings.Contains(err.Error(), "no luck") {
		t.Errorf("exit 7 gave %v", err)
	}
	for _, timeout := range []time.Duration{0, 50 * time.Millisecond} {
		if _, err := Run(t.Context(), shell("sleep 600 & wait", timeout)); !errors.Is(err, ErrTimeout) {
			t.Errorf("a cap of %v gave %v", timeout, err)
		}
	}
}
