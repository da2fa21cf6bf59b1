package polyomega

import (
	"context"
	"math/big"

	"github.com/polyomega/polyomega/internal/question/count"
)

// Count returns the number of solutions, or [ErrInfinite].
func (s *System) Count(ctx context.Context, options ...Option) (*big.Int, error) {
	return ask(ctx, s, options, count.Question, func(a count.Answer) (*big.Int, error) {
		if !a.Finite {
			return nil, ErrInfinite
		}
		return bigInt(a.Value), nil
	})
}
