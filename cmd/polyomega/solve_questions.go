package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/polyomega/polyomega/internal/format/printer"
	"github.com/polyomega/polyomega/internal/geometry/cone"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/laurent"
	"github.com/polyomega/polyomega/internal/num/series"
	"github.com/polyomega/polyomega/internal/sum/normalform"
	"github.com/polyomega/polyomega/internal/sum/solver"
	"github.com/polyomega/polyomega/internal/work"
)

// inquiry gathers the answers for one system.
type inquiry struct {
	laurent.Arithmetic
	flags     *solveFlags
	system    *system.System
	problem   *solver.Problem
	theSeries func() (series.Series, error) // computed once, for the series and the quasi-polynomial
	answers   []printer.Answer
}

// question adds its answer to an inquiry.
type question func(*inquiry) error

func (f *solveFlags) questions() []question {
	var asked []question
	add := func(wanted bool, q question) {
		if wanted {
			asked = append(asked, q)
		}
	}
	add(f.count, (*inquiry).count)
	add(f.series, (*inquiry).series)
	add(f.quasipolynomial, (*inquiry).quasipolynomial)
	add(f.normalForm, (*inquiry).normalForm)
	add(f.cones, (*inquiry).cones)
	add(f.listing, (*inquiry).list)
	add(len(asked) == 0, (*inquiry).countOrSeries)
	return asked
}

// ask tries every question, and returns each cause of failure once.
func (s *inquiry) ask(questions []question) error {
	s.theSeries = sync.OnceValues(func() (series.Series, error) { return s.problem.Series(s.Control, s.flags.method) })
	var failures []error
	for _, q := range questions {
		if err := q(s); err != nil {
			failures = append(failures, err)
		}
	}
	return errors.Join(slices.CompactFunc(failures, func(a, b error) bool { return a.Error() == b.Error() })...)
}

func (s *inquiry) answer(a printer.Answer) error {
	s.answers = append(s.answers, a)
	return nil
}

// within refuses an answer that has more of something than --max-terms allows.
func (s *inquiry) within(size exact.Int, format string) error {
	if size.Cmp(exact.New(s.MaxTerms)) > 0 {
		return work.TooLarge("%s, over the limit of %d; raise --max-terms", fmt.Sprintf(format, size), s.MaxTerms)
	}
	return nil
}

func (s *inquiry) countOrSeries() error {
	count, err := s.problem.Count(s.Control, s.flags.method)
	if err != nil {
		return err
	}
	if count.Finite || !s.flags.format.IsExpression() {
		s.answers = append(s.answers, printer.Count(count))
	}
	if count.Finite {
		return nil
	}
	err = s.series()
	if _, invalid := errors.AsType[*work.InvalidError](err); invalid {
		// Cones are invalid only on a line, and otherwise stop at the first.
		if _, line := s.problem.Eliminate(s.Control, 0); !errors.As(line, new(*work.InvalidError)) {
			return fmt.Errorf("%w\nSet one with --grading, or ask for --normal-form or --cones, which need none", err)
		}
	}
	return err
}

func (s *inquiry) count() error {
	count, err := s.problem.Count(s.Control, s.flags.method)
	if err != nil {
		return err
	}
	return s.answer(printer.Count(count))
}

func (s *inquiry) series() error {
	if err := s.within(exact.New(int64(s.flags.terms)), "--terms asks for %v coefficients"); err != nil && s.flags.terms > defaultSolveTerms {
		return err
	}
	series, err := s.theSeries()
	if err != nil {
		return err
	}
	return s.answer(printer.Series{Series: series, Terms: series.Terms(s.Control, s.flags.terms)})
}

func (s *inquiry) quasipolynomial() error {
	series, err := s.theSeries()
	if err != nil {
		return err
	}
	if err := s.within(series.QuasipolynomialSize(), "the quasi-polynomial has %v coefficients"); err != nil {
		return err
	}
	q, err := series.Quasipolynomial(s.Control)
	if err != nil {
		return err
	}
	return s.answer(printer.Quasipolynomial(q))
}

func (s *inquiry) normalForm() error {
	f, err := normalform.Of(s.Arithmetic, s.system)
	if err != nil {
		return err
	}
	return s.answer(printer.NormalForm(f.Quotient()))
}

func (s *inquiry) cones() error {
	// An expression lists the parallelepipeds, so large ones are split for it.
	listed := s.flags.format.IsExpression()
	how := solver.Splitting{Method: s.flags.method, Monomials: listed || s.flags.splits, MaxIndex: s.flags.maxIndex, MaxRows: s.MaxTerms}
	if !listed && how.Monomials {
		how.MaxRows = math.MaxInt64
	}
	cones, err := s.problem.Eliminate(s.Control, s.MaxTerms)
	if err == nil {
		cones, err = cones.Decompose(s.Control, how)
	}
	if _, tooLarge := errors.AsType[*work.TooLargeError](err); tooLarge { // whose advice is for run
		return work.TooLarge("the cones take more than %d terms to print, which is the limit; raise --max-terms, or ask for --count or --series", s.MaxTerms)
	}
	if err != nil {
		return err
	}
	if err := s.within(exact.New(cones.Count), "there are %v cones"); err != nil {
		return err
	}
	var all printer.Cones
	if err := cones.Each(s.Control, func(c *cone.Symbolic) error {
		all = append(all, c)
		return nil
	}); err != nil {
		return err
	}
	return s.answer(all)
}

func (s *inquiry) list() error {
	wanted := exact.New(int64(s.flags.list))
	if int64(s.flags.list) > s.MaxTerms {
		count, err := s.problem.Count(s.Control, s.flags.method)
		if err != nil {
			return err
		}
		if count.Finite {
			wanted = exact.Min(wanted, count.Value)
		}
		if err := s.within(wanted, "the list has %v solutions"); err != nil {
			return err
		}
	}
	n, _ := wanted.Int64()
	points, err := s.problem.List(s.Control, int(n))
	if err != nil {
		return err
	}
	return s.answer(printer.Solutions(points))
}
