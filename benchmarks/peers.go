package benchmarks

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/polyomega/polyomega/benchmarks/internal/answer"
	"github.com/polyomega/polyomega/benchmarks/internal/peer"
	"github.com/polyomega/polyomega/benchmarks/internal/process"
	"github.com/polyomega/polyomega/internal/format/jsonsys"
	"github.com/polyomega/polyomega/internal/question/count"
	"github.com/polyomega/polyomega/internal/question/series"
	"github.com/polyomega/polyomega/internal/store/tables"
	"github.com/polyomega/polyomega/internal/tools/history"
)

// A peer that is quick is run this often, so that its time too is the least of several.
const peerRepeats, timePerPeer = 3, 2 * time.Second

// peerRows returns a row for each peer that ran, if run is set, or else has a recorded time.
func (m *measurement) peerRows(stamp history.Row, run bool) map[string]history.Row {
	rows := map[string]history.Row{}
	for _, name := range peer.Names() {
		row := stamp
		row.Program, row.Workers = name, 1
		if run && m.Solve == "" && m.Like == "" && peer.Installed(name) {
			if err := m.runPeer(&row); !errors.Is(err, peer.ErrCannotAsk) {
				conclude(&row, err)
				rows[name] = row
				continue
			}
		}
		if recorded, ok := m.Recorded[name]; ok {
			row.Recorded, row.Status, row.CPUSeconds = true, history.OK, recorded
			rows[name] = row
		}
	}
	return rows
}

func (m *measurement) runPeer(row *history.Row) error {
	var usages []process.Usage
	var err error
	for spent := time.Duration(0); err == nil && len(usages) < peerRepeats && spent < timePerPeer; {
		var usage process.Usage
		usage, row.Systems, err = m.askAll(row.Program)
		usages, spent = append(usages, usage), spent+usage.Wall
	}
	if !errors.Is(err, peer.ErrCannotAsk) {
		setTimes(row, usages)
	}
	if err == nil {
		row.Answer = m.first.Answer
	}
	return err
}

// askAll puts the systems of our last dataset to a peer, a process for each, within one time cap.
// It returns what they cost together, and on how many the peer agreed with us. A system on which the
// peer fails does not keep the later ones from being compared.
func (m *measurement) askAll(name string) (total process.Usage, agreed int64, failure error) {
	for s, err := range answer.Systems(m.out) {
		if err != nil {
			return total, agreed, err
		}
		if s.Status != tables.OK || series.Read(s.Cells) == nil && !count.Finite.Value(s.Cells) {
			continue // the peers say neither "infinite" nor "invalid" reliably
		}
		question := peer.Question{Series: series.Read(s.Cells) != nil}
		if question.System, err = jsonsys.Decode(s.Input); err != nil {
			return total, agreed, err
		}
		theirs, usage, err := peer.Ask(m.ctx, name, question, m.options.PeerTimeout-total.Wall)
		total = process.Usage{Wall: total.Wall + usage.Wall, CPU: total.CPU + usage.CPU, PeakBytes: max(total.PeakBytes, usage.PeakBytes)}
		if err == nil {
			err = compare(&s, theirs)
		}
		if err == nil {
			agreed++
			continue
		}
		err = fmt.Errorf("%s, on system %d: %w", name, s.ID, err)
		if m.ctx.Err() != nil || errors.Is(err, process.ErrTimeout) || errors.Is(err, peer.ErrCannotAsk) || errors.As(err, new(wrongAnswer)) {
			return total, agreed, err
		}
		failure = cmp.Or(failure, err)
	}
	if agreed == 0 {
		failure = cmp.Or(failure, peer.ErrCannotAsk)
	}
	return total, agreed, failure
}

func compare(ours *tables.System, theirs string) error {
	sum := series.Read(ours.Cells)
	if sum == nil {
		if count := count.Count.Value(ours.Cells).String(); count != theirs {
			return wrong("it counts %s where we count %s", theirs, count)
		}
		return nil
	}
	numerator := make([]string, len(sum.Numerator))
	for i, coefficient := range sum.Numerator {
		numerator[i] = coefficient.String()
	}
	same, err := peer.SameSeries(peer.Series(sum.Shift, numerator, sum.Denominator), theirs)
	if err == nil && !same {
		return wrong("its series is %.200s where ours is %.200s", theirs, sum.Text)
	}
	return err
}
