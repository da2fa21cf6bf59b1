package main

import (
	"fmt"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/polyomega/polyomega/internal/run/journal"
	"github.com/polyomega/polyomega/pipeline"
)

func progressLine(s pipeline.Summary) string {
	seconds, done := s.Elapsed.Seconds(), s.Done()-s.Resumed
	parts := []string{fmt.Sprintf("%s/%s systems", grouped(s.Done()), grouped(s.Points))}
	if s.Failed() > 0 {
		parts = append(parts, grouped(s.Failed())+" not ok")
	}
	// Systems differ in cost, so the rows known to be left may say more than their number does.
	var left float64
	if done > 0 {
		left = seconds * float64(s.Points-s.Done()) / float64(done)
	}
	if s.Rows > 0 {
		rate := float64(s.Rows) / seconds
		parts = append(parts, rounded(float64(s.Rows))+" rows", rounded(rate)+" rows/s")
		left = max(left, float64(s.Pending)/rate)
	} else if done > 0 && s.Slowest == "" {
		parts = append(parts, rounded(float64(done)/seconds)+" systems/s")
	}
	parts = append(parts, clock(seconds)+" so far")
	if s.Slowest != "" {
		parts = append(parts, s.Slowest)
	} else if left > 0 {
		parts = append(parts, "about "+journal.Roughly(left)+" left")
	}
	return strings.Join(parts, ", ")
}

func grouped(n int64) string { return humanize.Comma(n) }

// rounded returns x to about three digits, such as 0.25, 13 or 39.9M.
func rounded(x float64) string {
	if x < 1000 {
		return humanize.FtoaWithDigits(x, 2)
	}
	return strings.ReplaceAll(humanize.SIWithDigits(x, 1, ""), " ", "")
}

func clock(seconds float64) string {
	if days := seconds / 86400; days > 3 {
		return rounded(days) + " days"
	}
	return time.Duration(seconds * float64(time.Second)).Round(time.Second).String()
}
