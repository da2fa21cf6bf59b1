package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/polyomega/polyomega/internal/question"
	"github.com/polyomega/polyomega/internal/question/registry"
	"github.com/polyomega/polyomega/internal/run/family"
	"github.com/polyomega/polyomega/internal/store/tables"
	"github.com/polyomega/polyomega/jobs"
	"github.com/polyomega/polyomega/pipeline"
)

func counted(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return grouped(n) + " " + noun
}

func printSummary(out io.Writer, job *jobs.Job, dir string, s pipeline.Summary) {
	line := counted(s.OK, "system") + " ok"
	add := func(n int64, what string) {
		if n > 0 {
			line += ", " + grouped(n) + " " + what
		}
	}
	add(s.Timeout, string(tables.Timeout))
	add(s.TooLarge, string(tables.TooLarge))
	add(s.Invalid, string(tables.Invalid))
	add(s.Skipped, "skipped by the job")
	add(s.HandedOn, "left to the shard that finishes last, with this share saved")
	if s.Resumed > 0 {
		line += fmt.Sprintf(" (%s finished earlier)", grouped(s.Resumed))
	}
	if s.Rows > 0 {
		line += fmt.Sprintf("; %s of cones and monomials", counted(s.Rows, "row"))
	}
	fmt.Fprintf(out, "%s: %s; %v; in %s\n", oneLine(job.Name), line, s.Elapsed.Round(time.Millisecond), dir)
}

func printFailures(out io.Writer, s pipeline.Summary) {
	for _, f := range s.Failures {
		name := ""
		if f.Name != "" {
			name = " (" + oneLine(f.Name) + ")"
		}
		fmt.Fprintf(out, "  system %d%s is %s: %s\n", f.ID, name, f.Status, oneLine(f.Message))
	}
	if more := s.Failed() - int64(len(s.Failures)); more > 0 {
		fmt.Fprintf(out, "  and %s more; see the columns status and message\n", grouped(more))
	}
	if s.Failed() > 0 && s.Resumed > 0 {
		fmt.Fprintln(out, "  A system that was not ok in an earlier run is redone only with --retry, unless it timed out and has checkpoints.")
	}
}

// oneLine shortens text from a job to one line without control characters.
func oneLine(text string) string {
	text, _, _ = strings.Cut(text, "\n")
	runes := []rune(strings.Join(strings.FieldsFunc(text, unicode.IsControl), " "))
	if len(runes) > 300 {
		return string(runes[:300]) + "..."
	}
	return string(runes)
}

func printQuery(out io.Writer, job *jobs.Job, dir string, s pipeline.Summary) {
	columns := []string{"name"}
	if len((*family.Job)(job).Columns()) > 0 {
		columns = []string{"params"}
	}
	if s.Failed() > 0 {
		columns = append(columns, "status")
	}
	for _, name := range s.Emit {
		if q := registry.Select([]string{name})[0]; q.Headline != nil {
			columns = append(columns, q.Headline.Name)
		}
	}
	// In a glob, a character in brackets stands for itself.
	folder := strings.NewReplacer("'", "''", "*", "[*]", "?", "[?]", "[", "[[]").Replace(filepath.ToSlash(filepath.Clean(dir)))
	fmt.Fprintf(out, "Paste this into DuckDB:\n  SELECT %s FROM '%s/systems/*.parquet' ORDER BY system_id;\n", strings.Join(columns, ", "), folder)
	if slices.ContainsFunc(registry.Select(s.Emit), func(q *question.Question) bool { return len(q.Kinds) > 0 }) {
		fmt.Fprintf(out, "  SELECT system_id, kind, point, degree FROM '%s/points/*.parquet' ORDER BY system_id, kind, degree, point;\n", folder)
	}
}
