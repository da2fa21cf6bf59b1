package question

import (
	"fmt"

	"github.com/polyomega/polyomega/internal/format/printer"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/laurent"
	"github.com/polyomega/polyomega/internal/num/series"
	"github.com/polyomega/polyomega/internal/sum/solver"
	"github.com/polyomega/polyomega/internal/work"
)

// DefaultTerms is the default of Terms and of List.
const DefaultTerms = 20

// Options are what the user says beside the questions.
type Options struct {
	Method   solver.Method
	Terms    int   // coefficients of a series
	List     int   // solutions
	MaxTerms int64 // bounds the size of an answer

	// These are for cones on the screen.
	Format   printer.Format
	MaxIndex int64
	Split    bool // whether MaxIndex holds in text and JSON too
}

// Inquiry is one system whose questions are being asked, one after the other.
type Inquiry struct {
	Options
	Control *work.Control // of the current question
	System  *system.System
	Problem *solver.Problem

	series  *series.Series
	refined []laurent.Fraction
}

// Series returns the series, which is found once for all the questions that stand on it.
func (in *Inquiry) Series() (series.Series, error) {
	if in.series == nil {
		sum, err := in.Problem.Series(in.Control, in.Method)
		if err != nil {
			return sum, err
		}
		in.series = &sum
	}
	return *in.series, nil
}

// SeriesFactors returns series whose product is Series.
func (in *Inquiry) SeriesFactors() ([]series.Series, error) {
	if in.series != nil {
		return []series.Series{*in.series}, nil
	}
	return in.Problem.SeriesFactors(in.Control, in.Method)
}

// Refined is Series for the refined series, as a product of fractions.
func (in *Inquiry) Refined() (factors []laurent.Fraction, err error) {
	if in.refined == nil {
		in.refined, err = in.Problem.Refined(in.Arithmetic(), in.Method)
	}
	return in.refined, err
}

// Arithmetic returns the limits for fractions in several variables.
func (in *Inquiry) Arithmetic() laurent.Arithmetic {
	return laurent.Arithmetic{Control: in.Control, MaxTerms: in.MaxTerms}
}

// Within refuses an answer that has more of something than MaxTerms allows. The format says of what.
func (in *Inquiry) Within(size exact.Int, format string) error {
	if size.Cmp(exact.New(in.MaxTerms)) > 0 {
		return work.TooLarge("%s, over the limit of %d; raise --max-terms", fmt.Sprintf(format, size), in.MaxTerms)
	}
	return nil
}

// WithinTerms is Within for Terms, whose default is always allowed.
func (in *Inquiry) WithinTerms() error {
	if in.Terms <= DefaultTerms {
		return nil
	}
	return in.Within(exact.New(int64(in.Terms)), "--terms asks for %v coefficients")
}
