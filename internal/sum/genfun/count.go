package genfun

import (
	"math"

	"github.com/polyomega/polyomega/internal/geometry/lift"
	"github.com/polyomega/polyomega/internal/geometry/lp"
	"github.com/polyomega/polyomega/internal/geometry/search"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/modular"
	"github.com/polyomega/polyomega/internal/num/series"
	"github.com/polyomega/polyomega/internal/work"
)

// Shortcut tries to count a whole region in about limit nanoseconds.
type Shortcut func(limit float64) (count exact.Int, done bool)

// Count returns the number of lattice points in a bounded region. Under Auto, a shortcut that is not
// nil is tried beside those that the region itself offers.
func Count(c *work.Control, r *lift.Region, method Method, shortcut Shortcut) exact.Int {
	count := exact.One
	if r.Dim == 0 {
		return count
	}
	for _, block := range r.Blocks(c, make(exact.Vector, r.Dim+1)) {
		k := counter{control: c, region: block.Region, bound: block.Region.PointBound(c), shortcut: shortcut}
		if count = count.Mul(k.count(method)); k.whole {
			return k.answer
		} else if count.IsZero() {
			break
		}
	}
	return count
}

// counter counts one block. The sum over its cones always works, but its cost shows only on the way.
// So each time that cost has grown fourfold, the shortcuts get a try for a fraction of it: whichever
// way is best, the count takes only a few times as long.
type counter struct {
	control *work.Control
	region  *lift.Region
	bound   exact.Int

	shortcut Shortcut
	answer   exact.Int // from any shortcut
	whole    bool      // the answer is that of all blocks together
}

const firstReview = 200e3

func (k *counter) count(method Method) exact.Int {
	r := k.region
	sum := summation{region: r, method: method, dim: r.Dim, length: 1, bound: k.bound}
	sum.each = func(s *summer, v *lp.Vertex) {
		s.add(&v.Tableau, span{0, 1, 1}, func() exact.Matrix { return writtenAxes(r, v, -1) })
	}
	if method == Auto {
		sum.meter = &meter{mark: firstReview, review: k.review}
	}
	var count exact.Int
	switch err := work.Try(func() { count = sum.run(k.control)[0] }); err {
	case nil:
	case errGaveUp:
		count = k.answer
	default:
		work.Abort(err)
	}
	return count
}

func (k *counter) review(spent float64) float64 {
	// All but the first shortcut begin with a lift or with some linear programs.
	d := float64(k.region.Dim)
	worthwhile := spent > 200*d*d*(d+float64(k.region.Cuts()))
	if k.asKnapsack(2*spent) || worthwhile && (k.underCap(spent/4) || k.byShortcut(spent) || k.bySearch(spent/4)) {
		giveUp()
	}
	return 4 * spent
}

func (k *counter) byShortcut(limit float64) bool {
	if k.shortcut != nil {
		k.answer, k.whole = k.shortcut(limit)
	}
	return k.whole
}

// asKnapsack takes the count as a coefficient of the product of 1/(1 - q^weight).
func (k *counter) asKnapsack(limit float64) bool {
	weights, total, ok := k.region.Knapsack()
	if !ok {
		return false
	}
	sum := series.Series{Numerator: exact.Ints(1)}
	for _, weight := range weights {
		if weight.Cmp(total) <= 0 {
			e, ok := weight.Int64()
			if !ok {
				return false
			}
			sum.Denominator = append(sum.Denominator, e)
		}
	}
	return k.asCoefficient(sum, total, limit)
}

// underCap takes the count as a partial sum of the series of the other constraints, graded by the cap.
func (k *counter) underCap(limit float64) bool {
	rest, slack := k.region.Uncapped(k.control)
	if rest == nil {
		return false
	}
	degree := slack.Clone()
	degree.Negate()
	var sum series.Series
	if !attempt(func() { sum = expander{k.control, Auto, budget(limit)}.series(rest, degree) }) {
		return false
	}
	sum.Denominator = append(sum.Denominator, 1)
	return k.asCoefficient(sum, sum.Shift.Neg(), 8*limit)
}

func (k *counter) asCoefficient(s series.Series, n exact.Int, limit float64) bool {
	primes := modular.NewBasis(k.control, k.bound, 0)
	cost, longest := series.CoefficientCost(len(s.Numerator), s.Denominator, n)
	if cost*float64(len(primes)) > limit || longest > math.MaxInt32 {
		return false
	}
	return attempt(func() {
		residues := primes.Table(1)
		k.control.For(len(primes), func(i int) {
			k.control.Hold(8*int64(longest), "a series")
			defer k.control.Release(8 * int64(longest))
			residues[i][0] = series.Coefficient(k.control, primes[i].Field, s, n, int(longest))
		})
		k.answer = primes.Recover(k.control, residues)[0]
	})
}

// searchRate is what a search costs for each tableau entry that it sets up.
const searchRate = 20

func (k *counter) bySearch(limit float64) bool {
	k.answer = exact.Int{}
	walk := search.Search{Control: k.control, Budget: limit / searchRate, Whole: true}
	walk.Visit = func(_ exact.Vector, count exact.Int) bool {
		k.answer = k.answer.Add(count)
		return true
	}
	return walk.Run(k.region.Aligned(k.control))
}
