package hilbert

import (
	"math/bits"
	"slices"
	"sort"
)

// sieve holds vectors of non-negative words, in ascending degree, and tells whether one of them lies
// below a given vector in every entry.
//
// It tests 64 members at once: for each entry and each level of value, a word marks the members that
// are above that level. Those that no entry marks are then compared in full.
type sieve struct {
	width   int
	members [][]int64
	degrees []int64
	above   [][]uint64 // for each 64 members, indexed by level*width + entry
}

const (
	levels      = 128
	exactLevels = 16
)

// level never falls as its value grows. Small values have one each, and then each octave has eight.
func level(value int64) int {
	if value < exactLevels {
		return int(value)
	}
	shift := bits.Len64(uint64(value)) - 4
	return min(8*shift+int(value>>shift), levels-1)
}

// add keeps v, whose degree is no less than that of any member.
func (s *sieve) add(v []int64, degree int64) {
	bit := len(s.members) % 64
	if bit == 0 {
		s.above = append(s.above, make([]uint64, levels*s.width))
	}
	above := s.above[len(s.above)-1]
	for j, value := range v {
		for l := range level(value) {
			above[l*s.width+j] |= 1 << bit
		}
	}
	s.members, s.degrees = append(s.members, v), append(s.degrees, degree)
}

// upTo returns how many members have at most the given degree.
func (s *sieve) upTo(degree int64) int {
	return sort.Search(len(s.degrees), func(i int) bool { return s.degrees[i] > degree })
}

// below returns one of the first n members that is at most v, or nil, and how many words of members it
// looked at. places is scratch space as long as v.
func (s *sieve) below(v []int64, n int, places []int) (member []int64, words int) {
	places = places[:len(v)]
	for j, value := range v {
		places[j] = level(value)*s.width + j
	}
	for block, above := range s.above[:(n+63)/64] {
		// The least entries mark the most members, which is worth the sorting on a long way.
		if block == 4 && n > 1024 {
			slices.Sort(places)
		}
		var marked uint64
		rest := places
		for ; len(rest) >= 4 && marked != 1<<64-1; rest = rest[4:] {
			marked |= above[rest[0]] | above[rest[1]] | above[rest[2]] | above[rest[3]]
		}
		if marked == 1<<64-1 {
			continue
		}
		for _, place := range rest {
			marked |= above[place]
		}
		for ; marked != 1<<64-1; marked |= marked + 1 {
			i := 64*block + bits.TrailingZeros64(^marked)
			if i >= n {
				break
			}
			if atMost(s.members[i], v) {
				return s.members[i], block + 1
			}
		}
	}
	return nil, n/64 + 1
}

func atMost(u, v []int64) bool {
	v = v[:len(u)]
	for j, x := range u {
		if x > v[j] {
			return false
		}
	}
	return true
}
