package verify

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/store/tables"
	"github.com/polyomega/polyomega/internal/tools/verify/brute"
	"github.com/polyomega/polyomega/internal/tools/verify/modp"
)

// cone is a row of the cones table, described again by linear forms.
//
// Each generator has a wall: a form that is 0 on the other generators and width > 0 on this one. In
// the cone's span, the cone is where every wall is at least its low, and the parallelepiped is where
// it is also below low + width.
//
// The values of the walls at the lattice points form a lattice with a triangular basis, whose
// diagonal is step. So once the earlier walls have their values, the next has width/step left to
// choose from. The product of those numbers is the index, and the choices are the digits of a rank
// that numbers the points from 0. One bit per rank then tells whether every point is listed once.
type cone struct {
	tables.Cone
	owner  *subject
	span   []condition
	walls  []wall
	points *brute.Lattice // in the span
	probed bool           // whether a sampled point lies in it

	// Of its monomials, and guarded by the owner's mutex.
	listed  []uint64 // a bit for each rank
	doubled bool
	count   int64
	moments modp.Moments // nil unless the owner has a count or series to compare with
}

type wall struct {
	form
	low, width, step exact.Int
	choices          int64 // valid if the index fits a word
}

// bytes estimates the memory of the cone and of its part of the checks.
func (c *cone) bytes() int64 { return int64(1024 + 64*(len(c.Apex)+2)*(len(c.Apex)+2)) }

// prepare checks the row against the system, whose lattice is l, and finds the walls.
func (c *cone) prepare(m *model, l *brute.Lattice) error {
	if err := c.checkShape(m, l); err != nil {
		return err
	}
	forms := dualForms(m.Variables, c.Generators)
	if forms == nil {
		return errors.New("its generators are linearly dependent")
	}
	c.walls = make([]wall, len(c.Generators))
	for i, generator := range c.Generators {
		height := forms[i].Dot(c.Apex)
		low := height.CeilDiv(c.ApexDenominator)
		if c.Open[i] {
			low = height.FloorDiv(c.ApexDenominator).Add(exact.One)
		}
		c.walls[i] = wall{form: newForm(forms[i]), low: low, width: forms[i].Dot(generator)}
	}
	for _, normal := range forms[len(c.walls):] {
		value := normal.Dot(c.Apex)
		common := exact.GCD(value, c.ApexDenominator)
		normal.Scale(c.ApexDenominator.Quo(common))
		c.span = append(c.span, condition{form: newForm(normal), value: value.Quo(common)})
	}
	c.points = l
	for _, equation := range c.span {
		c.points = c.points.Meet(equation.coefficients, equation.value, equation.modulus)
	}
	if index := c.findSteps(); !index.Equal(c.Index) {
		return fmt.Errorf("its index is %v, but its parallelepiped has %v points", c.Index, index)
	}
	return nil
}

func (c *cone) checkShape(m *model, l *brute.Lattice) error {
	misfit := func(v exact.Vector) bool { return len(v) != m.Variables }
	switch {
	case misfit(c.Apex) || slices.ContainsFunc(c.Generators, misfit):
		return fmt.Errorf("its apex and generators do not all have %d entries", m.Variables)
	case len(c.Open) != len(c.Generators):
		return fmt.Errorf("open has %d entries for %d generators", len(c.Open), len(c.Generators))
	case c.Sign == 0:
		return errors.New("its sign is 0")
	case c.Source < 0:
		return errors.New("its source_cone is negative")
	case c.ApexDenominator.Sign() <= 0 || !c.Apex.Content(c.ApexDenominator).Is(1):
		return errors.New("its apex is not in lowest terms over a positive denominator")
	case !slices.IsSortedFunc(c.Generators, exact.Vector.Compare):
		return errors.New("its generators are not sorted")
	case l == nil:
		return errors.New("it exists although the equations and congruences have no integer solution")
	}
	for _, row := range m.Equations {
		if !row.A.Dot(c.Apex).Equal(row.B.Mul(c.ApexDenominator)) {
			return errors.New("its apex breaks an equation")
		}
	}
	for _, generator := range c.Generators {
		if !l.IsPrimitive(generator) {
			return fmt.Errorf("its generator %v is not primitive in the lattice of the equations and congruences", generator)
		}
	}
	return nil
}

// dualForms returns a basis of the linear forms in which form i is positive on generator i, and
// every other pair gives 0. It returns nil if the generators are dependent.
func dualForms(variables int, generators exact.Matrix) exact.Matrix {
	forms, values := exact.Identity(variables), make(exact.Vector, variables)
	for j, generator := range generators {
		for i, f := range forms {
			values[i] = f.Dot(generator)
		}
		pivot := j
		for pivot < variables && values[pivot].IsZero() {
			pivot++
		}
		if pivot >= variables {
			return nil
		}
		forms[j], forms[pivot], values[j], values[pivot] = forms[pivot], forms[j], values[pivot], values[j]
		if values[j].Sign() < 0 {
			forms[j].Negate()
			values[j] = values[j].Neg()
		}
		for i, f := range forms {
			if i != j && !values[i].IsZero() {
				f.Cross(values[j], f, values[i], forms[j], exact.One)
				f.MakePrimitive()
			}
		}
	}
	return forms
}

// findSteps sets the step of each wall and returns the index.
func (c *cone) findSteps() exact.Int {
	if c.points == nil {
		return exact.Int{}
	}
	// The generators are in the lattice, so each wall's values count only modulo its width.
	rows := exact.NewMatrix(len(c.walls)+1, len(c.walls))
	for i, direction := range c.points.Basis {
		for j := range c.walls {
			rows[i+1][j] = c.walls[j].coefficients.Dot(direction)
		}
	}
	index := exact.One
	for j := range c.walls {
		w := &c.walls[j]
		for _, row := range rows[1:] {
			for k := j; k < len(row); k++ {
				if !row[k].IsZero() {
					row[k] = row[k].Mod(c.walls[k].width)
				}
			}
		}
		clear(rows[0])
		rows[0][j] = w.width
		w.step = brute.Gather(rows, brute.Column(rows, j)).Abs()
		choices := w.width.Quo(w.step)
		if word, fits := choices.Int64(); fits {
			w.choices = word
		}
		index = index.Mul(choices)
	}
	return index
}

// contains reports whether x, which meets the congruences, lies in the cone.
func (c *cone) contains(x *point) bool {
	for i := range c.walls {
		if w := &c.walls[i]; w.at(x).Cmp(w.low) < 0 {
			return false
		}
	}
	return allHold(c.span, x)
}

var errOutside = errors.New("lies outside the parallelepiped")

// rank returns the number of a monomial that meets the congruences.
func (c *cone) rank(x *point) (int64, error) {
	if c.points == nil || !allHold(c.span, x) {
		return 0, errOutside
	}
	var rank int64
	for i := range c.walls {
		w := &c.walls[i]
		height := w.at(x).Sub(w.low)
		if height.Sign() < 0 || height.Cmp(w.width) >= 0 {
			return 0, errOutside
		}
		if w.choices > 1 {
			if !w.step.Is(1) {
				height = height.FloorDiv(w.step)
			}
			rank = rank*w.choices + height.Word()
		}
	}
	return rank, nil
}

// list ticks off monomials by their ranks. Taking many at once lets the cache misses overlap.
func (c *cone) list(ranks []int64) {
	var again uint64
	for _, rank := range ranks {
		word, bit := &c.listed[rank>>6], uint64(1)<<(rank&63)
		again, *word = again|*word&bit, *word|bit
	}
	c.doubled, c.count = c.doubled || again != 0, c.count+int64(len(ranks))
}

// inside returns a random lattice point of the parallelepiped, which must have one.
func (c *cone) inside(random *rand.Rand) exact.Vector {
	x := wander(random, c.points.Origin, c.points.Basis, -7, -2, -1, 0, 1, 3, 5, 11)
	for i := range c.walls {
		w := &c.walls[i]
		x.AddMul(w.coefficients.Dot(x).Sub(w.low).FloorDiv(w.width).Neg(), c.Generators[i])
	}
	return x
}

// roundedApex returns the apex, rounded down.
func (c *cone) roundedApex() exact.Vector {
	x := make(exact.Vector, len(c.Apex))
	for i, entry := range c.Apex {
		x[i] = entry.FloorDiv(c.ApexDenominator)
	}
	return x
}

// isWide reports whether the row needs a _text column.
func (c *cone) isWide() bool {
	isWide := func(v exact.Vector) bool { return !v.Narrow() }
	return isWide(c.Apex) || isWide(exact.Vector{c.ApexDenominator, c.Index}) || slices.ContainsFunc(c.Generators, isWide)
}
