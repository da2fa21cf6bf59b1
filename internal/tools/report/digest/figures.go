package digest

import (
	"cmp"
	"fmt"

	"github.com/polyomega/polyomega/internal/geometry/cone"
	"github.com/polyomega/polyomega/internal/store/dataset"
	"github.com/polyomega/polyomega/internal/store/scan"
	"github.com/polyomega/polyomega/internal/store/tables"
	"github.com/polyomega/polyomega/internal/tools/report/plane"
)

const (
	maxFigures     = 12
	maxFigureCones = 11
)

// Figure is a system in two variables, with what it takes to draw it.
type Figure struct {
	*Row
	Input string

	cones best[tables.Cone]
}

// Cones returns the first few of its cones.
func (f *Figure) Cones() (cones []cone.Symbolic) {
	for _, c := range f.cones.kept {
		cones = append(cones, c.Symbolic)
	}
	return cones
}

func (r *reader) offerFigure(row *Row) {
	r.Planar++
	if !row.ConeCount.Valid {
		return
	}
	r.planar.offer(&Figure{Row: row}, func(*Figure) *Figure {
		order := func(a, b tables.Cone) int { return cmp.Compare(a.ConeID, b.ConeID) }
		return &Figure{row.kept(), row.Input, best[tables.Cone]{limit: maxFigureCones, order: order}}
	})
}

func (r *reader) readFigures(part *dataset.Part) {
	figures := map[int64]*Figure{}
	for _, f := range r.Figures {
		if f.part == part {
			figures[f.ID] = f
		}
	}
	if len(figures) == 0 {
		return
	}
	for _, path := range r.paths(part, tables.Cones) {
		r.damaged(path, r.readCones(path, figures))
	}
}

func (r *reader) readCones(path string, figures map[int64]*Figure) error {
	for c, err := range scan.Cones(path) {
		if err != nil || r.ctx.Err() != nil {
			return err
		}
		f := figures[c.SystemID]
		if f == nil {
			continue
		}
		if !plane.Drawable(&c.Symbolic) {
			return fmt.Errorf("%s: cone %d of system %d is not a cone in the plane", path, c.ConeID, c.SystemID)
		}
		f.cones.offer(c, func(c tables.Cone) tables.Cone { return c })
	}
	return nil
}
