package plane

import (
	"fmt"
	"strings"

	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// Describe returns the constraints of s as a person writes them: 2x + 3y ≤ 12, x ≥ 0.
func Describe(s *system.System) string {
	var parts []string
	for _, row := range s.Inequalities {
		relation := "≥"
		if row.A.LeadingSign() < 0 {
			relation, row = "≤", system.Row{A: row.A.Clone(), B: row.B.Neg()}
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
	for i := range s.Variables {
		if !s.IsFree(i) {
			parts = append(parts, s.Name(i)+" ≥ 0")
		}
	}
	return strings.Join(parts, ", ")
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
