package frontier

import (
	"encoding/binary"
	"slices"

	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/sum/trellis"
	"github.com/polyomega/polyomega/internal/work"
)

// BoxCounter counts the solutions of a system in a small box, by a trellis over the user's own
// variables. A state is what each constraint still needs from the later variables. That is quick for
// tables with small margins and for 0-1 systems, which have few states and very many vertices.
// It works a layer at a time, so that it can be given more time as a rival uses more.
type BoxCounter struct {
	layers []boxLayer // those still to do
	states map[string]int
	counts exact.Vector // by the state's number
	spent  float64

	maxStates int // past this many, it gives up for good
}

// boxLayer chooses one variable in [0, size]. Its rows are the constraints that are open before or after.
type boxLayer struct {
	size int64
	rows []boxRow
}

// boxRow is a constraint, "the sum of the later terms is need" or "is at least need", at one layer.
type boxRow struct {
	coefficient    int64
	least, most    int64 // the range of the later terms
	need, modulus  int64 // need is that of the whole constraint; modulus is 0 but for a congruence
	equation       bool
	opens, closing bool
	degree         bool // the row is no constraint: it never closes, and its need is minus the degree so far
}

// A BoxCounter is only a shortcut, so it keeps to words and to a small share of the memory.
const (
	boxLimit  = 1 << 60
	boxMemory = 256 << 20
)

// NewBoxCounter prepares to count the solutions of s, all of which lie between low and high.
// It returns nil if the numbers are too large for words. If graded, use ByDegree, and else Count.
func NewBoxCounter(c *work.Control, s *system.System, low, high exact.Vector, graded bool) *BoxCounter {
	var rows []system.Congruence
	for _, row := range slices.Concat(s.Inequalities, s.Equations) {
		rows = append(rows, system.Congruence{Row: row})
	}
	rows = append(rows, s.Congruences...)
	sizes, columns := high.Clone(), exact.NewMatrix(s.Variables, len(rows)+1)
	sizes.Sub(low)
	for r, row := range rows {
		reach := row.B.Sub(row.A.Dot(low)).Abs().Add(row.Modulus)
		for i, a := range row.A {
			columns[i][r], reach = a, reach.Add(a.Abs().Mul(sizes[i].Abs().Add(exact.One)))
		}
		if reach.Cmp(exact.New(boxLimit)) > 0 || !sizes.Narrow() {
			return nil
		}
	}
	word := func(x exact.Int) int64 { w, _ := x.Int64(); return w }
	order := trellis.ChainOrder(c, columns)
	b := &BoxCounter{layers: make([]boxLayer, len(order)), states: map[string]int{"": 0}, counts: exact.Ints(1)}
	memory := int64(boxMemory)
	if c.Memory() > 0 {
		memory = min(memory, c.Memory()/8)
	}
	b.maxStates = int(memory) / (128 + 2*len(rows))
	for k, i := range order {
		b.layers[k].size = word(sizes[i])
	}
	for r, row := range rows {
		first := slices.IndexFunc(order, func(i int) bool { return !row.A[i].IsZero() })
		at := boxRow{need: word(row.B.Sub(row.A.Dot(low))), modulus: word(row.Modulus), equation: r >= len(s.Inequalities), closing: true}
		for k := len(order) - 1; k >= first && first >= 0; k-- {
			if at.coefficient, at.opens = word(row.A[order[k]]), k == first; at.coefficient != 0 || !at.closing {
				b.layers[k].rows = append(b.layers[k].rows, at)
				term := at.coefficient * b.layers[k].size
				at.least, at.most, at.closing = at.least+min(term, 0), at.most+max(term, 0), false
			}
		}
	}
	if !graded {
		return b
	}
	var reach exact.Int
	for k, i := range order {
		if reach = reach.Add(s.Weight(i).Abs().Mul(sizes[i].Abs().Add(exact.One))); reach.Cmp(exact.New(boxLimit)) > 0 {
			return nil
		}
		b.layers[k].rows = append(b.layers[k].rows, boxRow{coefficient: word(s.Weight(i)), least: -boxLimit, opens: k == 0, degree: true})
	}
	return b
}

// Count returns the number of solutions, unless that looks like more than limit nanoseconds of work in
// all. Constraints without variables must be known to hold.
func (b *BoxCounter) Count(c *work.Control, limit float64) (count exact.Int, done bool) {
	if done = b.run(c, limit); done && len(b.counts) > 0 {
		count = b.counts[0]
	}
	return count, done
}

// ByDegree is Count for each degree that has solutions. Degrees are counted from that of low.
func (b *BoxCounter) ByDegree(c *work.Control, limit float64) (counts map[int64]exact.Int, done bool) {
	if !b.run(c, limit) {
		return nil, false
	}
	counts = make(map[int64]exact.Int, len(b.states))
	for state, number := range b.states {
		need, _ := binary.Varint([]byte(state))
		counts[-need] = b.counts[number]
	}
	return counts, true
}

// run does layers while the limit allows, and reports whether all are done.
func (b *BoxCounter) run(c *work.Control, limit float64) bool {
	for ; len(b.layers) > 0; b.layers = b.layers[1:] {
		layer := b.layers[0]
		needs, choices := make([]int64, len(layer.rows)), 0.0
		unit := float64(60 + 4*len(layer.rows))
		if len(b.states) > b.maxStates || b.spent+float64(len(b.states)*len(b.layers))*unit > limit {
			return false
		}
		for state := range b.states {
			from, to := layer.choices(state, needs)
			choices += max(0, float64(to-from)+1)
		}
		if b.spent+choices*unit*float64(len(b.layers)) > limit {
			return false
		}
		b.spent += choices * unit
		b.advance(c, layer, needs)
	}
	return len(b.states) <= b.maxStates
}

func (b *BoxCounter) advance(c *work.Control, layer boxLayer, needs []int64) {
	states, counts := make(map[string]int, len(b.states)), make(exact.Vector, 0, len(b.states))
	var key []byte
	for state, number := range b.states {
		from, to := layer.choices(state, needs)
		for value := from; value <= to && len(states) <= b.maxStates; value++ {
			c.Check()
			var alive bool
			if key, alive = layer.after(key[:0], needs, value); !alive {
				continue
			}
			if next, known := states[string(key)]; known {
				counts[next] = counts[next].Add(b.counts[number])
			} else {
				states[string(key)], counts = len(counts), append(counts, b.counts[number])
			}
		}
	}
	// A layer that was cut short has too many states to be used.
	b.states, b.counts = states, counts
}

// choices decodes a state into needs, and returns the values that leave every need within reach.
func (l boxLayer) choices(state string, needs []int64) (from, to int64) {
	rest, to := []byte(state), l.size
	for r, row := range l.rows {
		if needs[r] = row.need; !row.opens {
			need, n := binary.Varint(rest)
			needs[r], rest = need, rest[n:]
		}
		if row.modulus != 0 || row.coefficient == 0 || row.degree {
			continue
		}
		from, to = atLeast(from, to, row.coefficient, needs[r]-row.most)
		if row.equation {
			from, to = atLeast(from, to, -row.coefficient, row.least-needs[r])
		}
	}
	return from, to
}

// atLeast narrows [from, to] to the values with coefficient * value >= bound.
func atLeast(from, to, coefficient, bound int64) (int64, int64) {
	if coefficient > 0 {
		least, _ := exact.New(bound).CeilDiv(exact.New(coefficient)).Int64()
		return max(from, least), to
	}
	most, _ := exact.New(bound).FloorDiv(exact.New(coefficient)).Int64()
	return from, min(to, most)
}

// after encodes the state that a value leads to. Inequalities that can no longer fail all look alike.
func (l boxLayer) after(key []byte, needs []int64, value int64) ([]byte, bool) {
	for r, row := range l.rows {
		need := needs[r] - row.coefficient*value
		if row.modulus == 0 {
			need = max(need, row.least)
		} else if need = (need%row.modulus + row.modulus) % row.modulus; row.closing && need != 0 {
			return key, false
		}
		if !row.closing {
			key = binary.AppendVarint(key, need)
		}
	}
	return key, true
}
