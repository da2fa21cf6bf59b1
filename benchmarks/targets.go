package benchmarks

import (
	"fmt"
	"slices"

	"github.com/polyomega/polyomega/internal/tools/history"
)

// target is a bound on a figure of one case, or on its ratio to the same figure of another.
type target struct {
	what       string
	figure     func(*history.Row) float64
	of, over   string // cases; over may be empty
	comparison string // "<" or ">"
	bound      float64
}

func targets(results []result) []target {
	wall := func(r *history.Row) float64 { return r.WallSeconds }
	megabytes := func(r *history.Row) float64 { return float64(r.PeakBytes) / 1e6 }
	rate := func(r *history.Row) float64 { return float64(r.Rows) / r.WallSeconds / 1e6 }
	all := []target{
		{"wall s", wall, "start-to-exit", "", "<", 0.010},
		{"wall s", wall, "s-hall-7776-series", "", "<", 0.75},
		{"wall s", wall, "cuww1-10000-totals", "", "<", 0.1},
		{"wall s", wall, "s-hall-7776-monomials", "", "<", 1},
		{"million rows a second", rate, "monomials-12", "", ">", 6},
		{"peak MB", megabytes, "monomials-12", "", "<", 256},
		{"peak memory", megabytes, "monomials-12", "monomials-11", "<", 1.25},
		{"peak memory", megabytes, "small-systems-1000000", "small-systems-100000", "<", 1.1},
	}
	for _, r := range results {
		if r.Like != "" {
			all = append(all, target{"wall time", wall, r.Like, r.Name, ">", 1.7})
		}
		if slices.Contains(r.Groups, frontier) {
			all = append(all, target{"wall s", wall, r.Name, "", "<", 30})
		}
	}
	return all
}

// targetsTable shows the targets whose cases ran. They depend on the machine, so a miss raises no alarm.
func targetsTable(results []result, scale peerScale) string {
	t := table{{"figure", "measured", "target", "verdict"}}
	add := func(what string, value float64, comparison string, bound float64) {
		verdict := "missed"
		if comparison == "<" && value < bound || comparison == ">" && value > bound {
			verdict = "met"
		}
		t = append(t, []string{what, significant(value, 4), fmt.Sprintf("%s %g", comparison, bound), verdict})
	}
	results = slices.DeleteFunc(slices.Clone(results), func(r result) bool { return r.ownJob || !r.ours.Answered() })
	recorded := slices.DeleteFunc(slices.Clone(results), func(r result) bool { return len(r.Recorded) == 0 })
	for _, ours := range commands() {
		if speedups := singleSpeedups(recorded, scale, ours); len(speedups) > 1 {
			add("least speed-up over the fastest peer, "+ours.name, slices.Min(speedups), ">", 1)
			add("geometric mean of the speed-ups, "+ours.name, geometricMean(speedups), ">", 10)
		}
	}
	for _, goal := range targets(results) {
		figures := map[string]float64{"": 1}
		for _, r := range results {
			figures[r.Name] = goal.figure(&r.ours)
		}
		if figures[goal.of] == 0 || figures[goal.over] == 0 {
			continue
		}
		what := goal.what + ", " + goal.of
		if goal.over != "" {
			what += " over " + goal.over
		}
		add(what, figures[goal.of]/figures[goal.over], goal.comparison, goal.bound)
	}
	if len(t) == 1 {
		return ""
	}
	return t.String()
}
