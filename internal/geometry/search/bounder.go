package search

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
)

// bounder bounds one variable from one side, given the values of those before it.
//
// These values move only the constants of the rows, so the basis that was best for the last of them is a
// start for the dual simplex method. That runs in floats, and only proposes multipliers. Any that are not
// negative give a true inequality, which is formed in integers. What rounding leaves in it of the later
// variables is bounded by their box. So poor floats cost time, and never a point.
type bounder struct {
	*Polytope
	level, sign int // it bounds sign times that variable from above

	// tableau has a row for each constraint that is not in the basis, and then the objective. Its entries
	// are the slopes along the slacks of the basis. Constraints past the polytope's are sides of the box.
	tableau       [][]float64
	basis, others []int
	pivots        int       // since the tableau was set up
	work          []float64 // the constants of the basis

	// The inequality is: slope * sign * x <= rest + the multipliers times the constants of the rows.
	rows        []int
	multipliers exact.Vector
	slope, rest exact.Int
	sum         exact.Vector
}

const (
	tolerance = 1e-9
	precision = 1 << 26 // of the multipliers, which keeps their products with small rows in half a word
	// Errors of rounding add up, so a tableau is set up anew after so many pivots for each variable.
	lifetime = 200
)

// reset takes a corner of the box as the basis. Each variable is measured in units of its reach.
func (b *bounder) reset() {
	n, m := b.Dim-b.level, len(b.forms)
	if b.tableau == nil {
		cells := make([]float64, (m+1)*n)
		b.tableau = slices.Collect(slices.Chunk(cells, n))
		b.basis, b.others, b.work, b.sum = make([]int, n), make([]int, m), make([]float64, n), make(exact.Vector, n)
	}
	for i := range m {
		b.others[i] = i
		copy(b.tableau[i], b.approximate[i][b.level:])
		b.tableau[i][0] *= float64(-b.sign)
	}
	// Slopes that differ a little keep the method from circling.
	random := rand.New(rand.NewPCG(1, 1))
	for j := range n {
		b.basis[j], b.tableau[m][j] = m+j, -1e-8*(1+random.Float64())
	}
	b.tableau[m][0], b.pivots = -1, 0
}

// bound returns an integer that sign times the variable does not pass, and the work that this took.
// constants has those of the rows, and scaled the same as floats, followed by a 1 for each side of the box.
func (b *bounder) bound(constants exact.Vector, scaled []float64) (limit exact.Int, cost int) {
	n := b.Dim - b.level
	moved := b.tableau == nil || b.pivots > lifetime*n
	if moved {
		b.reset()
	}
	for range 8*n + 16 {
		cost += 10 + len(b.tableau)*(n+2)
		r := b.broken(scaled)
		if r < 0 {
			break
		}
		j := b.entering(b.tableau[r])
		if j < 0 {
			break
		}
		b.pivot(r, j)
		moved, cost = true, cost+len(b.tableau)*(n+2)
	}
	if moved {
		b.certify()
		cost += 3 * n * (n + 20)
	}
	if b.slope.Sign() <= 0 {
		return b.reach[b.level], cost
	}
	limit = b.rest
	for k, i := range b.rows {
		limit = limit.Add(b.multipliers[k].Mul(constants[i]))
	}
	return exact.Min(limit.FloorDiv(b.slope), b.reach[b.level]), cost + 40 + 6*n
}

// broken returns the row that the basis breaks most, or -1.
func (b *bounder) broken(scaled []float64) int {
	work := b.work
	for j, constraint := range b.basis {
		work[j] = scaled[constraint]
	}
	worst, least := -1, -tolerance
	for r, constraint := range b.others {
		value := scaled[constraint]
		for j, slope := range b.tableau[r][:len(work)] {
			value -= float64(slope * work[j])
		}
		if value < least {
			worst, least = r, value
		}
	}
	return worst
}

// entering returns the axis that mends a row at the least loss of the objective, or -1.
func (b *bounder) entering(row []float64) int {
	objective, best, least := b.tableau[len(b.others)], -1, math.Inf(1)
	for j, slope := range row {
		if slope > 1e-7 && -objective[j] < least*slope {
			best, least = j, -objective[j]/slope
		}
	}
	return best
}

func (b *bounder) pivot(r, j int) {
	pivot := b.tableau[r]
	inverse := 1 / pivot[j]
	for k := range pivot {
		pivot[k] *= -inverse
	}
	pivot[j] = inverse
	for i, row := range b.tableau {
		if factor := row[j]; i != r && factor != 0 {
			row[j] = 0
			for k, x := range pivot[:len(row)] {
				row[k] += float64(factor * x)
			}
		}
	}
	b.basis[j], b.others[r], b.pivots = b.others[r], b.basis[j], b.pivots+1
}

// certify forms the inequality that the slopes of the objective propose.
func (b *bounder) certify() {
	objective, largest := b.tableau[len(b.others)], 0.0
	for j, constraint := range b.basis {
		if constraint < len(b.forms) {
			largest = max(largest, -objective[j])
		}
	}
	b.rows, b.multipliers = b.rows[:0], b.multipliers[:0]
	clear(b.sum)
	for j, constraint := range b.basis {
		// A share that is not a number fails this test too.
		if share := -objective[j] / largest * precision; constraint < len(b.forms) && share >= 1 && share <= precision {
			multiplier := exact.New(int64(share))
			b.rows, b.multipliers = append(b.rows, constraint), append(b.multipliers, multiplier)
			b.sum.AddMul(multiplier, b.forms[constraint][b.level:])
		}
	}
	b.slope, b.rest = b.sum[0].Mul(exact.New(int64(-b.sign))), exact.Int{}
	for j, left := range b.sum[1:] {
		b.rest = b.rest.Add(left.Abs().Mul(b.reach[b.level+1+j]))
	}
}
