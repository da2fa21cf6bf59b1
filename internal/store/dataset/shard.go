package dataset

import (
	"fmt"

	"github.com/polyomega/polyomega/internal/num/exact"
)

// Shard is the share of a sweep whose ids are Index modulo Count.
type Shard struct {
	Index int64 `json:"index"`
	Count int64 `json:"count"`
}

// String returns s as the command line has it, "I/N".
func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

// Has reports whether id belongs to s.
func (s Shard) Has(id int64) bool { return id%s.Count == s.Index }

// Size returns how many of the ids below points belong to s.
func (s Shard) Size(points int64) int64 {
	if points <= s.Index {
		return 0
	}
	return (points-s.Index-1)/s.Count + 1
}

// overlaps reports whether some id belongs to both shards, by the Chinese remainder theorem.
func (s Shard) overlaps(t Shard) bool {
	return (s.Index-t.Index)%int64(exact.GCDWord(uint64(s.Count), uint64(t.Count))) == 0
}

const labelFormat = "%dof%d"

// label returns s as file names have it.
func (s Shard) label() string { return fmt.Sprintf(labelFormat, s.Index, s.Count) }

func parseLabel(label string) (s Shard, ok bool) {
	_, err := fmt.Sscanf(label, labelFormat, &s.Index, &s.Count)
	return s, err == nil && s.Index >= 0 && s.Index < s.Count && s.label() == label
}
