package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/polyomega/polyomega/internal/tools/history"
	"github.com/polyomega/polyomega/internal/tools/report/label"
	"github.com/polyomega/polyomega/internal/tools/report/markup"
)

// What a page holds of a history: timelines, and rows in all of their plots together.
const (
	maxTimelines   = 400
	maxHistoryRows = 100_000
)

// timeline holds the rows of one case on one machine, oldest first. Times from different machines
// do not belong on one line.
type timeline struct {
	machine, name string
	rows          []*history.Row
}

// latest returns the last row of a program, or nil.
func (t *timeline) latest(program string) *history.Row {
	for _, row := range slices.Backward(t.rows) {
		if row.Program == program {
			return row
		}
	}
	return nil
}

// timelinesOf returns the most recently measured first, and the peers by name.
func timelinesOf(rows []history.Row) (timelines []*timeline, peers []string) {
	byCase, programs := map[[2]string]*timeline{}, map[string]bool{}
	for i := range rows {
		row := &rows[i]
		key := [2]string{row.Machine, row.Case}
		if byCase[key] == nil {
			byCase[key] = &timeline{machine: row.Machine, name: row.Case}
			timelines = append(timelines, byCase[key])
		}
		byCase[key].rows, programs[row.Program] = append(byCase[key].rows, row), true
	}
	slices.SortStableFunc(timelines, func(a, b *timeline) int { return b.rows[len(b.rows)-1].Time.Compare(a.rows[len(a.rows)-1].Time) })
	delete(programs, history.Self)
	return timelines, slices.Sorted(maps.Keys(programs))
}

func (p *page) history(rows []history.Row) {
	timelines, peers := timelinesOf(rows)
	p.section("benchmarks", "Benchmarks")
	p.historyOverview(rows, timelines)
	if len(timelines) > maxTimelines {
		p.omit("Only the %d most recently measured of %s are shown.", maxTimelines, label.Count(len(timelines), "case"))
		timelines = timelines[:maxTimelines]
	}
	slices.SortFunc(timelines, func(a, b *timeline) int {
		return cmp.Or(label.Compare(a.machine, b.machine), label.Compare(a.name, b.name))
	})
	p.note("The latest row of each program on each case. Peers' times are CPU time; a recorded one was measured on another machine. " +
		"The lead is the fastest peer's CPU time over ours, with recorded times unscaled.")
	p.Add(table("benchmarks-table", timelines, historyColumns(timelines, peers)))
	p.alarms(rows)
	p.timelines(timelines, peers)
}

func (p *page) historyOverview(rows []history.Row, timelines []*timeline) {
	batches, machines, cases := map[string]bool{}, map[string]bool{}, map[string]bool{}
	for i := range rows {
		batches[rows[i].Batch], machines[rows[i].Machine] = true, true
	}
	for _, t := range timelines {
		cases[t.name] = true
	}
	p.facts([]fact{counted(len(batches), "batch"), counted(len(cases), "case"), counted(len(machines), "machine")})
	p.Format("<dl><dt>first batch</dt><dd>%s, on %s</dd><dt>latest batch</dt><dd>%s, on %s</dd></dl>",
		stamp(&rows[0]), rows[0].Machine, stamp(&rows[len(rows)-1]), rows[len(rows)-1].Machine)
}

// stamp identifies the batch of a row.
func stamp(row *history.Row) string {
	return fmt.Sprintf("%s UTC, commit %s", row.Time.UTC().Format(time.DateTime), label.Abridge(row.Commit, nameText))
}

func historyColumns(timelines []*timeline, peers []string) []column[*timeline] {
	ours := func(value func(*history.Row) float64) func(*timeline) (float64, bool) {
		return func(t *timeline) (float64, bool) {
			if row := t.latest(history.Self); row != nil && row.Answered() {
				return value(row), value(row) > 0
			}
			return 0, false
		}
	}
	cells := &cutter{limit: messageText}
	columns := []column[*timeline]{textColumn("case", func(t *timeline) string { return t.name }, cells.text)}
	if timelines[0].machine != timelines[len(timelines)-1].machine {
		columns = append(columns, textColumn("machine", func(t *timeline) string { return t.machine }, cells.text))
	}
	columns = append(columns,
		textColumn("status", func(t *timeline) string { return cmp.Or(t.latest(history.Self), new(history.Row)).Status }, status),
		numberColumn("CPU", ours(func(r *history.Row) float64 { return r.CPUSeconds }), label.Seconds),
		numberColumn("wall", ours(func(r *history.Row) float64 { return r.WallSeconds }), label.Seconds),
		numberColumn("memory", ours(func(r *history.Row) float64 { return float64(r.PeakBytes) }), func(n float64) string { return humanize.Bytes(uint64(n)) }),
	)
	for _, peer := range peers {
		latest := func(t *timeline) (*history.Row, bool) { return t.latest(peer), t.latest(peer) != nil }
		columns = append(columns, newColumn(peer, latest, peerTime, comparePeers).alignedRight())
	}
	lead := func(t *timeline) (float64, bool) { return t.lead(peers) }
	return append(columns, numberColumn("lead", lead, func(x float64) string { return label.Rounded(x) + "×" }))
}

// lead returns the CPU time of the fastest peer over ours, if both answered the same question.
func (t *timeline) lead(peers []string) (lead float64, ok bool) {
	ours := t.latest(history.Self)
	if ours == nil || !ours.Answered() || ours.CPUSeconds <= 0 {
		return 0, false
	}
	for _, peer := range peers {
		if row := t.latest(peer); row != nil && row.Answered() && row.Question == ours.Question {
			if ratio := row.CPUSeconds / ours.CPUSeconds; !ok || ratio < lead {
				lead, ok = ratio, true
			}
		}
	}
	return lead, ok
}

func peerTime(row *history.Row) markup.HTML {
	switch {
	case !row.Answered():
		return status(row.Status)
	case row.Recorded:
		return markup.Text(label.Seconds(row.CPUSeconds) + " (recorded)")
	}
	return markup.Text(label.Seconds(row.CPUSeconds))
}

// comparePeers puts a peer without an answer after every time.
func comparePeers(a, b *history.Row) int {
	key := func(row *history.Row) float64 {
		if !row.Answered() {
			return math.Inf(1)
		}
		return row.CPUSeconds
	}
	return cmp.Compare(key(a), key(b))
}

// alarms lists the rows that failed their batches.
func (p *page) alarms(rows []history.Row) {
	var alarms []*history.Row
	for i := range slices.Backward(rows) {
		if row := &rows[i]; row.Alarming() {
			alarms = append(alarms, row)
		}
	}
	if len(alarms) == 0 {
		return
	}
	p.section("alarms", "Wrong, failed or slower")
	p.Add(`<ul class="examples">`)
	for _, row := range alarms[:min(len(alarms), listed)] {
		p.Format("<li>%s: %s on %s <span>(%s)</span>: %s</li>", status(row.Status), row.Program,
			label.Abridge(row.Case, nameText), stamp(row), label.Abridge(row.Message, messageText))
	}
	p.Add("</ul>")
	if len(alarms) > listed {
		p.omit("Only the latest %d of %s are listed.", listed, label.Count(len(alarms), "alarm"))
	}
}
