package chart

import (
	"math"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/polyomega/polyomega/internal/tools/report/label"
)

// Axis is a range of coordinates with labelled ticks. Low is less than High. Only a horizontal axis
// shows its Title: the caption of a plot names the other.
type Axis struct {
	Title     string
	Low, High float64
	Ticks     []Tick
}

// Tick is a labelled coordinate.
type Tick struct {
	At    float64
	Label string
}

// roundStep returns the least of 1, 2, 5, 10, 20, ... that is not below step.
func roundStep(step float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(max(step, 1))))
	for _, factor := range [...]float64{1, 2, 5} {
		if factor*power >= step {
			return factor * power
		}
	}
	return 10 * power
}

// padded returns an axis that holds low and high with some room, and at least room, on both sides.
func padded(title string, low, high, room float64) Axis {
	room = max(room, (high-low)/25)
	return Axis{Title: title, Low: low - room, High: high + room}
}

// mark puts a tick on each multiple of step.
func (a Axis) mark(step float64, name func(float64) string) Axis {
	for i := math.Ceil(a.Low / step); i*step <= a.High; i++ {
		a.Ticks = append(a.Ticks, Tick{i * step, name(i * step)})
	}
	return a
}

// Linear returns an axis for integers from low to high, which are below 2^53 in size.
func Linear(title string, low, high float64) Axis {
	a := padded(title, low, high, 0.5)
	return a.mark(roundStep((a.High-a.Low)/6), func(x float64) string { return humanize.Comma(int64(x)) })
}

// Counts returns a linear axis that starts at 0.
func Counts(high float64) Axis {
	a := Axis{High: max(high, 2) * 1.06}
	return a.mark(roundStep(a.High/6), func(x float64) string {
		if x == 0 {
			return "0"
		}
		return label.Power(math.Log10(x))
	})
}

// Log returns an axis whose coordinates are logarithms to base 10. name gets such a coordinate.
func Log(title string, low, high float64, name func(float64) string) Axis {
	a := padded(title, low, high, max(0.08, (0.9-(high-low))/2))
	if a.High-a.Low > 2.2 {
		return a.mark(roundStep((a.High-a.Low)/7), name)
	}
	for decade := math.Floor(a.Low); decade <= a.High; decade++ {
		for _, factor := range [...]float64{1, 2, 5} {
			if at := decade + math.Log10(factor); a.Low <= at && at <= a.High {
				a.Ticks = append(a.Ticks, Tick{at, name(at)})
			}
		}
	}
	return a
}

// LogSeconds returns a Log axis for times.
func LogSeconds(low, high float64) Axis {
	return Log("", low, high, label.LogSeconds)
}

// Categories returns an axis with the names at 0, 1, 2, ...
func Categories(title string, names []string) Axis {
	a := padded(title, 0, float64(len(names)-1), 0.5)
	for i, name := range names {
		a.Ticks = append(a.Ticks, Tick{float64(i), label.Abridge(name, 14)})
	}
	return a
}

// Times returns an axis whose coordinates are those of Instant.
func Times(first, last time.Time) Axis {
	const minute, hour, day = 60, 3600, 86400
	a := padded("UTC", Instant(first), Instant(last), 1)
	least := (a.High - a.Low) / 4
	step, layout := day*roundStep(least/day), time.DateOnly
	for _, short := range [...]float64{1, 5, 15, minute, 5 * minute, 15 * minute, hour, 3 * hour, 6 * hour, 12 * hour} {
		if short >= least {
			step, layout = short, "15:04"
			a.Title = "UTC, from " + first.UTC().Format(time.DateOnly)
			break
		}
	}
	if step < minute {
		layout = time.TimeOnly
	}
	return a.mark(step, func(x float64) string { return time.Unix(int64(x), 0).UTC().Format(layout) })
}

// Instant returns the coordinate of t.
func Instant(t time.Time) float64 { return float64(t.UnixMilli()) / 1000 }
