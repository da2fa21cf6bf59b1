// Package bitset holds sets of small non-negative integers, a bit for each.
package bitset

import (
	"encoding/binary"
	"iter"
	"math/bits"
	"slices"
)

// Set is a subset of [0, n), for an n fixed when it is made. Sets that meet in an operation have one n.
type Set []uint64

// Words returns the length of a subset of [0, n).
func Words(n int) int { return (n + 63) / 64 }

// New returns the empty subset of [0, n).
func New(n int) Set { return make(Set, Words(n)) }

// Full returns all of [0, n).
func Full(n int) Set {
	s := New(n)
	for i := range s {
		s[i] = ^uint64(0) >> max(0, 64*(i+1)-n)
	}
	return s
}

// Table returns count empty subsets of [0, n) that share one allocation.
func Table(count, n int) []Set {
	w := Words(n)
	cells, sets := make(Set, count*w), make([]Set, count)
	for i := range sets {
		sets[i] = cells[i*w : (i+1)*w : (i+1)*w]
	}
	return sets
}

// Transpose returns, for each j in [0, n), the set of the i such that sets[i] has j.
func Transpose(sets []Set, n int) []Set {
	columns := Table(n, len(sets))
	for i, s := range sets {
		for j := range s.All() {
			columns[j].Add(i)
		}
	}
	return columns
}

// Clone returns a copy of s.
func (s Set) Clone() Set { return slices.Clone(s) }

// Has reports whether i is in s.
func (s Set) Has(i int) bool { return s[i>>6]>>(i&63)&1 != 0 }

// Add puts i into s.
func (s Set) Add(i int) { s[i>>6] |= 1 << (i & 63) }

// Remove takes i out of s.
func (s Set) Remove(i int) { s[i>>6] &^= 1 << (i & 63) }

// Count returns the number of members.
func (s Set) Count() int { return s.Shared(s) }

// Shared returns the number of members that s and t have in common.
func (s Set) Shared(t Set) int {
	n := 0
	for i, w := range t[:len(s)] {
		n += bits.OnesCount64(w & s[i])
	}
	return n
}

// Intersect sets s to the intersection of a and b.
func (s Set) Intersect(a, b Set) {
	a, b = a[:len(s)], b[:len(s)]
	for i := range s {
		s[i] = a[i] & b[i]
	}
}

// Within reports whether s is a subset of t.
func (s Set) Within(t Set) bool {
	for i, w := range t[:len(s)] {
		if s[i]&^w != 0 {
			return false
		}
	}
	return true
}

// All yields the members in ascending order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, w := range s {
			for ; w != 0; w &= w - 1 {
				if !yield(i<<6 | bits.TrailingZeros64(w)) {
					return
				}
			}
		}
	}
}

// AppendKey appends bytes that tell s from the other subsets, for use in a map.
func (s Set) AppendKey(key []byte) []byte {
	for _, w := range s {
		key = binary.LittleEndian.AppendUint64(key, w)
	}
	return key
}
