package star

import (
	"context"
	"testing"
	"time"

	"github.com/polyomega/polyomega/internal/format/source"
)

// Whatever the job file and the --param, nothing may panic or outlast its context.
func FuzzScript(f *testing.F) {
	f.Add("params = {'n': range(3)}\ndef system(n):\n x = variables(n + 1)\n return System([x[i] / 2 <= x[0] - 1 for i in range(n)], grading = sum(x))", "n=1..3,5")
	f.Add("params = {'s': [(1,)]}\nemit = ['count']\ndef system(s, k = 1 / 2):\n k *= pow(2, -1)\n while k < max(s): k += abs(-k)\n"+
		" return System([congruent(variables(2, 2, free = True)[0][1], k // 1, gcd(s))] if 1 in range(9)[::2] else [])", "s=product(range(1,3),repeat=2)[1:],[4]")
	f.Fuzz(func(t *testing.T, text, setting string) {
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		defer cancel()
		script, err := Load(ctx, source.FromString("f", text), Options{Params: []string{setting}, Memory: 64 << 20})
		if err != nil || script.Probe(ctx) != nil {
			return
		}
		for id := range min(script.Sweep.Len, 3) {
			if got := len(script.Sweep.Values(id)); got != len(script.Sweep.Columns()) {
				t.Errorf("point %d has %d values", id, got)
			}
			if s, _, err := script.Build(ctx, id); err == nil && s != nil && s.Grading != nil && len(s.Grading) != s.Variables {
				t.Errorf("the grading %v does not fit %d variables", s.Grading, s.Variables)
			}
		}
	})
}
