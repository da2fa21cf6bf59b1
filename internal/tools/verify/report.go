package verify

import (
	"cmp"
	"slices"
	"sync"

	"github.com/polyomega/polyomega/internal/store/dataset"
)

// Report is what Dataset found.
type Report struct {
	// Problems holds the first problems: those of files, then those of systems by id. Each names its
	// file or system.
	Problems []string
	// Omitted counts the problems that follow.
	Omitted int64
	// Options are those that the dataset was made with.
	Options dataset.Options
	Totals
}

// Totals counts what was checked, and how far.
type Totals struct {
	Files, Systems, Cones, Monomials int64

	NotOK int64 // systems that have no answer to check

	Samples  int64 // points at which the identity was tested
	Unprobed int64 // cones that hold none of them
	Unseen   int64 // those of them that the test of the poles misses too

	// Systems with a count, series or quasi-polynomial, by how far that was derived again: in full,
	// in its first terms, or not at all.
	Confirmed, FirstTerms, Unconfirmed int64
}

func (t *Totals) add(other Totals) {
	t.Files += other.Files
	t.Systems += other.Systems
	t.Cones += other.Cones
	t.Monomials += other.Monomials
	t.NotOK += other.NotOK
	t.Samples += other.Samples
	t.Unprobed += other.Unprobed
	t.Unseen += other.Unseen
	t.Confirmed += other.Confirmed
	t.FirstTerms += other.FirstTerms
	t.Unconfirmed += other.Unconfirmed
}

const keptProblems = 30

// findings collects a Report. It is safe for concurrent use, and what it keeps does not depend on
// the order of the calls.
type findings struct {
	mutex    sync.Mutex
	problems []problem
	omitted  int64
	totals   Totals
}

type problem struct {
	system int64 // or a negative rank
	text   string
}

// The ranks of the problems that come before those of single systems.
const (
	ofFiles    = -2
	ofCoverage = -1
)

func (f *findings) problem(rank int64, err error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	p := problem{rank, err.Error()}
	i, known := slices.BinarySearchFunc(f.problems, p, func(a, b problem) int {
		return cmp.Or(cmp.Compare(a.system, b.system), cmp.Compare(a.text, b.text))
	})
	if known {
		return
	}
	if f.problems = slices.Insert(f.problems, i, p); len(f.problems) > keptProblems {
		f.problems, f.omitted = f.problems[:keptProblems], f.omitted+1
	}
}

func (f *findings) count(totals Totals) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.totals.add(totals)
}

func (f *findings) report() *Report {
	r := &Report{Omitted: f.omitted, Totals: f.totals}
	for _, p := range f.problems {
		r.Problems = append(r.Problems, p.text)
	}
	return r
}
