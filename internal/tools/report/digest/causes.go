package digest

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/polyomega/polyomega/internal/store/tables"
	"github.com/polyomega/polyomega/internal/tools/report/label"
)

const (
	maxCauses   = 30
	maxExamples = 5
)

// Cause is a group of failed systems with one status, whose messages differ only in their numbers.
type Cause struct {
	Status  tables.Status
	Systems int64
	Mixed   bool // whether it holds instead the systems that came after there were too many groups

	examples best[*Row]
}

// Examples returns the first few systems.
func (c *Cause) Examples() []*Row { return c.examples.kept }

type causeKey struct {
	status  tables.Status
	wording string
	mixed   bool
}

type causes map[causeKey]*Cause

func (all causes) add(row *Row) {
	wording := strings.Map(func(r rune) rune {
		if strings.ContainsRune("0123456789,.- ", r) {
			return -1
		}
		return r
	}, row.Message)
	key := causeKey{status: row.Status, wording: label.Abridge(wording, MaxText)}
	if all[key] == nil && len(all) >= maxCauses {
		key = causeKey{status: row.Status, mixed: true}
	}
	if all[key] == nil {
		all[key] = &Cause{Status: row.Status, Mixed: key.mixed, examples: best[*Row]{limit: maxExamples, order: byID}}
	}
	all[key].Systems++
	all[key].examples.offer(row, (*Row).kept)
}

// sorted returns the largest group first.
func (all causes) sorted() []*Cause {
	return slices.SortedFunc(maps.Values(all), func(a, b *Cause) int {
		return cmp.Or(cmp.Compare(b.Systems, a.Systems), byID(a.Examples()[0], b.Examples()[0]))
	})
}
