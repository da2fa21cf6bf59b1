// Package chart draws static plots as SVG. Its floats only place marks.
package chart

import (
	"unicode/utf8"

	"github.com/polyomega/polyomega/internal/tools/report/markup"
)

// Color is a colour in the notation of CSS.
type Color string

// The palette, which stays apart under the common kinds of colour blindness.
const (
	Blue   Color = "#2563c9"
	Red    Color = "#d1383d"
	Green  Color = "#12876a"
	Orange Color = "#dd8a0b"
	Purple Color = "#9356c4"
	Cyan   Color = "#38aecc"
	Grey   Color = "#8a93a5"
)

// The size of a plot and the edges of its frame, in pixels.
const (
	width, height            = 380.0, 232.0
	left, right, top, bottom = 62.0, 370.0, 8.0, 194.0
)

// CharWidth is the width of a digit in a label, in pixels, in the widest of the common fonts.
const CharWidth = 7.0

// Point is a pair of coordinates.
type Point struct{ X, Y float64 }

// Plot collects marks between two axes. A mark's tip is shown when the pointer rests on it.
type Plot struct {
	X, Y  Axis
	marks markup.Builder
}

func (p *Plot) x(x float64) float64 { return left + (right-left)*(x-p.X.Low)/(p.X.High-p.X.Low) }
func (p *Plot) y(y float64) float64 { return bottom - (bottom-top)*(y-p.Y.Low)/(p.Y.High-p.Y.Low) }

// Line joins points.
func (p *Plot) Line(points []Point, color Color, dashed bool) {
	if len(points) < 2 {
		return
	}
	p.marks.Format(`<polyline fill="none" stroke="%s" stroke-width="1.5" stroke-linejoin="round"`, color)
	if dashed {
		p.marks.Add(` stroke-dasharray="5 3"`)
	}
	p.marks.Add(` points="`)
	for _, point := range points {
		p.marks.Format("%.1f,%.1f ", p.x(point.X), p.y(point.Y))
	}
	p.marks.Add(`"/>`)
}

// Dot marks a point.
func (p *Plot) Dot(at Point, radius float64, color Color, tip string) {
	p.marks.Format(`<circle cx="%.1f" cy="%.1f" r="%.1f" fill="%s"><title>%s</title></circle>`, p.x(at.X), p.y(at.Y), radius, color, tip)
}

// Cross marks a point where something went wrong.
func (p *Plot) Cross(at Point, color Color, tip string) {
	p.marks.Format(`<path d="M%.1f %.1fl7 7m0-7l-7 7" stroke="%s" stroke-width="2"><title>%s</title></path>`, p.x(at.X)-3.5, p.y(at.Y)-3.5, color, tip)
}

// Range shades the values from low to high at x.
func (p *Plot) Range(x, low, high, thickness float64, color Color) {
	p.marks.Format(`<path d="M%.1f %.1fV%.1f" stroke="%s" stroke-width="%.1f" opacity=".25"/>`, p.x(x), p.y(low), p.y(high), color, thickness)
}

// Bar raises a bar from the foot of the plot. It is visible however small it is.
func (p *Plot) Bar(from, to, y float64, color Color, tip string) {
	const widest = 28
	wide, tall := p.x(to)-p.x(from), max(1, bottom-p.y(y))
	gap := -0.05 // narrow bars overlap, or rounding would leave a white line between some
	if wide > 5 {
		gap = max(wide/10, (wide-widest)/2)
	}
	p.marks.Format(`<rect x="%.2f" y="%.1f" width="%.2f" height="%.1f" fill="%s" shape-rendering="crispEdges"><title>%s</title></rect>`,
		p.x(from)+gap, bottom-tall, max(1, wide-2*gap), tall, color, tip)
}

// SVG returns the plot.
func (p *Plot) SVG(description string) markup.HTML {
	var b markup.Builder
	for _, tick := range p.Y.Ticks {
		b.Format(`<path d="M%g %.1fH%g" stroke="#e6e9ef"/><text x="%g" y="%.1f" text-anchor="end">%s</text>`,
			left, p.y(tick.At), right, left-6, p.y(tick.At)+4, tick.Label)
	}
	b.Format(`<path d="M%g %gH%g" stroke="%s"/>`, left, bottom, right, Grey)
	free := 0.0 // labels that would overlap, or leave the picture, are dropped
	for _, tick := range p.X.Ticks {
		x, half := p.x(tick.At), CharWidth*float64(utf8.RuneCountInString(tick.Label))/2
		b.Format(`<path d="M%.1f %gv4" stroke="%s"/>`, x, bottom, Grey)
		if x-half >= free && x+half <= width {
			b.Format(`<text x="%.1f" y="%g" text-anchor="middle">%s</text>`, x, bottom+16, tick.Label)
			free = x + half + 4
		}
	}
	b.Format(`<text x="%g" y="%g" text-anchor="middle" font-weight="600">%s</text>`, (left+right)/2, height-5, p.X.Title)
	b.Add(p.marks.HTML())
	return markup.SVG(width, height, description, b.HTML())
}
