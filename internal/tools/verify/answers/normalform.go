package answers

import (
	"github.com/polyomega/polyomega/internal/question/normalform"
)

func init() { register(normalform.Question, checkNormalForm) }

func checkNormalForm(c *claim) error {
	c.require(&normalform.Text.Field)
	plain := *c.System
	plain.Statistics = nil
	return c.generates(c.solutions().Unweighted(), normalform.Text.Name, normalform.Text.Value(c.Cells), plain.Refinement())
}
