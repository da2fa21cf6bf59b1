package hilbert

import (
	"encoding/binary"
	"math"

	"github.com/polyomega/polyomega/internal/num/exact"
)

// Pottier's completion cuts a monoid, whose Hilbert basis is known, by one more form.
//
// Call a sum conformal if the form does not have opposite signs on its terms, and a point irreducible
// if it is no conformal sum of two others. Every point is a sum of the old basis. Replace two terms of
// opposite signs by a conformal sum of irreducible points: the sizes of the form's values then add up to
// less, so this ends in a conformal sum. Hence each irreducible point is in the old basis or is the sum
// of two irreducible ones of opposite signs. Those on which the form is not negative are the new basis.
//
// The degree is the sum of the old slacks. Points are found in ascending degree, so all that could
// reduce one are known by then, and none is ever taken back.

// element is an irreducible point.
type element struct {
	point exact.Vector
	// slacks are the old ones, then the form's value if it is positive and its size if it is negative.
	// One point is a conformal part of another exactly if all these are no larger.
	slacks []int64
	degree int64
	size   int64 // of the form's value
	// If the point is a + b, where a has its sign, then parent is the size of a. Adding an opposite c of
	// that size or more gives the conformal sum (a + c) + b.
	parent int64
}

// shelf holds elements of one sign and height, in runs of equal degree that ascend.
type shelf [][]element

func (s *shelf) add(e element) {
	if last := len(*s) - 1; last < 0 || (*s)[last][0].degree != e.degree {
		*s = append(*s, nil)
	}
	run := &(*s)[len(*s)-1]
	*run = append(*run, e)
}

// pairing goes through the sums of two shelves as they grow.
type pairing struct {
	left, right *shelf
	next        []int // for each run on the left, the first on the right that it has not met
}

// due returns the degree of the next sums with run i on the left.
func (p *pairing) due(i int) int64 {
	if p.next[i] == len(*p.right) {
		return math.MaxInt64
	}
	return (*p.left)[i][0].degree + (*p.right)[p.next[i]][0].degree
}

type completion struct {
	*monoid
	shelves  [2][2]shelf // by height, then positive and negative
	reducers sieve
	basis    exact.Matrix
	found    map[string]bool // the slacks of the new elements of the present degree
	held     int64

	sum    []int64
	places []int
	key    []byte
}

// complete returns the basis after the cut, given the old one in ascending degree.
func (m *monoid) complete(old []element) exact.Matrix {
	width := len(old[0].slacks)
	k := completion{monoid: m, reducers: sieve{width: width}, found: map[string]bool{},
		sum: make([]int64, width), places: make([]int, width)}
	defer func() { m.control.Release(k.held) }()
	pairings := []pairing{
		{left: &k.shelves[0][0], right: &k.shelves[0][1]},
		{left: &k.shelves[0][0], right: &k.shelves[1][1]},
		{left: &k.shelves[0][1], right: &k.shelves[1][0]},
	}
	for degree := old[0].degree; degree != math.MaxInt64; {
		if degree > maxDegree {
			refuseWide()
		}
		clear(k.found)
		for _, p := range pairings {
			for i := range p.next {
				if p.due(i) == degree {
					k.addSums((*p.left)[i], (*p.right)[p.next[i]], degree)
					p.next[i]++
				}
			}
		}
		for ; len(old) > 0 && old[0].degree == degree; old = old[1:] {
			k.keep(old[0])
		}
		if degree = math.MaxInt64; len(old) > 0 {
			degree = old[0].degree
		}
		for n := range pairings {
			p := &pairings[n]
			p.next = append(p.next, make([]int, len(*p.left)-len(p.next))...)
			for i := range p.next {
				degree = min(degree, p.due(i))
			}
			m.control.Spend(float64(20 + 4*len(p.next)))
		}
	}
	return k.basis
}

// addSums keeps the irreducible sums of two runs of opposite signs.
func (k *completion) addSums(left, right []element, degree int64) {
	reducers := k.reducers.upTo(k.reducerDegree(right[0].slacks, degree))
	sum, old := k.sum, len(k.sum)-2
	for i := range left {
		a, words := &left[i], 0
		for j := range right {
			b := &right[j]
			if a.size >= b.parent || b.size >= a.parent {
				continue
			}
			from := b.slacks[:len(sum)]
			for n, x := range a.slacks[:len(sum)] {
				sum[n] = x + from[n]
			}
			sum[old], sum[old+1] = max(sum[old]-sum[old+1], 0), max(sum[old+1]-sum[old], 0)
			reducible, looked := k.reducers.reduces(sum, reducers, k.places)
			if words += looked + 2; !reducible && k.isNew(sum) {
				point := a.point.Clone()
				point.Add(b.point)
				k.keep(element{point, append([]int64(nil), sum...), degree, sum[old] + sum[old+1], max(a.size, b.size)})
			}
		}
		k.control.Spend(float64(2*len(right) + words*len(sum)))
	}
}

func (k *completion) isNew(slacks []int64) bool {
	k.key = k.key[:0]
	for _, x := range slacks {
		k.key = binary.AppendVarint(k.key, x)
	}
	if k.found[string(k.key)] {
		return false
	}
	k.found[string(k.key)] = true
	return true
}

func (k *completion) keep(e element) {
	bytes := exact.MatrixBytes(1, k.dim+2*len(e.slacks)+8)
	k.control.Hold(bytes, "the Hilbert basis")
	k.held += bytes
	k.control.Spend(float64(bytes))
	height, negative := k.height(e.slacks), min(e.slacks[len(e.slacks)-1], 1)
	if height == 0 {
		k.reducers.add(e.slacks, e.degree)
	}
	if e.size > 0 {
		k.shelves[height][negative].add(e)
	}
	if negative == 0 {
		k.basis = append(k.basis, e.point)
	}
}
