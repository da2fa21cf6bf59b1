// Package plane draws a system in two variables as the signed sum of its cones over the lattice.
// Which side of a face a point lies on is decided exactly, for coordinates of any size.
package plane

import (
	"fmt"
	"slices"

	"github.com/polyomega/polyomega/internal/geometry/cone"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/tools/report/chart"
	"github.com/polyomega/polyomega/internal/tools/report/markup"
	"github.com/polyomega/polyomega/internal/tools/verify/brute"
	"github.com/polyomega/polyomega/internal/work"
)

// The layout of the panels, in pixels.
const (
	panelsPerRow          = 4
	marginX, marginY      = 42.0, 32.0
	cellWidth, cellHeight = side + 60, side + 92
)

const ink chart.Color = "#1b2230"

// Drawable reports whether c has the shape of a cone in the plane, as it does unless it is damaged.
func Drawable(c *cone.Symbolic) bool {
	g := c.Generators
	malformed := func(v exact.Vector) bool { return len(v) != 2 || v.IsZero() }
	return len(c.Apex) == 2 && c.ApexDenominator.Sign() > 0 && len(g) <= 2 && len(c.Open) == len(g) && !slices.ContainsFunc(g, malformed)
}

// Draw returns a picture of the solutions of s, and after it one of each cone, which is Drawable:
// first those that are added, then those that are subtracted.
// All share one window if that can show the lattice. Otherwise each cone is seen from near its apex.
func Draw(s *system.System, cones []cone.Symbolic) markup.HTML {
	shared := windowFor(cones)
	panels := []markup.HTML{drawSolutions(s, shared, len(cones) == 0)}
	cones = slices.Clone(cones)
	slices.SortStableFunc(cones, func(a, b cone.Symbolic) int { return b.Sign - a.Sign })
	for i := range cones {
		w := shared
		if !w.showsLattice() {
			w = windowFor(cones[i : i+1])
		}
		panels = append(panels, drawCone(s, &cones[i], w, i == 0))
	}
	columns, rows := min(len(panels), panelsPerRow), (len(panels)+panelsPerRow-1)/panelsPerRow
	width, height := cellWidth*float64(columns), cellHeight*float64(rows)
	var b markup.Builder
	b.Format(`<rect width="%g" height="%g" rx="6" fill="#fff"/>`, width, height)
	for i, panel := range panels {
		x, y := marginX+cellWidth*float64(i%panelsPerRow), marginY+cellHeight*float64(i/panelsPerRow)
		b.Format("\n"+`<g transform="translate(%g %g)">%s</g>`, x, y, panel)
	}
	return markup.SVG(width, height, "The solutions as a signed sum of cones over the lattice", b.HTML())
}

// solutionSteps bounds the work of telling which points in a window are solutions. Only an Exists takes much.
const solutionSteps = 1 << 24

// drawSolutions leaves out the real solutions of a system with a formula, since they need not be convex.
func drawSolutions(s *system.System, w window, none bool) markup.HTML {
	p := &panel{window: w, color: chart.Green}
	var r region
	solves := map[string]bool{}
	known := work.Try(func() {
		set := brute.Stated(&brute.Budget{Control: work.Unlimited(), Steps: solutionSteps}, s)
		for x := range p.lattice() {
			solves[x.String()] = set.Contains(x)
		}
		r = systemRegion(set.System)
	}) == nil
	if none {
		p.heading("no solutions, no cones")
	} else {
		p.heading("solutions")
	}
	if known && s.Where == nil {
		p.shade(r, 0.14)
		p.background()
		p.faces(r)
	} else {
		p.background()
	}
	p.dots(p.dotSize(), p.color, func(x exact.Vector) bool { return known && solves[x.String()] })
	p.caption(0, fmt.Sprintf("%s across, %s up", s.Name(0), s.Name(1)))
	if !w.showsLattice() {
		p.caption(1, "too wide to show the lattice")
	} else if !known {
		p.caption(1, "too hard to mark them")
	}
	return p.HTML()
}

func drawCone(s *system.System, c *cone.Symbolic, w window, first bool) markup.HTML {
	p := &panel{window: w, color: chart.Blue}
	if c.Sign < 0 {
		p.color = chart.Red
	}
	whole, parallelepiped, apex := coneRegion(c), parallelepipedRegion(c), apexOf(c)
	p.heading(term(c, first))
	p.shade(whole, 0.12)
	p.shade(parallelepiped, 0.24)
	p.background()
	p.faces(whole)
	p.dots(0.75*p.dotSize(), p.color, func(x exact.Vector) bool { return whole.contains(x) && s.MeetsCongruences(x) })
	generators := ""
	for _, generator := range c.Generators {
		p.arrowhead(apex, generator)
		generators += " " + generator.String()
	}
	p.apex(apex, slices.Contains(c.Open, true))
	p.dots(p.dotSize(), ink, func(x exact.Vector) bool { return parallelepiped.contains(x) && s.MeetsCongruences(x) })
	p.caption(0, fmt.Sprintf("apex (%v,%v), index %v", apex[0], apex[1], c.Index))
	if generators != "" {
		p.caption(1, "generators"+generators)
	}
	return p.HTML()
}

// term returns the cone's part in the equation that the headings spell: "= cone", "− cone", "+ 2 × cone".
func term(c *cone.Symbolic, first bool) string {
	text := [...]string{"point", "ray", "cone"}[len(c.Generators)]
	if times := max(c.Sign, -c.Sign); times != 1 {
		text = fmt.Sprintf("%d × %s", times, text)
	}
	if c.Sign < 0 {
		text = "− " + text
	} else if !first {
		text = "+ " + text
	}
	if first {
		return "= " + text
	}
	return text
}
