package verify

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/question/quasipolynomial"
	"github.com/polyomega/polyomega/internal/question/series"
	"github.com/polyomega/polyomega/internal/store/dataset"
	"github.com/polyomega/polyomega/internal/store/tables"
)

// checkColumns checks that an ok row has the columns that were asked for, and no others.
func checkColumns(row *systemRow, options dataset.Options) error {
	for _, column := range [...]struct {
		output, name string
		present      bool
	}{
		{"cones", "cone_count", row.ConeCount.Valid},
		{"monomials", "monomial_count", row.MonomialCount.Valid},
		{"count", "finite", row.Finite.Valid},
		{"series", "series_shift", row.Series != nil},
		{"quasipolynomial", "quasipolynomial", row.Quasipolynomial != nil},
	} {
		switch emitted := options.Emits(column.output); {
		case emitted && !column.present:
			return fmt.Errorf("%s is NULL, although the dataset emits %s", column.name, column.output)
		case !emitted && column.present:
			return fmt.Errorf("%s is not NULL, although the dataset does not emit %s", column.name, column.output)
		}
	}
	switch {
	case row.Count.Valid != row.Finite.Value:
		return errors.New("count must be NULL exactly where finite is not true")
	case row.Count.Value.Sign() < 0 || row.ConeCount.Value < 0 || row.MonomialCount.Value < 0:
		return errors.New("it has a negative count")
	}
	return nil
}

// checkAgreement checks the count, the series and the quasi-polynomial against each other.
func checkAgreement(row *systemRow, terms int) error {
	s := row.Series
	if s == nil {
		return nil
	}
	numerator := s.Numerator
	switch {
	case len(numerator) == 0 && (s.Shift != 0 || len(s.Denominator) > 0),
		len(numerator) > 0 && (numerator[0].Sign() <= 0 || numerator[len(numerator)-1].IsZero()),
		len(s.Denominator) > 0 && s.Denominator[0] < 1, !slices.IsSorted(s.Denominator):
		return errors.New("its series is not in the canonical form")
	case len(s.Terms) != terms || !s.Terms.Equal(expand(s, terms)):
		return fmt.Errorf("series_terms are not the first %d coefficients of its series", terms)
	case s.PoleOrder != poleOrder(s):
		return fmt.Errorf("pole_order is %d, but its series has a pole of order %d", s.PoleOrder, poleOrder(s))
	case row.Finite.Valid && row.Finite.Value != (len(s.Denominator) == 0):
		return fmt.Errorf("finite is %t, which its series contradicts", row.Finite.Value)
	case row.Count.Valid && !row.Count.Value.Equal(total(numerator)):
		return fmt.Errorf("count is %v, but its series adds up to %v", row.Count.Value, total(numerator))
	case row.Quasipolynomial != nil:
		return checkQuasipolynomial(row.Quasipolynomial, s)
	}
	return nil
}

func total(v exact.Vector) (sum exact.Int) {
	for _, x := range v {
		sum = sum.Add(x)
	}
	return sum
}

// expand returns the first n coefficients of a series.
func expand(s *series.Stored, n int) exact.Vector {
	terms := make(exact.Vector, n)
	copy(terms, s.Numerator)
	for _, e := range s.Denominator {
		for i := e; i < int64(n); i++ {
			terms[i] = terms[i].Add(terms[i-e])
		}
	}
	return terms
}

// poleOrder takes from the factors of the denominator the derivatives of the numerator that are 0 at 1.
func poleOrder(s *series.Stored) int {
	order := len(s.Denominator)
	for p := s.Numerator; order > 0 && total(p).IsZero(); order-- {
		derivative := make(exact.Vector, len(p)-1)
		for i := range derivative {
			derivative[i] = p[i+1].Mul(exact.New(int64(i + 1)))
		}
		p = derivative
	}
	return order
}

// checkQuasipolynomial compares as many values as q has coefficients, which determines them all.
func checkQuasipolynomial(q *quasipolynomial.Answer, s *series.Stored) error {
	size := 0
	for _, polynomial := range q.Coefficients {
		size += len(polynomial)
	}
	skip, ok := q.From.Sub(exact.New(s.Shift)).Int64()
	if !ok || skip < 0 || skip > int64(len(s.Numerator)) || size == 0 {
		return errors.New("its quasi-polynomial is empty, or starts at a degree that its series rules out")
	}
	for i, term := range expand(s, int(skip)+size+len(s.Denominator))[skip:] {
		degree := q.From.Add(exact.New(int64(i)))
		if value := evaluate(q, degree); !value.Equal(term.Rat()) {
			return fmt.Errorf("at degree %v its quasi-polynomial gives %v, and its series %v", degree, value, term)
		}
	}
	return nil
}

func evaluate(q *quasipolynomial.Answer, degree exact.Int) exact.Rat {
	value := exact.Int{}.Rat()
	for _, coefficient := range slices.Backward(q.Coefficients[degree.Residue(uint64(len(q.Coefficients)))]) {
		value = value.Mul(degree.Rat()).Add(coefficient)
	}
	return value
}

// assurance says how far a count, series or quasi-polynomial has been confirmed.
type assurance int

const (
	unconfirmed assurance = iota
	firstTerms
	confirmed
)

func firstTermsIf(checked bool) assurance {
	if checked {
		return firstTerms
	}
	return unconfirmed
}

// recount compares a row whose columns agree with the solutions that a search of limited effort finds.
func recount(m *model, row *systemRow, effort int64) (assurance, error) {
	switch s, q := row.Series, row.Quasipolynomial; {
	case s != nil && len(s.Numerator) == 0:
		return recountAll(m, tables.Some(exact.Int{}), effort)
	case s != nil:
		terms := expand(s, searchedDegrees)
		degrees, err := recountDegrees(m, "series", s.Shift, true, effort, func(i int) exact.Rat { return terms[i].Rat() })
		level := firstTermsIf(degrees > 0)
		if err == nil && len(s.Denominator) == 0 {
			var whole assurance
			if whole, err = recountAll(m, tables.Some(total(s.Numerator)), effort); whole == confirmed && degrees >= len(s.Numerator) {
				level = confirmed
			}
		}
		return level, err
	case q != nil && len(q.Coefficients) == 0:
		return unconfirmed, errors.New("its quasi-polynomial is empty")
	case q != nil:
		degrees, err := recountDegrees(m, "quasi-polynomial", q.From.Word(), false, effort, func(i int) exact.Rat {
			return evaluate(q, q.From.Add(exact.New(int64(i))))
		})
		if err == nil && row.Finite.Valid {
			_, err = recountAll(m, row.Count, effort)
		}
		return firstTermsIf(degrees > 0), err
	}
	return recountAll(m, row.Count, effort)
}

// recountAll checks a count, which is NULL for infinitely many solutions.
func recountAll(m *model, count tables.Optional[exact.Int], effort int64) (assurance, error) {
	if count.Value.Cmp(exact.New(effort)) > 0 {
		effort = min(effort, 1<<12) // enough to expose a system that has only a few solutions
	}
	var found exact.Int
	complete := newSearch(m, effort).run(func(exact.Vector) bool {
		found = found.Add(exact.One)
		return !count.Valid || found.Cmp(count.Value) <= 0
	})
	switch {
	case count.Valid && found.Cmp(count.Value) > 0:
		return unconfirmed, fmt.Errorf("its row says %v solutions, but a search finds more", count.Value)
	case !complete:
		return unconfirmed, nil
	case !count.Valid:
		return unconfirmed, fmt.Errorf("finite is false, but there are %v solutions", found)
	case !found.Equal(count.Value):
		return unconfirmed, fmt.Errorf("its row says %v solutions, but there are %v", count.Value, found)
	}
	return confirmed, nil
}

const searchedDegrees = 32

// recountDegrees checks claim(i), the number of solutions of degree first + i, for ever more i. If
// lowest, it also checks that no solution has a lower degree. It returns how many degrees it got through.
func recountDegrees(m *model, what string, first int64, lowest bool, effort int64, claim func(int) exact.Rat) (degrees int, err error) {
	s, start := newSearch(m, effort), exact.New(first)
	for n := 1; n <= searchedDegrees; n *= 2 {
		var found [searchedDegrees]int64
		complete := s.runUpTo(start.Add(exact.New(int64(n-1))), func(x exact.Vector) bool {
			if offset := m.Degree(x).Sub(start); offset.Sign() >= 0 {
				i, _ := offset.Int64()
				found[i]++
			} else if lowest {
				err = fmt.Errorf("its %s starts at degree %d, but the solution %v has degree %v", what, first, x, m.Degree(x))
			}
			return err == nil
		})
		for i, count := range found[:n] {
			if order := exact.New(count).Rat().Cmp(claim(i)); order > 0 || order < 0 && complete {
				err = cmp.Or(err, fmt.Errorf("its %s has %v solutions of degree %v, but a search finds %d", what, claim(i), start.Add(exact.New(int64(i))), count))
			}
		}
		if err != nil || !complete {
			break
		}
		degrees = n
	}
	return degrees, err
}
