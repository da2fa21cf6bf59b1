package chart

import (
	"github.com/polyomega/polyomega/internal/tools/report/markup"
)

// Share is a part of a whole.
type Share struct {
	Name  string
	Value float64
	Label string // the value, with its unit
}

// Shares returns a horizontal bar for each share, with its percentage.
func Shares(description string, shares []Share) markup.HTML {
	const names, longest, pitch = 84.0, 360.0, 24.0
	var total, largest float64
	for _, share := range shares {
		total, largest = total+share.Value, max(largest, share.Value)
	}
	if total == 0 {
		total, largest = 1, 1
	}
	var b markup.Builder
	for i, share := range shares {
		y, length := pitch*float64(i), longest*share.Value/largest
		b.Format(`<text x="%g" y="%g" text-anchor="end" font-size="12">%s</text>`, names-8, y+16, share.Name)
		b.Format(`<rect x="%g" y="%g" width="%.1f" height="16" fill="%s"/>`, names, y+4, length, Blue)
		b.Format(`<text x="%.1f" y="%g">%s (%.0f%%)</text>`, names+length+6, y+16, share.Label, 100*share.Value/total)
	}
	return markup.SVG(names+longest+130, pitch*float64(len(shares)), description, b.HTML())
}
