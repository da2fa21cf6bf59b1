package verify

import (
	"math/bits"

	"github.com/polyomega/polyomega/internal/num/exact"
)

// point is an integer vector, held in machine words where it fits them.
type point struct {
	words []int64      // valid unless bits > 64
	bits  int          // every coordinate is below 2^bits in size
	whole exact.Vector // nil until it is needed, in a point made from words
}

func wordPoint(words []int64) point {
	var all uint64
	for _, x := range words {
		all |= uint64(x ^ x>>63 - x>>63)
	}
	return point{words: words, bits: bits.Len64(all)}
}

func newPoint(x exact.Vector) point {
	if !x.Narrow() {
		return point{bits: 65, whole: x}
	}
	words := make([]int64, len(x))
	for i := range x {
		words[i] = x[i].Word()
	}
	p := wordPoint(words)
	p.whole = x
	return p
}

func (p *point) len() int { return max(len(p.words), len(p.whole)) }

func (p *point) vector() exact.Vector {
	if p.whole == nil {
		p.whole = exact.Ints(p.words...)
	}
	return p.whole
}

// form is a linear form that is about to be evaluated at many points.
type form struct {
	coefficients exact.Vector
	terms        []term // the coefficients that are not 0; valid if bits < 64
	bits         int    // the sizes of the coefficients add up to less than 2^bits
}

type term struct {
	variable    int
	coefficient int64
}

func newForm(coefficients exact.Vector) form {
	var norm exact.Int
	used := 0
	for _, a := range coefficients {
		if !a.IsZero() {
			norm, used = norm.Add(a.Abs()), used+1
		}
	}
	f := form{coefficients, make([]term, 0, used), norm.BitLen()}
	for i, a := range coefficients {
		if !a.IsZero() && f.bits < 64 {
			f.terms = append(f.terms, term{i, a.Word()})
		}
	}
	return f
}

func (f *form) at(p *point) exact.Int {
	if f.bits+p.bits > 63 {
		return f.coefficients.Dot(p.vector())
	}
	var sum int64
	for _, t := range f.terms {
		sum += t.coefficient * p.words[t.variable]
	}
	return exact.New(sum)
}

// condition is form = value, modulo modulus unless that is 0.
type condition struct {
	form
	value, modulus exact.Int
}

func (c *condition) holds(p *point) bool {
	if c.modulus.IsZero() {
		return c.at(p).Equal(c.value)
	}
	return c.at(p).Sub(c.value).Mod(c.modulus).IsZero()
}

func allHold(conditions []condition, p *point) bool {
	for i := range conditions {
		if !conditions[i].holds(p) {
			return false
		}
	}
	return true
}
