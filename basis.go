package polyomega

import (
	"context"
	"math/big"

	"github.com/polyomega/polyomega/internal/question/basis"
)

// Basis describes all solutions: they are the sums of one of Minimal and any number of Hilbert.
// Both lists are sorted by degree, and then lexicographically.
type Basis struct {
	Hilbert [][]*big.Int // the Hilbert basis of the homogeneous system
	Minimal [][]*big.Int // the solutions that are no other solution plus an element of Hilbert
}

// Basis returns the Hilbert basis and the minimal solutions. The error is [ErrInvalid] if the
// homogeneous system holds a line, or if the solutions are not those of a convex set.
func (s *System) Basis(ctx context.Context, options ...Option) (Basis, error) {
	return ask(ctx, s, options, basis.Question, func(a basis.Answer) (Basis, error) {
		return Basis{bigMatrix(a.Basis), bigMatrix(a.Minimal)}, nil
	})
}
