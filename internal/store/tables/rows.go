// Package tables names the tables of a dataset, and has a type for the rows of each.
package tables

import (
	"github.com/polyomega/polyomega/internal/format/cell"
	"github.com/polyomega/polyomega/internal/format/param"
	"github.com/polyomega/polyomega/internal/geometry/cone"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// Name is the name of a table and of its folder.
type Name string

// The tables.
const (
	Systems   Name = "systems"
	Cones     Name = "cones"
	Monomials Name = "monomials"
	Points    Name = "points" // only where a question that is emitted has rows for it
)

// All lists the tables.
var All = [...]Name{Systems, Cones, Monomials, Points}

// Status says how the work on a system ended.
type Status string

// The statuses.
const (
	OK       Status = "ok"
	Timeout  Status = "timeout"
	TooLarge Status = "too_large"
	Invalid  Status = "invalid"
)

// Stage is a part of the work on a system that is timed.
type Stage int

// The stages.
const (
	Read Stage = iota
	Lift
	Eliminate
	Decompose
	Summarize
	Enumerate
	Stages // their number
)

func (s Stage) String() string {
	return [...]string{"read", "lift", "eliminate", "decompose", "summarize", "enumerate"}[s]
}

// Optional is a value that may be NULL.
type Optional[T any] struct {
	Value T
	Valid bool
}

// Some returns an Optional that is not NULL.
func Some[T any](value T) Optional[T] { return Optional[T]{value, true} }

// System is a row of the systems table.
type System struct {
	ID            int64
	Job, Name     string
	Params        []param.Value // in the order of Job.Params
	Input         string        // empty, like Variables, where the job gave no system
	Variables     int
	Status        Status
	Message       string
	ConeCount     Optional[int64]
	MonomialCount Optional[int64]
	Wide          bool
	Cells         cell.Row // the answers
	Engine        string   // those that found the answers, joined by "+"; empty if none was needed
	Seconds       float64
	StageSeconds  [Stages]float64
}

// Cone is a row of the cones table, with each wide column and its twin merged.
type Cone struct {
	SystemID, ConeID int64
	cone.Symbolic
}

// Monomial is a row of the monomials table, with each wide column and its twin merged.
type Monomial struct {
	SystemID, ConeID int64
	Exponent         exact.Vector
	Degree           exact.Int
}

// Point is a row of the points table, with each wide column and its twin merged.
type Point struct {
	SystemID int64
	Kind     string
	Point    exact.Vector
	Degree   exact.Int
}
