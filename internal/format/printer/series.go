package printer

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/num/laurent"
	"github.com/polyomega/polyomega/internal/num/series"
)

// Series is the series of the solutions by degree, with its first coefficients.
type Series struct {
	Series series.Series
	Terms  exact.Vector // from q^Shift on
}

type seriesFields struct {
	Series      string      `json:"series"`
	Shift       json.Number `json:"series_shift"`
	Numerator   []string    `json:"series_numerator"`
	Denominator []int64     `json:"series_denominator"`
	Terms       []string    `json:"series_terms"`
	PoleOrder   int         `json:"pole_order"`
}

func describeDegree(s *system.System) string {
	return newNotation(Text, variableNames(s)).linear(s.Weights())
}

func (s Series) text(w io.Writer, of *system.System) {
	fmt.Fprintf(w, "degree: %s\nseries: %v\n", describeDegree(of), s.Series)
	terms, more := s.Terms, ", ..."
	if len(s.Series.Denominator) == 0 && len(terms) >= len(s.Series.Numerator) {
		terms, more = s.Series.Numerator, ""
	}
	if len(terms) > 0 {
		fmt.Fprintf(w, "terms from q^%v: %s%s\n", s.Series.Shift, strings.Join(decimals(terms), ", "), more)
	}
}

func (s Series) json(d *document) {
	d.seriesFields = &seriesFields{
		Series:      s.Series.String(),
		Shift:       number(s.Series.Shift),
		Numerator:   decimals(s.Series.Numerator),
		Denominator: append([]int64{}, s.Series.Denominator...),
		Terms:       decimals(s.Terms),
		PoleOrder:   s.Series.PoleOrder(),
	}
}

func (s Series) expression(f Format, _ *system.System) expression {
	n := newNotation(f, []string{"q"})
	return expression{text: n.quotient(laurent.FromSeries(s.Series).Quotient()), variables: n}
}
