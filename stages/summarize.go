package stages

import (
	"math/bits"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/series"
	"github.com/polyomega/polyomega/internal/store/dataset"
	"github.com/polyomega/polyomega/internal/work"
)

// What one row may hold. A row is never split, so every reader needs all of it in memory at once.
const (
	maxEntries         = 1 << 24
	maxQuasipolynomial = 1 << 22
	maxDigits          = 1 << 28
)

// Summarize finds the count, the series and the quasi-polynomial of each system. The count is a
// step of its own, and the first, so that it stays in the row whatever becomes of the others.
func (c *Crew) Summarize(g Group, in *Queue) *Queue {
	var steps []step
	if c.Emit.Count {
		steps = append(steps, c.count)
	}
	if c.Emit.Series || c.Emit.Quasipolynomial {
		steps = append(steps, c.series)
	}
	return c.each(g, dataset.Summarize, in, steps...)
}

func (c *Crew) count(t *task) error {
	count, err := t.problem.Count(t.account.Control, c.Method)
	if err == nil {
		t.row.Finite = dataset.Some(count.Finite)
		t.row.Count = dataset.Optional[exact.Int]{Value: count.Value, Valid: count.Finite}
	}
	return err
}

func (c *Crew) series(t *task) error {
	control := t.account.Control
	sum, err := t.problem.Series(control, c.Method)
	if err == nil && c.Emit.Series {
		t.row.Series, err = seriesColumns(control, sum, c.Terms)
	}
	if err == nil && c.Emit.Quasipolynomial {
		t.row.Quasipolynomial, err = quasipolynomialColumns(control, sum)
	}
	return err
}

func seriesColumns(control *work.Control, sum series.Series, terms int) (*dataset.Series, error) {
	shift, ok := sum.Shift.Int64()
	if !ok {
		return nil, work.TooLarge("the series starts at degree %v, which series_shift cannot hold; move the grading nearer to 0", sum.Shift)
	}
	control.Afford(int64(terms)*termBytes(sum, terms), "--terms")
	columns := &dataset.Series{
		Shift: shift, Numerator: sum.Numerator, Denominator: sum.Denominator,
		Terms: sum.Terms(control, terms), PoleOrder: sum.PoleOrder(),
	}
	var size cellSize
	size.add(columns.Numerator...)
	size.add(columns.Terms...)
	if err := size.check(control, "the series"); err != nil {
		return nil, err
	}
	columns.Text = sum.String()
	return columns, nil
}

// termBytes bounds the memory for each of the first n terms. Dividing by 1 - q^e adds up at most
// n/e + 1 coefficients.
func termBytes(sum series.Series, n int) int64 {
	length := 0
	for _, coefficient := range sum.Numerator {
		length = max(length, coefficient.BitLen())
	}
	for _, e := range sum.Denominator {
		length += bits.Len64(uint64(int64(n) / e))
	}
	return int64(128 + length/8)
}

func quasipolynomialColumns(control *work.Control, sum series.Series) (*dataset.Quasipolynomial, error) {
	if entries := sum.QuasipolynomialSize(); entries.Cmp(exact.New(maxQuasipolynomial)) > 0 {
		return nil, work.TooLarge("the quasi-polynomial has %v coefficients, and a row holds at most %d; emit the series instead", entries, maxQuasipolynomial)
	}
	q, err := sum.Quasipolynomial(control)
	if err != nil {
		return nil, err
	}
	from, ok := q.From.Int64()
	if !ok {
		return nil, work.TooLarge("the quasi-polynomial holds from degree %v, which quasipolynomial_from cannot hold; move the grading nearer to 0", q.From)
	}
	var size cellSize
	for _, polynomial := range q.Coefficients {
		for _, coefficient := range polynomial {
			size.add(coefficient.Num(), coefficient.Den())
		}
	}
	if err := size.check(control, "the quasi-polynomial"); err != nil {
		return nil, err
	}
	return &dataset.Quasipolynomial{Coefficients: q.Coefficients, From: from}, nil
}

// cellSize bounds the size of a list of numbers in decimal.
type cellSize struct{ entries, digits int64 }

func (s *cellSize) add(numbers ...exact.Int) {
	for _, x := range numbers {
		s.entries++
		s.digits += int64(x.BitLen()/3 + 1)
	}
}

func (s cellSize) check(control *work.Control, what string) error {
	if s.entries > maxEntries || s.digits > maxDigits {
		return work.TooLarge("%s has %d numbers of about %d digits in all, and a row holds at most %d and %d; emit the count instead",
			what, s.entries, s.digits, maxEntries, maxDigits)
	}
	// Writing the row takes this much, at a time when the system can no longer be stopped.
	control.Afford(128*s.entries+8*s.digits, what)
	return nil
}
