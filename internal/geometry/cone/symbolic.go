package cone

import (
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/laurent"
	"github.com/polyomega/polyomega/internal/work"
)

// Symbolic is a signed simplicial cone in the user's coordinates: the points
// Apex/ApexDenominator + sum of c_i Generators[i], with c_i > 0 where Open[i] and c_i >= 0 elsewhere.
// It is immutable, and may be kept and shared between goroutines.
type Symbolic struct {
	Source          int64 // the position of the symbolic cone that this one is, or is a piece of
	Sign            int
	Generators      exact.Matrix // primitive in the system's lattice, forward, and sorted
	Open            []bool
	Apex            exact.Vector
	ApexDenominator exact.Int // positive, and coprime to the content of Apex
	Index           exact.Int // the number of solutions in the fundamental parallelepiped

	flipped Tableau // its last rows are the user's coordinates and the degree
	periods exact.Vector
}

// Layout says which forms end a tableau that is to become a Symbolic: first Order forms that decide
// what is forward, then the user's Variables, then the degree. If Order is 0, the variables decide.
type Layout struct{ Order, Variables int }

// Forms returns how many rows the layout takes.
func (l Layout) Forms() int { return l.Order + l.Variables + 1 }

// NewSymbolic flips the closed cone t forward, and takes it over. t is the cone vertex or a piece of
// it, with the given sign; source is that cone's position.
func NewSymbolic(t Tableau, vertex *Tableau, layout Layout, sign int, source int64) *Symbolic {
	s := &Symbolic{Source: source, Sign: sign, flipped: t, periods: t.Periods()}
	s.Index = t.Index(s.periods)

	cells := exact.NewMatrix(t.Dim+1, layout.Variables)
	s.Generators, s.Apex = cells[:t.Dim], cells[t.Dim]
	for i, form := range vertex.Last(layout.Variables + 1)[:layout.Variables] {
		s.Apex[i] = form[vertex.Dim]
	}
	content := s.Apex.Content(vertex.Den)
	s.Apex.Divide(content)
	s.ApexDenominator = vertex.Den.Quo(content)

	type axis struct {
		generator exact.Vector
		open      bool
	}
	axes := make([]axis, t.Dim)
	forms := t.Last(layout.Forms())
	for j := range axes {
		leading := slices.IndexFunc(forms, func(form exact.Vector) bool { return !form[j].IsZero() })
		axes[j] = axis{s.Generators[j], forms[leading][j].Sign() < 0}
		if axes[j].open {
			t.Flip(j)
			s.Sign = -s.Sign
		}
		for i := range layout.Variables {
			s.Generators[j][i] = t.Step(forms[layout.Order+i], j, s.periods[j])
		}
	}
	slices.SortFunc(axes, func(a, b axis) int { return a.generator.Compare(b.generator) })
	s.Open = make([]bool, t.Dim)
	for j, a := range axes {
		s.Generators[j], s.Open[j] = a.generator, a.open
	}
	return s
}

// Parallelepiped prepares the listing of the cone's points. Index must fit an int64.
func (s *Symbolic) Parallelepiped() *Parallelepiped {
	t := &s.flipped
	return NewParallelepiped(work.Unlimited(), t, s.periods, t.Last(len(s.Apex)+1), t.Den)
}

// Bytes estimates the memory that s occupies.
func (s *Symbolic) Bytes() int64 {
	rows := len(s.flipped.Rows) + len(s.Apex) + 2
	return int64(256 + rows*(24+16*(s.flipped.Dim+1)))
}

// Fraction returns the generating function of c, without its sign. It lists the parallelepiped, so
// the caller bounds the index.
func (c *Symbolic) Fraction() laurent.Fraction {
	index := c.Index.Word()
	if index == 0 {
		return laurent.Fraction{}
	}
	d := len(c.Apex)
	points := make(exact.Vector, int(index)*d)
	c.Parallelepiped().FillWide(0, points, make(exact.Vector, index))
	terms := make([]laurent.Term, index)
	for i := range terms {
		terms[i] = laurent.Monomial(points[i*d : (i+1)*d])
	}
	f := laurent.Fraction{Numerator: laurent.Collect(terms)}
	for _, g := range c.Generators {
		f.Denominator = append(f.Denominator, laurent.Factor{Ratio: laurent.Monomial(g), Power: 1})
	}
	return f
}
