package report

import (
	"fmt"
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/question/series"
	"github.com/polyomega/polyomega/internal/tools/report/chart"
	"github.com/polyomega/polyomega/internal/tools/report/digest"
	"github.com/polyomega/polyomega/internal/tools/report/label"
)

// degrees plots the monomials and the solutions by degree.
func (p *page) degrees(d *digest.Digest) {
	p.section("degrees", "Degree distribution")
	if len(d.Profiles) == 0 && d.Degrees.Counts == nil {
		p.note("There are no degrees to show: they come from the monomials or from the series, and no system here has any.")
		return
	}
	if d.Degrees.Counts != nil {
		p.Add("<h3>Monomials by degree</h3>")
		p.note("The points of the fundamental parallelepipeds, whatever the signs of their cones.")
		p.Add(`<div class="plots">`)
		p.histogram("All systems", &d.Degrees)
		for _, profile := range d.Profiles {
			if profile.Degrees.Counts != nil && d.Tally.OK > 1 {
				p.histogram(caption(profile.Row), &profile.Degrees)
			}
		}
		p.Add("</div>")
	}
	withTerms := slices.DeleteFunc(slices.Clone(d.Profiles), func(p *digest.Profile) bool {
		return p.Series == nil || !slices.ContainsFunc(p.Series.Terms, func(x exact.Int) bool { return x.Sign() > 0 })
	})
	if len(withTerms) > 0 {
		p.Add("<h3>Solutions by degree</h3>")
		p.note("The first coefficients of the series, as many as --terms stored and at most %d.", digest.MaxTerms)
		p.Add(`<div class="plots">`)
		for _, profile := range withTerms {
			p.figure(caption(profile.Row), plotTerms(profile.Series).SVG("Solutions by degree"))
		}
		p.Add("</div>")
	}
	if int64(len(d.Profiles)) < d.Tally.OK {
		p.omit("Degrees are plotted system by system for only %d of %s.", len(d.Profiles), label.Count(d.Tally.OK, "ok system"))
	}
}

func (p *page) histogram(title string, h *digest.Histogram) {
	last := func(i int) exact.Int { return h.Start(i + 1).Sub(exact.One) }
	name := "degree"
	if !h.Width.Is(1) {
		name = "degree (bins of " + label.Power(chart.Log10(h.Width)) + ")"
	}
	x := chart.Integers(name, h.Start(0), last(len(h.Counts)-1))
	plot := chart.Plot{X: x.Axis, Y: chart.Counts(float64(slices.Max(h.Counts)))}
	for i, count := range h.Counts {
		if count > 0 {
			tip := fmt.Sprintf("degree %s: %s", interval(h.Start(i), last(i)), label.Count(count, "monomial"))
			plot.Bar(x.At(h.Start(i))-0.5, x.At(last(i))+0.5, float64(count), chart.Blue, tip)
		}
	}
	p.figure(title, plot.SVG("Monomials by degree"))
}

// plotTerms needs a series with a positive term.
func plotTerms(s *series.Stored) *chart.Plot {
	degree := func(i int) exact.Int { return exact.New(s.Shift).Add(exact.New(int64(i))) }
	x := chart.Integers("degree", degree(0), degree(len(s.Terms)-1))
	largest := exact.Max(exact.One, slices.MaxFunc(s.Terms, exact.Int.Cmp))
	y := chart.LogIntegers("", exact.One, largest)
	if largest.BitLen() <= 12 {
		y = chart.Scale{Axis: chart.Counts(largest.Float(0)), At: func(term exact.Int) float64 { return term.Float(0) }}
	}
	plot := &chart.Plot{X: x.Axis, Y: y.Axis}
	for i, term := range s.Terms {
		if term.Sign() > 0 {
			at := x.At(degree(i))
			plot.Bar(at-0.5, at+0.5, y.At(term), chart.Green, fmt.Sprintf("degree %v: %s", degree(i), label.Abridge(term.String(), nameText)))
		}
	}
	return plot
}
