package tables

import (
	"cmp"
	"slices"
)

// Tally counts the points of a sweep by how they ended.
type Tally struct {
	OK, Timeout, TooLarge, Invalid, Skipped int64
	HandedOn                                int64     // in a split run, left to the process that finishes last
	Failures                                []Failure // the few with the lowest ids, in order
}

// Failure is a system that is not ok.
type Failure struct {
	ID      int64
	Name    string
	Status  Status
	Message string
}

const keptFailures = 5

// Add counts a system.
func (t *Tally) Add(s *System) {
	switch s.Status {
	case OK:
		t.OK++
		return
	case Timeout:
		t.Timeout++
	case TooLarge:
		t.TooLarge++
	default:
		t.Invalid++
	}
	i, _ := slices.BinarySearchFunc(t.Failures, s.ID, func(f Failure, id int64) int { return cmp.Compare(f.ID, id) })
	t.Failures = slices.Insert(t.Failures, i, Failure{s.ID, s.Name, s.Status, s.Message})
	t.Failures = t.Failures[:min(len(t.Failures), keptFailures)]
}

// Failed returns the number of systems that are not ok.
func (t *Tally) Failed() int64 { return t.Timeout + t.TooLarge + t.Invalid }

// Points returns the number of points counted.
func (t *Tally) Points() int64 { return t.OK + t.Failed() + t.Skipped + t.HandedOn }
