package digest

import (
	"cmp"
	"slices"

	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/store/dataset"
	"github.com/polyomega/polyomega/internal/store/scan"
	"github.com/polyomega/polyomega/internal/store/tables"
)

const (
	maxBins     = 150
	maxProfiles = 5
)

// Histogram counts integers in at most maxBins bins, whose Width is the least power of 2 that
// allows it. The zero value is empty.
type Histogram struct {
	Width  exact.Int
	Counts []int64 // the first and the last are not 0

	first exact.Int // Counts[i] is for the integers whose quotient by Width is first+i
}

// Start returns the least integer that belongs in bin i.
func (h *Histogram) Start(i int) exact.Int { return h.first.Add(exact.New(int64(i))).Mul(h.Width) }

func (h *Histogram) add(x exact.Int) {
	if h.Counts == nil {
		*h = Histogram{Width: exact.One, Counts: []int64{0}, first: x}
	}
	for {
		i, narrow := x.FloorDiv(h.Width).Sub(h.first).Int64()
		switch bins := int64(len(h.Counts)); {
		case !narrow || i >= maxBins || i < bins-maxBins:
			h.coarsen()
			continue
		case i < 0:
			h.Counts, h.first, i = append(make([]int64, -i), h.Counts...), h.first.Add(exact.New(i)), 0
		case i >= bins:
			h.Counts = append(h.Counts, make([]int64, i+1-bins)...)
		}
		h.Counts[i]++
		return
	}
}

func (h *Histogram) coarsen() {
	odd := int(h.first.Residue(2))
	counts := make([]int64, (len(h.Counts)+odd+1)/2)
	for i, count := range h.Counts {
		counts[(i+odd)/2] += count
	}
	*h = Histogram{Width: h.Width.Add(h.Width), Counts: counts, first: h.first.FloorDiv(exact.New(2))}
}

// Profile is a system whose degrees are shown on their own.
type Profile struct {
	*Row
	Degrees Histogram // of its monomials
}

// chooseProfiles picks, of the rows that have degrees to show, those with the most monomials and then
// the last, since systems tend to grow along a sweep.
func chooseProfiles(rows []*Row) (profiles []*Profile) {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r *Row) bool {
		return r.MonomialCount.Value == 0 && (r.Series == nil || r.Series.Terms.IsZero())
	})
	slices.SortStableFunc(rows, func(a, b *Row) int { return cmp.Compare(a.MonomialCount.Value, b.MonomialCount.Value) })
	for _, row := range slices.SortedFunc(slices.Values(rows[max(0, len(rows)-maxProfiles):]), byID) {
		profiles = append(profiles, &Profile{Row: row})
	}
	return profiles
}

func (r *reader) readDegrees(part *dataset.Part) {
	profiles := slices.DeleteFunc(slices.Clone(r.Profiles), func(p *Profile) bool { return p.part != part })
	for _, path := range r.paths(part, tables.Monomials) {
		r.damaged(path, scan.Integers(r.ctx, path, "degree", func(id int64, degree exact.Int) {
			r.Degrees.add(degree)
			for _, p := range profiles {
				if p.ID == id {
					p.Degrees.add(degree)
				}
			}
		}))
	}
}
