package polyomega

import (
	"context"
	"iter"
	"math/big"

	"github.com/polyomega/polyomega/internal/question"
	"github.com/polyomega/polyomega/internal/work"
)

// Solutions yields the solutions by degree, and then lexicographically. There may be no end to them.
// They are found in batches that grow, so memory follows the number that has been taken. An error ends
// the sequence. It is [ErrInvalid] where the series is.
func (s *System) Solutions(ctx context.Context, options ...Option) iter.Seq2[[]*big.Int, error] {
	return stream(ctx, s, options, func(in *question.Inquiry, emit func([]*big.Int)) error {
		for done, wanted := 0, 16; ; done, wanted = wanted, 2*wanted {
			in.Control.Afford(int64(wanted)*int64(64+32*in.System.Variables), "the list of solutions")
			batch := work.Must(in.Problem.List(in.Control, wanted))
			for _, x := range batch[done:] {
				emit(bigVector(x))
			}
			if len(batch) < wanted {
				return nil
			}
		}
	})
}
