package polyomega

import (
	"context"

	"github.com/polyomega/polyomega/internal/format/printer"
	"github.com/polyomega/polyomega/internal/question/normalform"
)

// NormalForm returns the text of the generating function in all variables, as one fraction in lowest
// terms. The solution x = 2, y = 1 is its term x^2*y. It is [ErrInvalid] if the solutions hold a line.
func (s *System) NormalForm(ctx context.Context, options ...Option) (string, error) {
	return ask(ctx, s, options, normalform.Question, func(a normalform.Answer) (string, error) {
		return a.Expression(printer.Text, s.system).Text, nil
	})
}
