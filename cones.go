package polyomega

import (
	"context"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/polyomega/polyomega/internal/geometry/cone"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/question"
	"github.com/polyomega/polyomega/internal/sum/solver"
	"github.com/polyomega/polyomega/internal/work"
)

// Cone is the set of Apex plus real combinations of the Generators, in which the coefficient of
// generator i is positive if Open[i], and else not negative.
type Cone struct {
	Sign       int
	Apex       []*big.Rat
	Generators [][]*big.Int
	Open       []bool
	Index      *big.Int // the number of lattice points in its fundamental parallelepiped
}

// Cones yields simplicial cones, always in the same order. At each integer vector that keeps the
// system's congruences, the signs of those that contain it add up to 1 for a solution, and else to 0.
// An error ends the sequence. It is [ErrInvalid] if the solutions hold a line.
func (s *System) Cones(ctx context.Context, options ...Option) iter.Seq2[Cone, error] {
	return stream(ctx, s, options, func(in *question.Inquiry, emit func(Cone)) error {
		cones := work.Must(in.Problem.Eliminate(in.Control, math.MaxInt64))
		cones = work.Must(cones.Decompose(in.Control, solver.Splitting{Method: in.Method, MaxRows: math.MaxInt64}))
		return cones.Each(in.Control, func(c *cone.Symbolic) error {
			apex := mapped(c.Apex, func(x exact.Int) *big.Rat { return bigRat(exact.NewRat(x, c.ApexDenominator)) })
			emit(Cone{c.Sign, apex, bigMatrix(c.Generators), slices.Clone(c.Open), bigInt(c.Index)})
			return nil
		})
	})
}
