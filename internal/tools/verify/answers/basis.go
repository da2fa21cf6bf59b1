package answers

import (
	"errors"
	"fmt"
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/question/basis"
	"github.com/polyomega/polyomega/internal/tools/verify/brute"
)

func init() { register(basis.Question, checkBasis) }

// The lists are right if no point of them is another plus an element of the basis, and if every point
// that is not listed is. Only low points need that test. The height is the sum of the slacks, and by
// Carathéodory's theorem a point is a mean of vertices plus multiples of as many rays as the cone has
// dimensions. Unless each multiple is below 1, a whole ray can be taken away.
func checkBasis(c *claim) error {
	c.require(&basis.Size.Field, &basis.MinimalSize.Field)
	elements, minimal := c.points(basis.KindBasis), c.points(basis.KindMinimal)
	if size, least := basis.Size.Value(c.Cells), basis.MinimalSize.Value(c.Cells); !size.Is(int64(len(elements))) || !least.Is(int64(len(minimal))) {
		return fmt.Errorf("basis_size is %v and minimal_size %v, but it has %d and %d such points", size, least, len(elements), len(minimal))
	}
	if c.System.Where != nil {
		return brute.Doubt("verify does not know the homogeneous system of a formula")
	}
	set := c.solutions()
	m := newMonoid(brute.New(c.Budget, set.System.Homogeneous()))
	for _, x := range elements {
		if x.IsZero() || !m.Contains(x) {
			return fmt.Errorf("its basis has %v, which is 0 or no solution of the homogeneous system", x)
		}
		m.basis = append(m.basis, m.slacks(x))
	}
	for _, x := range minimal {
		if !set.Contains(x) {
			return fmt.Errorf("it lists %v as minimal, which is no solution", x)
		}
	}
	if err := errors.Join(m.irreducible(m.Set, elements, elements), m.irreducible(set, minimal, elements)); err != nil {
		return err
	}
	if len(m.Shape().Lines) > 0 {
		return errors.New("it has a basis, although the homogeneous system holds a line")
	}
	for _, ray := range m.Shape().Rays {
		if !m.reduces(ray) {
			return fmt.Errorf("its basis lacks the extreme ray %v", ray)
		}
	}
	reach := m.reach()
	for x := range m.AtMost(m.height, reach).All() {
		if !x.IsZero() && !m.reduces(x) {
			return fmt.Errorf("its basis does not generate %v", x)
		}
	}
	return m.covers(set, minimal, reach)
}

// monoid is the solutions of a homogeneous system, with a basis that is under check.
type monoid struct {
	*brute.Set
	forms  exact.Matrix // the inequalities and the signs
	height exact.Vector // their sum
	basis  exact.Matrix // the slacks of each element
}

func newMonoid(set *brute.Set) *monoid {
	s := set.System
	set.Spend(s.Variables * (s.Variables + len(s.Inequalities)))
	m := &monoid{Set: set, height: make(exact.Vector, s.Variables)}
	for i, axis := range exact.Identity(s.Variables) {
		if !s.IsFree(i) {
			m.forms = append(m.forms, axis)
		}
	}
	for _, row := range s.Inequalities {
		m.forms = append(m.forms, row.A)
	}
	for _, form := range m.forms {
		m.height.Add(form)
	}
	return m
}

func (m *monoid) slacks(x exact.Vector) exact.Vector {
	m.Spend(len(m.forms))
	slacks := make(exact.Vector, len(m.forms))
	for i, form := range m.forms {
		slacks[i] = form.Dot(x)
	}
	return slacks
}

// part returns the position of an element that can be taken from a solution of set, or -1. If proper is
// true, something must be left.
func (m *monoid) part(set *brute.Set, x exact.Vector, proper bool) int {
	room, rows := m.slacks(x), set.System.Inequalities
	signs := len(room) - len(rows)
	for i, row := range rows {
		room[signs+i] = room[signs+i].Sub(row.B)
	}
	m.Spend(len(m.basis) / 2)
	return slices.IndexFunc(m.basis, func(slacks exact.Vector) bool {
		for i, slack := range slacks {
			if slack.Cmp(room[i]) > 0 {
				return false
			}
		}
		return !proper || !slacks.Equal(room)
	})
}

func (m *monoid) reduces(x exact.Vector) bool { return m.part(m.Set, x, false) >= 0 }

func (m *monoid) irreducible(set *brute.Set, points, elements exact.Matrix) error {
	for _, x := range points {
		if i := m.part(set, x, set == m.Set); i >= 0 {
			return fmt.Errorf("it lists %v, which is another solution plus %v", x, elements[i])
		}
	}
	return nil
}

// reach returns the greatest height of a sum of as many rays as the cone has dimensions at most.
func (m *monoid) reach() (sum exact.Int) {
	var heights exact.Vector
	for _, ray := range m.Shape().Rays {
		heights = append(heights, m.height.Dot(ray))
	}
	slices.SortFunc(heights, func(a, b exact.Int) int { return b.Cmp(a) })
	_, across := brute.Generators(m.Budget, m.System.Variables, nil, m.Shape().Rays)
	for _, height := range heights[:m.System.Variables-len(across)] {
		sum = sum.Add(height)
	}
	return sum
}

// covers checks that each solution is listed as minimal, or is another plus an element.
func (m *monoid) covers(set *brute.Set, minimal exact.Matrix, reach exact.Int) error {
	listed, low := map[string]bool{}, set
	for _, x := range minimal {
		listed[x.String()] = true
	}
	if len(m.basis) > 0 {
		var top exact.Int
		for _, vertex := range set.Shape().Vertices {
			top = exact.Max(top, m.height.Dot(vertex).CeilDiv(vertex[len(m.height)]))
		}
		low = set.AtMost(m.height, top.Add(reach))
	}
	for x := range low.All() {
		if m.part(set, x, false) < 0 && !listed[x.String()] {
			return fmt.Errorf("its minimal solutions lack %v", x)
		}
	}
	return nil
}
