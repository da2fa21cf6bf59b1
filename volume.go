package polyomega

import (
	"context"
	"math/big"

	"github.com/polyomega/polyomega/internal/question/volume"
)

// Volume returns the volume of a bounded system, normalised so that a unimodular simplex has 1. For any
// other system it is the limit of (1 - q)^d times the series at q = 1, where d is the order of that pole.
// With a weight, it is the integral of the weight in that measure.
func (s *System) Volume(ctx context.Context, options ...Option) (*big.Rat, error) {
	return ask(ctx, s, options, volume.Question, func(a volume.Answer) (*big.Rat, error) { return bigRat(a.Value), nil })
}
