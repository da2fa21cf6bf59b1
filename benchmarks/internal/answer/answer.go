// Package answer reduces a dataset to a short text that any right run of the same job gives again,
// whatever its workers, its order of rows, or the cones into which it cut the systems.
package answer

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/polyomega/polyomega/internal/format/printer"
	"github.com/polyomega/polyomega/internal/question"
	"github.com/polyomega/polyomega/internal/question/count"
	"github.com/polyomega/polyomega/internal/question/quasipolynomial"
	"github.com/polyomega/polyomega/internal/question/registry"
	"github.com/polyomega/polyomega/internal/question/series"
	"github.com/polyomega/polyomega/internal/store/dataset"
	"github.com/polyomega/polyomega/internal/store/scan"
	"github.com/polyomega/polyomega/internal/store/tables"
)

// Summary is what the systems table says.
type Summary struct {
	Inputs       Digest // of the systems that were solved
	Answer       string // their statuses and answers
	Systems      int64
	Rows         int64 // cones plus monomials
	HasMonomials bool
	Unfinished   string // why some system hit a limit, or empty
	StageSeconds map[string]float64
}

// Digest stands for one text per system. It is a sum, so the order of adding does not matter.
type Digest uint64

// Add includes the text of a system.
func (d *Digest) Add(id int64, text string) {
	sum := sha256.Sum256(append(binary.BigEndian.AppendUint64(nil, uint64(id)), text...))
	*d += Digest(binary.BigEndian.Uint64(sum[:]))
}

func (d Digest) String() string { return fmt.Sprintf("digest:%016x", uint64(d)) }

// Shorten returns the answer of one system as a Summary has it: itself, or its digest if it is long.
func Shorten(text string) string {
	if len(text) <= 120 {
		return text
	}
	var digest Digest
	digest.Add(0, text)
	return digest.String()
}

// Summarize reads the systems table of the dataset in dir.
func Summarize(dir string) (Summary, error) {
	summary := Summary{StageSeconds: map[string]float64{}}
	var answers Digest
	var stages [tables.Stages]float64
	last := ""
	for s, err := range Systems(dir) {
		if err != nil {
			return Summary{}, err
		}
		summary.Systems++
		summary.Rows += s.ConeCount.Value + s.MonomialCount.Value
		summary.HasMonomials = summary.HasMonomials || s.MonomialCount.Valid
		summary.Inputs.Add(s.ID, s.Input)
		if last = text(&s); last != "" {
			answers.Add(s.ID, last)
		}
		if s.Status == tables.TooLarge || s.Status == tables.Timeout {
			summary.Unfinished = fmt.Sprintf("system %d is %s: %s", s.ID, s.Status, s.Message)
		}
		for stage, seconds := range s.StageSeconds {
			stages[stage] += seconds
		}
	}
	for stage, seconds := range stages {
		summary.StageSeconds[tables.Stage(stage).String()] = seconds
	}
	if summary.Systems == 1 {
		summary.Answer = Shorten(last)
	} else if answers != 0 {
		summary.Answer = answers.String()
	}
	return summary, nil
}

// Printed returns the Answer for what solve --format json prints for a finite count or a series.
func Printed(output string) (string, error) {
	var printed struct {
		Count       string
		Shift       json.Number `json:"series_shift"`
		Numerator   []string    `json:"series_numerator"`
		Denominator []int64     `json:"series_denominator"`
	}
	if err := json.Unmarshal([]byte(output), &printed); err != nil || printed.Shift == "" {
		return Shorten(printed.Count), err
	}
	return Shorten(fmt.Sprintf("[%s,%s,%s]", printed.Shift, list(printed.Numerator), list(printed.Denominator))), nil
}

// text gives a count in decimal and a series as [shift,[numerator],[denominator]], and then the
// cells of all other questions.
func text(s *tables.System) string {
	var parts []string
	if s.Status != tables.OK {
		parts = append(parts, string(s.Status))
	}
	if c, ok := count.Read(s.Cells); ok {
		parts = append(parts, c.Expression(printer.Text, nil).Text)
	}
	shown := []*question.Question{count.Question}
	if sum := series.Read(s.Cells); sum != nil {
		parts = append(parts, fmt.Sprintf("[%d,%s,%s]", sum.Shift, list(sum.Numerator), list(sum.Denominator)))
		shown = append(shown, series.Question)
	}
	if q := quasipolynomial.Read(s.Cells); q != nil {
		parts = append(parts, fmt.Sprintf("%s from %v", list(q.Coefficients), q.From))
		shown = append(shown, quasipolynomial.Question)
	}
	known := registry.Columns(shown)
	for _, c := range s.Cells {
		if !slices.Contains(known, c.Field) {
			parts = append(parts, c.String())
		}
	}
	return strings.Join(parts, " ")
}

func list[T any](values []T) string { return strings.ReplaceAll(fmt.Sprint(values), " ", ",") }

// Systems streams the systems table of the dataset in dir.
func Systems(dir string) iter.Seq2[tables.System, error] {
	return table(dir, tables.Systems, scan.Systems)
}

func table[Row any](dir string, name tables.Name, read func(string) iter.Seq2[Row, error]) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		paths, err := dataset.TableFiles(dir, name)
		if err != nil {
			var none Row
			yield(none, err)
			return
		}
		for _, path := range paths {
			for row, err := range read(path) {
				if !yield(row, err) {
					return
				}
			}
		}
	}
}
