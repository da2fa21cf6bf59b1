package lattice

import (
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// Smith returns the diagonal of the Smith normal form S of a square matrix v with determinant +-det,
// each entry dividing the next, and a matrix W. Modulo det, v = U S W with U and W unimodular. So
// Z^d modulo the rows of v is the direct sum of the cyclic groups that the rows of W generate, and
// row i has order diagonal[i].
//
// The lattice holds det Z^d, so all entries are kept modulo det and cannot grow.
func Smith(c *work.Control, v exact.Matrix, det exact.Int) (diagonal exact.Vector, w exact.Matrix) {
	s := smith{a: v.Clone(), w: exact.Identity(len(v)), det: det}
	for _, row := range s.a {
		row.Mod(s.det)
	}
	diagonal = make(exact.Vector, len(v))
	for k := range diagonal {
		c.Check()
		for s.choosePivot(k) && !(s.clearCross(k) && s.pivotDividesRest(k)) {
			c.Check()
		}
		diagonal[k] = exact.GCD(s.a[k][k], det)
	}
	return diagonal, s.w
}

type smith struct {
	a, w exact.Matrix
	det  exact.Int
}

// choosePivot moves the least positive entry of the remaining block to (k, k), if there is one.
func (s *smith) choosePivot(k int) bool {
	var least exact.Int
	row, column := -1, -1
	for i := k; i < len(s.a) && !least.Is(1); i++ {
		for j := k; j < len(s.a); j++ {
			if x := s.a[i][j]; !x.IsZero() && (row < 0 || x.Cmp(least) < 0) {
				least, row, column = x, i, j
			}
		}
	}
	if row < 0 {
		return false
	}
	s.a[k], s.a[row] = s.a[row], s.a[k]
	s.w[k], s.w[column] = s.w[column], s.w[k]
	for _, r := range s.a[k:] {
		r[k], r[column] = r[column], r[k]
	}
	return true
}

// clearCross reduces column and row k by the pivot, and reports whether nothing is left of them.
func (s *smith) clearCross(k int) bool {
	top, cleared := s.a[k], true
	for _, row := range s.a[k+1:] {
		if !row[k].IsZero() {
			row[k:].AddMul(row[k].Quo(top[k]).Neg(), top[k:])
			row[k:].Mod(s.det)
			cleared = cleared && row[k].IsZero()
		}
	}
	if !cleared {
		return false
	}
	// The column is clear, so column operations now touch only row k, and W inversely.
	for j := k + 1; j < len(top); j++ {
		s.w[k].AddMul(top[j].Quo(top[k]), s.w[j])
		top[j] = top[j].Mod(top[k])
		cleared = cleared && top[j].IsZero()
	}
	s.w[k].Mod(s.det)
	return cleared
}

// pivotDividesRest makes the pivot a divisor of det. If it does not divide some later row, it adds
// that row to row k, so that the next round finds a smaller pivot.
func (s *smith) pivotDividesRest(k int) bool {
	pivot := exact.GCD(s.a[k][k], s.det)
	s.a[k][k] = pivot
	for _, row := range s.a[k+1:] {
		if !row[k+1:].Content(pivot).Equal(pivot) {
			copy(s.a[k][k+1:], row[k+1:])
			return false
		}
	}
	return true
}
