package plane

import (
	"math"
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/tools/report/chart"
	"github.com/polyomega/polyomega/internal/tools/report/label"
	"github.com/polyomega/polyomega/internal/tools/report/markup"
)

// side is the width and the height of a window, in pixels.
const side = 216.0

// panel draws into one window, with its upper left corner at the origin.
type panel struct {
	markup.Builder
	window
	color chart.Color
}

func (p *panel) pixel(at point) (x, y float64) {
	share := func(axis int) float64 {
		offset := at[axis].Sub(p.corner[axis].Rat())
		return chart.Quotient(offset.Num(), offset.Den().Mul(p.span))
	}
	return side * share(0), side * (1 - share(1))
}

func (p *panel) path(points []point) markup.HTML {
	var d markup.Builder
	command := "M"
	for _, at := range points {
		x, y := p.pixel(at)
		d.Format("%s%.1f %.1f", command, x, y)
		command = "L"
	}
	return d.HTML()
}

// dotSize returns the diameter of a lattice point's mark.
func (p *panel) dotSize() float64 { return min(6, 0.6*side/p.span.Float(0)) }

// background draws the coordinate axes, their labels and the lattice.
func (p *panel) background() {
	p.Format(`<rect width="%g" height="%g" fill="none" stroke="#e6e9ef"/>`, side, side)
	for axis, unit := range exact.Identity(2) {
		h := halfPlane{normal: unit}
		if line := (region{h, h.opposite()}).clip(p.outline()); len(line) > 1 {
			p.Format(`<path d="%s" stroke="#b4bbc9"/>`, p.path(line))
		}
		p.labelAxis(axis)
	}
	if !p.showsLattice() {
		return
	}
	// A row of dots is one line, with dashes of length 0.
	steps := p.span.Float(0)
	p.Format(`<path stroke="#b4bbc9" stroke-width="%.1f" stroke-linecap="round" stroke-dasharray="0 %.4f" d="`, p.dotSize()/2.4, side/steps)
	for row := 0.0; row <= steps; row++ {
		p.Format("M0 %.1fh%g", side*row/steps, side+1)
	}
	p.Add(`"/>`)
}

func (p *panel) labelAxis(axis int) {
	const roomBeside = 4 // digits; longer labels are turned to run along the axis
	free := math.Inf(-1)
	for _, tick := range p.ticks(axis) {
		text := label.Abridge(tick.String(), 14)
		x, y := p.pixel(point{tick.Rat(), tick.Rat()})
		along, half := [2]float64{x, side - y}[axis], chart.CharWidth*float64(len(text))/2
		switch {
		case axis == 1 && len(text) <= roomBeside:
			p.Format(`<text x="-6" y="%.1f" text-anchor="end" font-size="10">%s</text>`, y+3.5, text)
			continue
		case along-half < free:
			continue
		case axis == 1:
			p.Format(`<text transform="translate(-7 %.1f)rotate(-90)" text-anchor="middle" font-size="10">%s</text>`, y, text)
		default:
			p.Format(`<text x="%.1f" y="%g" text-anchor="middle" font-size="10">%s</text>`, x, side+15, text)
		}
		free = along + half + 4
	}
}

func (p *panel) shade(r region, opacity float64) {
	if polygon := r.clip(p.outline()); len(polygon) > 2 {
		p.Format(`<path d="%sz" fill="%s" fill-opacity="%g"/>`, p.path(polygon), p.color, opacity)
	}
}

// faces draws the boundary of r, dashed where it is open.
func (p *panel) faces(r region) {
	polygon := r.clip(p.outline())
	for _, h := range r {
		face := slices.DeleteFunc(slices.Clone(polygon), func(at point) bool { return h.slack(at).Sign() != 0 })
		if len(face) < 2 || h.normal.IsZero() {
			continue
		}
		p.Format(`<path d="%s" fill="none" stroke="%s" stroke-width="1.6"`, p.path(face), p.color)
		if h.open {
			p.Add(` stroke-dasharray="5 4"`)
		}
		p.Add(`/>`)
	}
}

// dots marks the lattice points that pass a test.
func (p *panel) dots(size float64, color chart.Color, passes func(exact.Vector) bool) {
	p.Format(`<path stroke="%s" stroke-width="%.1f" stroke-linecap="round" d="`, color, size)
	for x := range p.lattice() {
		if passes(x) {
			p.Format("%sh0", p.path([]point{integerPoint(x)}))
		}
	}
	p.Add(`"/>`)
}

// arrowhead marks the tip of a generator, if that is in the window.
func (p *panel) arrowhead(apex point, generator exact.Vector) {
	tip := apex.plus(integerPoint(generator))
	if !p.showsLattice() || len(p.region().clip([]point{tip})) == 0 {
		return
	}
	x0, y0 := p.pixel(apex)
	x, y := p.pixel(tip)
	p.Format(`<path d="M0 0l-9 3.6v-7.2z" transform="translate(%.1f %.1f)rotate(%.1f)" fill="%s"/>`, x, y, math.Atan2(y-y0, x-x0)*180/math.Pi, p.color)
}

// apex draws a ring, which is hollow if the apex is not part of the cone.
func (p *panel) apex(at point, open bool) {
	fill := p.color
	if open {
		fill = "#fff"
	}
	x, y := p.pixel(at)
	p.Format(`<circle cx="%.1f" cy="%.1f" r="3.4" fill="%s" stroke="%s" stroke-width="1.5"/>`, x, y, fill, p.color)
}

// caption writes a line under the window.
func (p *panel) caption(line int, text string) {
	p.Format(`<text x="%g" y="%g" text-anchor="middle">%s</text>`, side/2, side+33+14*float64(line), label.Abridge(text, 38))
}

// heading writes a line over the window.
func (p *panel) heading(text string) {
	p.Format(`<text x="%g" y="-10" text-anchor="middle" font-size="14" font-weight="600" fill="%s">%s</text>`, side/2, p.color, text)
}
