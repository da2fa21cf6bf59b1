package genfun

import (
	"math"
	"sync"

	"github.com/polyomega/polyomega/internal/geometry/cone"
	"github.com/polyomega/polyomega/internal/geometry/lift"
	"github.com/polyomega/polyomega/internal/geometry/lp"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/modular"
	"github.com/polyomega/polyomega/internal/sum/trellis"
	"github.com/polyomega/polyomega/internal/work"
)

// prices estimates what the constant term of a cone costs, from its dimension and determinant alone.
// The solver's BenchmarkMethods shows how the choices that follow compare with the forced methods.
type prices struct {
	dim, primes float64
	residues    float64 // at how many values of its parameter the cone is wanted
}

// characters is the cost of the character sum for a determinant.
func (p prices) characters(det float64) float64 {
	d := p.dim
	todd := 40 + 8*d + 0.5*d*d*min(det, 6)
	return 100 + p.primes*(todd+det*(0.7*d+1)+p.residues*(20+4*d+1.2*det))
}

// split is the cost of one step of Barvinok's method.
func (p prices) split() float64 { return 300 + p.dim*p.dim*(40+3*p.dim) }

// splitOf is split for a known determinant. Past a word, every entry costs an allocation.
func (p prices) splitOf(det exact.Int) float64 {
	if det.BitLen() > 62 {
		return 30 * p.split()
	}
	return p.split()
}

// shrink returns the typical log2 determinant of a piece, from that of its parent.
func (p prices) shrink(logDet float64) float64 { return min(logDet-1, logDet*(1-1/p.dim)-1.4) }

// splitOnce is the cost of one split followed by character sums. Some pieces lack their roots of
// unity and are split again.
func (p prices) splitOnce(det float64) float64 {
	return p.split() + 1.5*p.dim*p.characters(math.Exp2(p.shrink(math.Log2(det))))
}

// characterLimit returns the determinant up to which a character sum beats another split.
func (p prices) characterLimit() int64 {
	if p.primes > 16 {
		return 64 // tables of roots are kept for every prime
	}
	limit := int64(2)
	for limit < 1<<18 && p.characters(float64(2*limit)) < p.splitOnce(float64(2*limit)) {
		limit *= 2
	}
	return limit
}

// barvinok is the cost of splitting a generic cone all the way. Structured cones take far less.
func (p prices) barvinok(det exact.Int) float64 {
	total, pieces, logDet := 0.0, 1.0, log2(det)
	for ; logDet > 9 && pieces < 1e30; logDet = p.shrink(logDet) {
		total += pieces * p.split()
		pieces *= p.dim
	}
	return total + pieces*p.characters(math.Exp2(min(logDet, 9)))
}

var splitWeights sync.Map // from the dimension to its table

// splitWeight returns the work that a piece leaves, by determinant, so that splits can aim for
// determinants that have roots of unity.
func splitWeight(dim int) []float64 {
	if table, ok := splitWeights.Load(dim); ok {
		return table.([]float64)
	}
	p := prices{float64(dim), 1, 1}
	table := make([]float64, modular.MaxRootOrder+2)
	for det := 1; det < len(table); det++ {
		if table[det] = p.characters(float64(det)); !modular.HasRoots(int64(det)) {
			table[det] = max(table[det], p.splitOnce(float64(det)))
		}
	}
	splitWeights.Store(dim, table)
	return table
}

func log2(x exact.Int) float64 {
	shift := max(0, x.BitLen()-512)
	return math.Log2(x.Float(shift)) + float64(shift)
}

// traversal is a way through a fundamental parallelepiped: its trellis, or else point by point.
type traversal struct {
	index   exact.Int
	periods exact.Vector
	plan    *trellis.Plan
	cost    float64
}

// Past these sizes a traversal is refused rather than begun.
const (
	maxListed = 1 << 44
	maxEdges  = 1 << 30
)

// rates are the costs of the parts of a traversal.
type rates struct{ point, edge, sum float64 }

// traversalSetup is the cost of a traversal before its first point.
func traversalSetup(dim int) float64 {
	d := float64(dim)
	return 1000 + 12*d*d*d
}

// chooseTraversal picks the cheaper traversal of t, or the one that the method forces. It looks for a
// trellis only if that is quick beside rival, the cost of doing without any traversal. written is
// called for the constraints behind the axes.
func chooseTraversal(c *work.Control, t *cone.Tableau, written func() exact.Matrix, method Method, r rates, rival float64) traversal {
	d, setup := float64(t.Dim), traversalSetup(t.Dim)
	way := traversal{periods: t.Periods()}
	way.index = t.Index(way.periods)
	way.cost = setup + way.index.Float(0)*r.point
	if method == Trellis || method == Auto && written != nil && min(way.cost, rival) > 12*setup {
		plan := trellis.NewPlan(c, t, written())
		if cost := setup + plan.Edges*(60+10*d+r.edge) + plan.Sums*r.sum; method == Trellis || cost < way.cost {
			way.plan, way.cost = &plan, cost
		}
	}
	return way
}

// writtenAxes returns the constraints behind the axes of v, but for axis skip.
func writtenAxes(r *lift.Region, v *lp.Vertex, skip int) exact.Matrix {
	written := make(exact.Matrix, 0, v.Dim)
	for j, constraint := range v.Slacks {
		if j != skip {
			written = append(written, r.Written[constraint])
		}
	}
	return written
}

// withTrellis builds the planned trellis of t for use, and holds its memory meanwhile.
func (way traversal) withTrellis(c *work.Control, t *cone.Tableau, den exact.Int, use func(*trellis.Trellis)) {
	if way.plan.Edges > maxEdges {
		work.Abort(work.TooLarge("a cone's trellis has %.3g edges; try --method barvinok", way.plan.Edges))
	}
	bytes := int64(way.plan.Edges)*trellis.EdgeBytes + int64(way.plan.States)*int64(64+32*t.Dim)
	c.Hold(bytes, "a cone's trellis")
	defer c.Release(bytes)
	ordered := t.Permuted(way.plan.Order)
	use(trellis.Build(c, &ordered, ordered.Last(1)[0], den))
}

// list passes the values of t's last form, over den, to visit, some thousands at a time.
func (way traversal) list(c *work.Control, t *cone.Tableau, den exact.Int, visit func(exact.Vector)) {
	points, ok := way.index.Int64()
	if !ok || points > maxListed {
		work.Abort(work.TooLarge("a cone has %s points in its parallelepiped, too many to list; use --method auto", way.index))
	}
	p := cone.NewParallelepiped(c, t, way.periods, t.Last(1), den)
	chunk := min(points, 4096)
	words, values := make([]int64, chunk), make(exact.Vector, chunk)
	for start := int64(0); start < points; start += chunk {
		c.Check()
		n := min(chunk, points-start)
		if p.Narrow() {
			p.Fill(start, nil, words[:n])
			for i, word := range words[:n] {
				values[i] = exact.New(word)
			}
		} else {
			p.FillWide(start, nil, values[:n])
		}
		visit(values[:n])
	}
}
