package answers

import (
	"errors"
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/question/waves"
)

func init() { register(waves.Question, checkWaves) }

func checkWaves(c *claim) error {
	c.require(waves.Question.Columns...)
	w, ok := waves.Read(c.Cells)
	if !ok {
		return errors.New("wave_periods, wave_powers and wave_values do not fit together, or are out of order")
	}
	if waves.Text.Value(c.Cells) != w.Formula("n") {
		return errors.New("the text in waves is not that of wave_periods, wave_powers and wave_values")
	}
	periods, terms := []int{}, w.Terms()
	for _, wave := range w.Parts {
		periods = append(periods, slices.Repeat([]int{len(wave)}, len(wave[0]))...)
	}
	if slices.ContainsFunc(terms, c.hasShorterPeriod) {
		return errors.New("one of its waves has a share of a shorter period")
	}
	return c.checkEventually("waves", "sum of waves", w.From, periods, func(n exact.Int) (sum exact.Rat) {
		c.Spend(40 * len(terms))
		for _, t := range terms {
			sum = sum.Add(t.Values[n.Residue(uint64(len(t.Values)))].Mul(n.Pow(t.Power).Rat()))
		}
		return sum
	})
}

// hasShorterPeriod reports whether the values fail to add up to 0 in some class modulo a divisor of
// their period. The divisors that are short by one prime decide that.
func (c *claim) hasShorterPeriod(t waves.Term) bool {
	period := len(t.Values)
	for p, rest := 2, period; rest > 1; p++ {
		if rest%p != 0 {
			continue
		}
		for rest%p == 0 {
			rest /= p
		}
		c.Control.Check()
		sums := make([]exact.Rat, period/p)
		for i, x := range t.Values {
			sums[i%len(sums)] = sums[i%len(sums)].Add(x)
		}
		if slices.ContainsFunc(sums, func(x exact.Rat) bool { return x.Sign() != 0 }) {
			return true
		}
	}
	return false
}
