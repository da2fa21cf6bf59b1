package answers

import (
	"testing"

	"github.com/polyomega/polyomega/internal/question/registry"
)

func TestEveryQuestionHasACheck(t *testing.T) {
	for _, q := range registry.All {
		if checks[q.Name] == nil && !q.Streamed {
			t.Errorf("the question %s has no check: add a file to this package that calls register", q.Name)
		}
	}
}
