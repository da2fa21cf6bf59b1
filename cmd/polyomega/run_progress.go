package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"golang.org/x/term"

	"github.com/polyomega/polyomega/pipeline"
)

// progress shows how far a run has come: on a terminal in one line that it redraws, and in a log in
// plain lines that become rarer.
type progress struct {
	out      io.Writer
	terminal *os.File // nil for a log
	drawn    int      // the length of the line on the terminal
	next     time.Duration
}

func newProgress(out io.Writer) *progress {
	p := &progress{out: out, next: 5 * time.Second}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		p.terminal = file
	}
	return p
}

func (p *progress) show(s pipeline.Summary) {
	if p.terminal == nil {
		if s.Elapsed >= p.next {
			fmt.Fprintln(p.out, progressLine(s))
			p.next = s.Elapsed + min(s.Elapsed, 5*time.Minute)
		}
		return
	}
	line := progressLine(s)
	if width, _, err := term.GetSize(int(p.terminal.Fd())); err == nil && width > 1 {
		line = line[:min(len(line), width-1)]
	}
	fmt.Fprintf(p.out, "\r%-*s", p.drawn, line)
	p.drawn = len(line)
}

func (p *progress) clear() {
	if p.drawn > 0 {
		fmt.Fprintf(p.out, "\r%*s\r", p.drawn, "")
	}
}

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
	} else if done > 0 {
		parts = append(parts, rounded(float64(done)/seconds)+" systems/s")
	}
	parts = append(parts, clock(seconds)+" so far")
	if left > 0 {
		parts = append(parts, "about "+clock(max(left, 1))+" left")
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
