package peers

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/polyomega/polyomega/internal/format/linear"
	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/work"
)

// readLattE goes by the name of the file, since nothing inside it tells vertices from constraints.
func readLattE(file *source.File) (*system.System, []string, error) {
	if strings.Contains(strings.ToLower(filepath.Base(file.Name)), "vrep") {
		return readLattEVertices(file)
	}
	return readLattEConstraints(file)
}

func readLattEVertices(file *source.File) (_ *system.System, _ []string, err error) {
	defer work.Catch(&err)
	p, hull := newParser(file), new(system.Hull)
	rows, columns := p.size(1)
	for _, row := range p.generatorRows(rows, columns, p.fraction, false) {
		addGenerator(hull, row[1:], row[0])
	}
	if !p.Done() {
		p.Expected(fmt.Sprintf("the end of a file of vertices, after the %d rows of %d that its header announces", rows, columns))
	}
	s := p.system()
	s.Hull = hull
	return s, p.Notes, nil
}

// fraction reads an entry of a LattE matrix.
func (p *parser) fraction() exact.Rat {
	at := p.Skip()
	value := p.number()
	if strings.ContainsAny(p.Text[at:p.At], ".eE") {
		p.Fail(at, "LattE takes no decimals; write an integer or a fraction p/q")
	}
	return value
}

func readLattEConstraints(file *source.File) (_ *system.System, _ []string, err error) {
	defer work.Catch(&err)
	p := newParser(file)
	rows, columns := p.size(1)
	p.addRows(columns, p.matrix(rows, columns, p.fraction))
	if p.Done() {
		p.noteOtherReadings()
	}
	for !p.Done() {
		switch at, word := p.Skip(), p.word(); word {
		case "linearity":
			for range p.natural("the number of equations", 0, source.MaxConstraints) {
				p.constraints[p.natural("the number of a row", 1, rows)-1].Relation = linear.Equal
			}
		case "nonnegative":
			for range p.natural("the number of non-negative variables", 0, source.MaxConstraints) {
				p.nonnegative[p.natural("the number of a variable", 1, p.variables)-1] = true
			}
		default:
			if _, err := source.Number(word); err == nil {
				p.Fail(at, "this number is one too many: the header announces %d rows of %d, and each list its own length", rows, columns)
			}
			p.Fail(at, "unknown word %s after a LattE matrix%s", source.Quote(word), source.Suggest(word, []string{"linearity", "nonnegative"}))
		}
	}
	return p.system(), p.Notes, nil
}

// noteOtherReadings points out a bare matrix that another program would read in its own way.
func (p *parser) noteOtherReadings() {
	if extension(p.Name) == ".lat" {
		p.Note(0, "this is read as LattE's constraints, not as 4ti2's generators of a lattice")
	} else if !slices.Contains([]string{".latte", ".hrep", ".equ"}, extension(p.Name)) && p.couldBePolyLib() {
		p.Note(0, "this is read as LattE's, with the constant first; if it is a matrix of barvinok or PolyLib, add --from polylib")
	}
}

// couldBePolyLib reports whether every row starts with a flag, 0 or 1, and then makes sense: with
// only its last entry left, as the constant, a row can only be PolyLib's "1 >= 0".
func (p *parser) couldBePolyLib() bool {
	return len(p.constraints) > 0 && !slices.ContainsFunc(p.constraints, func(c linear.Constraint) bool {
		flag, terms := c.Form.Constant, c.Form.Terms
		if !c.Form.IsIntegral() || flag.Sign() != 0 && !flag.Num().Is(1) {
			return true
		}
		return len(terms) == 1 && terms[0].Variable == p.variables-1 && (flag.Sign() == 0 || terms[0].Coefficient.Sign() < 0)
	})
}

// addRows takes the rows of LattE and cdd, in which "b c1 ... cd" means b + c . x >= 0.
func (p *parser) addRows(columns int, rows [][]exact.Rat) {
	p.variables = columns - 1
	for _, row := range rows {
		p.add(linear.Constraint{Form: linear.FromRow(row[1:], row[0]), Relation: linear.AtLeast})
	}
}
