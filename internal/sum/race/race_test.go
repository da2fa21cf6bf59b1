package race

import (
	"errors"
	"strings"
	"testing"

	"github.com/polyomega/polyomega/internal/work"
)

// steady is a way that needs so much work, and forecasts so many times what is left.
func steady(name string, needed, forecast float64) Way[string] {
	return Way[string]{Name: name, Run: func(c *work.Control) string {
		for step, spent := 1e5, 0.0; spent < needed; step, spent = max(step, spent/100), spent+step {
			c.Expect(forecast * (needed - spent))
			c.Spend(step)
		}
		return name
	}}
}

func TestTheRaceCostsLittleMoreThanItsWinner(t *testing.T) {
	const best = 1e9
	for name, test := range map[string]struct {
		ways []Way[string]
		most float64
	}{
		"hopeless rivals":        {[]Way[string]{steady("a", 1e18, 1), steady("b", 1e15, 1), steady("best", best, 1)}, 1.1},
		"silent rivals":          {[]Way[string]{steady("a", 1e18, 0), steady("b", 1e18, 0), steady("c", 1e18, 0), steady("best", best, 1)}, 2},
		"a silent winner":        {[]Way[string]{steady("a", 1e15, 1), steady("b", 1e18, 0), steady("best", best, 0)}, 2.5},
		"a pessimistic winner":   {[]Way[string]{steady("a", 1e18, 0), steady("best", best, 100)}, 3},
		"a rival forever ending": {[]Way[string]{steady("a", 1e18, 1e-12), steady("best", best, 1)}, 3},
	} {
		var trace Trace
		if got := First(work.Unlimited().Metered(&trace), test.ways...); got != "best" || trace.Winner() != got || trace.Cost > test.most*best {
			t.Errorf("%s: %s wins after %.2f times its work, want at most %v", name, got, trace.Cost/best, test.most)
		}
	}
}

func TestExplainSaysWhyEachWayLost(t *testing.T) {
	unfit := Way[string]{Name: "unfit", Run: func(*work.Control) string { Decline("it needs %d variables", 2); return "" }}
	large := Way[string]{Name: "large", Run: func(c *work.Control) string { c.Hold(1<<40, "a table"); return "" }}
	trace, text := Trace{Name: "count", Notes: true}, new(strings.Builder)
	First(work.NewControl(t.Context(), nil, 1<<20).Metered(&trace), unfit, large, steady("slow", 1e15, 1), steady("quick", 1e7, 1))
	trace.Explain(text)
	for _, want := range []string{"by quick", "does not apply: it needs 2 variables", "a table needs", "it expected 1e+06 s more", "finished first"} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("%q is missing from\n%s", want, text)
		}
	}
	err := work.Try(func() { First(work.Unlimited(), unfit) })
	if _, invalid := errors.AsType[*work.InvalidError](err); !invalid || !strings.Contains(err.Error(), "--method unfit does not apply") {
		t.Errorf("a way that is forced and declines gives %v", err)
	}
}
