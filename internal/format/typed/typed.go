// Package typed reads constraints as people write them: "2x + 3y <= 12, 1 <= x <= y, free z".
//
// Where a notation has two readings, it is refused with a way to write each.
package typed

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/polyomega/polyomega/internal/format/linear"
	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// Parse reads a system. The notes say how any doubtful notation was read.
func Parse(file *source.File) (s *system.System, notes []string, err error) {
	defer work.Catch(&err)
	p := newParser(file)
	p.statements("")
	if len(p.names) == 0 {
		p.Fail(0, "there are no variables; expected constraints such as 2x + 3y <= 12")
	}
	p.checkExponents()
	s, err = linear.Assemble(len(p.names), p.constraints)
	p.Check(0, err)
	s.Names = p.names
	if p.grading != nil {
		s.Grading = p.grading.Grading(s.Variables)
	}
	p.setSigns(s)
	p.noteNegativeBounds()
	reorder(s)
	return s, p.Notes, nil
}

// Grading reads a grading for s: a linear form in the names of its variables, or a list of weights.
func Grading(file *source.File, s *system.System) (_ exact.Vector, err error) {
	defer work.Catch(&err)
	p := newParser(file)
	if list := strings.Trim(p.Text, "[]() \n"); list != "" && strings.Trim(list, "0123456789-, ") == "" && (s.Variables == 1 || strings.ContainsAny(list, ", ")) {
		return p.weights(list, s.Variables), nil
	}
	for i := range s.Variables {
		p.names = append(p.names, s.Name(i))
		p.index[s.Name(i)] = i
		if s.Names == nil {
			p.index[fmt.Sprintf("x[%d]", i+1)], p.index[fmt.Sprintf("x_%d", i+1)] = i, i
		}
	}
	p.closed = true
	p.readGrading()
	if !p.Done() {
		p.Expected("the end of the grading")
	}
	p.checkExponents()
	return p.grading.Grading(s.Variables), nil
}

func (p *parser) weights(list string, variables int) (weights exact.Vector) {
	for _, word := range strings.Fields(strings.ReplaceAll(list, ",", " ")) {
		weights = append(weights, p.Number(strings.Index(p.Text, word), word).Num())
	}
	if len(weights) != variables {
		p.Fail(0, "there are %d variables, but this list has length %d", variables, len(weights))
	}
	return weights
}

func (p *parser) setSigns(s *system.System) {
	if len(p.free) == 0 {
		return
	}
	used := make([]bool, s.Variables)
	for _, c := range p.constraints {
		for _, term := range c.Form.Terms {
			used[term.Variable] = true
		}
	}
	s.Free = make([]bool, s.Variables)
	for i := range s.Free {
		at, isFree := p.free[i]
		if s.Free[i] = isFree; isFree && !used[i] {
			p.Note(at, s.Names[i]+" is free and occurs in no constraint")
		}
	}
}

// noteNegativeBounds points out the first bound, such as x >= -2, that suggests a variable was meant to be free.
func (p *parser) noteNegativeBounds() {
	for i, c := range p.constraints {
		if len(c.Form.Terms) != 1 || c.Relation == linear.Congruent {
			continue
		}
		term := c.Form.Terms[0]
		if _, free := p.free[term.Variable]; !free && term.Coefficient.Sign() == c.Form.Constant.Sign() {
			p.Note(p.offsets[i], fmt.Sprintf(`%s is compared with a negative number; add "free %[1]s" to allow negative values`, p.names[term.Variable]))
			return
		}
	}
}

// reorder sorts the variables by their indices if they are one letter with indices, as x2, x1, x10.
// Otherwise they stay in the order in which they were first written.
func reorder(s *system.System) {
	stem := func(name string) string {
		return strings.TrimRightFunc(name, func(r rune) bool { return !unicode.IsLetter(r) })
	}
	if slices.ContainsFunc(s.Names, func(name string) bool { return stem(name) != stem(s.Names[0]) }) {
		return
	}
	order := make([]int, s.Variables)
	indices := make([][]string, s.Variables)
	for i, name := range s.Names {
		order[i], indices[i] = i, strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsNumber(r) })
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return slices.CompareFunc(indices[i], indices[j], func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) })
	})
	permute(s.Names, order)
	permute(s.Free, order)
	permute(s.Grading, order)
	for _, row := range slices.Concat(s.Inequalities, s.Equations) {
		permute(row.A, order)
	}
	for _, c := range s.Congruences {
		permute(c.A, order)
	}
}

func permute[T any](values []T, order []int) {
	old := slices.Clone(values)
	for i := range values {
		values[i] = old[order[i]]
	}
}
