package cone

import (
	"iter"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/lattice"
	"github.com/polyomega/polyomega/internal/work"
)

// Values yields the value of t's last form, over den, at each point of the fundamental parallelepiped.
// It returns nil if these or the slacks might not fit a word.
//
// It is an odometer like Parallelepiped's, with the rows of the Hermite basis as its wheels. It cannot
// seek, and takes a fraction of the time to set up. The later rows span a subgroup, whose cosets the row
// before them runs through. So a wheel that has turned fully need not be turned back.
func (t *Tableau) Values(c *work.Control, periods exact.Vector, den exact.Int) iter.Seq[int64] {
	d, form := t.Dim, t.Last(1)[0]
	reach := form[d].Abs()
	for j, period := range periods {
		reach = reach.Add(form[j].Abs().Add(exact.One).Mul(period))
	}
	if reach.BitLen() > 61 || den.BitLen() > 61 {
		return nil
	}
	coset := lattice.SolveCongruences(c, t.Rows, t.Den, periods)
	return func(yield func(int64) bool) {
		axes, steps := make([]axis, d), make([]int64, d*d)
		for j, row := range coset.Basis {
			axes[j] = axis{slack: word(coset.Origin[j]), period: word(periods[j]), wrap: word(form[j].Mul(periods[j]).Quo(den)),
				order: word(periods[j].Quo(row[j])), growth: word(row.Dot(form).Quo(den))}
			for k := j; k < d; k++ {
				steps[j*d+k] = word(row[k])
			}
		}
		value := word(coset.Origin.Dot(form).Add(form[d]).Quo(den))
		for yield(value) {
			j := d - 1
			for ; j >= 0 && axes[j].digit+1 == axes[j].order; j-- {
				axes[j].digit = 0
			}
			if j < 0 {
				return
			}
			axes[j].digit++
			value += axes[j].growth
			for k, step := range steps[j*d+j : (j+1)*d] {
				a := &axes[j+k]
				inside := (a.slack + step - a.period) >> 63
				a.slack += step - a.period&^inside
				value -= a.wrap &^ inside
			}
		}
	}
}

// axis is one slack of the odometer, with the wheel that starts there.
type axis struct {
	slack, period, wrap  int64 // wrap is the form's growth over a period
	digit, order, growth int64 // growth is that of the form in one step of the wheel
}
