package dataset

import (
	"iter"
	"slices"
)

// IDs is an ascending list of system ids, as runs {first, length, step}.
type IDs [][3]int64

// newIDs returns the given ids, which it sorts in place.
func newIDs(ids []int64) IDs {
	slices.Sort(ids)
	runs := IDs{}
	for len(ids) > 0 {
		length, step := 1, int64(1)
		if len(ids) > 1 {
			step = ids[1] - ids[0]
		}
		for length < len(ids) && ids[length]-ids[length-1] == step {
			length++
		}
		runs = append(runs, [3]int64{ids[0], int64(length), step})
		ids = ids[length:]
	}
	return runs
}

// All yields the ids.
func (ids IDs) All() iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for _, run := range ids {
			for i := range run[1] {
				if !yield(run[0] + i*run[2]) {
					return
				}
			}
		}
	}
}

func (ids IDs) has(id int64) bool {
	return slices.ContainsFunc(ids, func(run [3]int64) bool {
		first, length, step := run[0], run[1], run[2]
		return id >= first && (id-first)%step == 0 && (id-first)/step < length
	})
}

// Len returns the number of ids.
func (ids IDs) Len() (n int64) {
	for _, run := range ids {
		n += run[1]
	}
	return n
}

// below reports whether the runs ascend and stay in [0, points).
func (ids IDs) below(points int64) bool {
	return !slices.ContainsFunc(ids, func(run [3]int64) bool {
		first, length, step := run[0], run[1], run[2]
		return first < 0 || first >= points || length < 1 || step < 1 || length-1 > (points-1-first)/step
	})
}

// IDSet is a set of ids that takes about a bit for each where they are dense. The zero value is empty.
type IDSet struct {
	pages map[int64]*[pageIDs / 64]uint64
}

const pageIDs = 4096

// Add puts id, which is not negative, into the set and reports whether it is new.
func (s *IDSet) Add(id int64) bool {
	if s.Has(id) {
		return false
	}
	if s.pages == nil {
		s.pages = map[int64]*[pageIDs / 64]uint64{}
	}
	if s.pages[id/pageIDs] == nil {
		s.pages[id/pageIDs] = new([pageIDs / 64]uint64)
	}
	s.pages[id/pageIDs][id%pageIDs/64] |= 1 << (id % 64)
	return true
}

// Has reports whether id, which is not negative, is in the set.
func (s *IDSet) Has(id int64) bool {
	page := s.pages[id/pageIDs]
	return page != nil && page[id%pageIDs/64]>>(id%64)&1 != 0
}
