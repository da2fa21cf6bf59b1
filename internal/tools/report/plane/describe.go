package plane

import (
	"fmt"
	"strings"

	"github.com/polyomega/polyomega/internal/format/typed"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// Describe returns the constraints of s as a person writes them: 2x + 3y ≤ 12, x ≥ 0.
func Describe(s *system.System) string {
	if s.Undilated != nil {
		return fmt.Sprintf("%s, dilated by %s ≥ 0", Describe(s.Undilated), s.Name(s.Variables-1))
	}
	var parts []string
	if s.Hull != nil {
		parts = append(parts, describeHull(s.Hull))
	}
	for _, row := range s.Inequalities {
		relations := [2]string{"≥", "≤"}
		if row.Strict {
			relations = [2]string{">", "<"}
		}
		relation, row := relations[0], system.Row{A: row.A.Clone(), B: row.Written()}
		if row.A.LeadingSign() < 0 {
			relation, row.B = relations[1], row.B.Neg()
			row.A.Negate()
		}
		parts = append(parts, describeRow(s, row, relation))
	}
	for _, row := range s.Equations {
		parts = append(parts, describeRow(s, row, "="))
	}
	for _, c := range s.Congruences {
		parts = append(parts, fmt.Sprintf("%s mod %v", describeRow(s, c.Row, "≡"), c.Modulus))
	}
	if s.Where != nil {
		parts = append(parts, typed.NewWriter(s).Formula(s.Where))
	}
	for i := range s.Variables {
		if !s.IsFree(i) {
			parts = append(parts, s.Name(i)+" ≥ 0")
		}
	}
	return strings.Join(parts, ", ")
}

func describeHull(h *system.Hull) string {
	text := "the convex hull of"
	for _, p := range h.Points {
		coordinates := make([]string, len(p)-1)
		for i := range coordinates {
			coordinates[i] = exact.NewRat(p[i], p[len(p)-1]).String()
		}
		text += " (" + strings.Join(coordinates, ",") + ")"
	}
	if len(h.Points) == 0 {
		text += " no point"
	}
	for _, ray := range h.Rays {
		text += " plus the ray " + ray.String()
	}
	for _, line := range h.Lines {
		text += " plus the line " + line.String()
	}
	return text
}

func describeRow(s *system.System, row system.Row, relation string) string {
	form := ""
	for i, coefficient := range row.A {
		switch {
		case coefficient.IsZero():
			continue
		case form == "" && coefficient.Sign() < 0:
			form = "-"
		case coefficient.Sign() < 0:
			form += " - "
		case form != "":
			form += " + "
		}
		if size := coefficient.Abs(); !size.Equal(exact.One) {
			form += size.String()
		}
		form += s.Name(i)
	}
	if form == "" {
		form = "0"
	}
	return fmt.Sprintf("%s %s %v", form, relation, row.B)
}
