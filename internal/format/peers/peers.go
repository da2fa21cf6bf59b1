// Package peers reads the input files of LattE, cdd, Normaliz and 4ti2.
//
// A file means here what it means to its own program. In particular its variables are free unless
// that program's rules say otherwise. What those programs would skip or guess is refused or noted.
package peers

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/polyomega/polyomega/internal/format/barvinok"
	"github.com/polyomega/polyomega/internal/format/linear"
	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// Reader reads one format. The notes tell the user what might surprise them.
type Reader func(file *source.File) (s *system.System, notes []string, err error)

// Recognize returns the reader for a file, or nil if the file is of none of the formats.
func Recognize(file *source.File) Reader {
	p := newParser(file)
	switch {
	case extension(file.Name) == ".mat":
		return read4ti2
	case IsCompanion(file.Name) || isLattice4ti2(file):
		return refuse4ti2
	case p.Accept("/*") || p.Accept("amb_space"):
		return readNormaliz
	case isCDD(file.Text):
		return readCDD
	case barvinok.IsISL(file):
		return barvinok.ReadISL
	case !slices.ContainsFunc(strings.Fields(file.Text), isNormalizType) && barvinok.IsPolyLib(file), p.Peek() == '#' && barvinok.IsPolyLib(file):
		return barvinok.ReadPolyLib
	}
	// LattE and the old syntax of Normaliz both open with the size of a matrix.
	if rows, columns := p.word(), p.word(); !isDigits(rows) || !isDigits(columns) {
		return nil
	}
	for word := p.word(); word != ""; word = p.word() {
		if isNormalizType(word) {
			return readOldNormaliz
		}
		if unicode.IsLetter(rune(word[0])) {
			break
		}
	}
	return readLattE
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isDigits(word string) bool { return word != "" && strings.TrimFunc(word, isDigit) == "" }

// parser holds what the formats share: words between blanks, and the system so far.
type parser struct {
	source.Cursor
	variables   int
	constraints []linear.Constraint
	nonnegative map[int]bool
}

func newParser(file *source.File) *parser {
	return &parser{Cursor: source.Cursor{File: file}, nonnegative: map[int]bool{}}
}

// word returns the next run of characters that are not blank, or "" at the end.
func (p *parser) word() string {
	p.Skip()
	return p.Span(func(r rune) bool { return r != ' ' && r != '\t' && r != '\n' })
}

// natural reads an integer from least to most, which a message calls what.
func (p *parser) natural(what string, least, most int) int {
	at := p.Skip()
	p.Accept("+")
	value, ok := exact.Parse(p.digits())
	if !ok || p.At < len(p.Text) && !strings.ContainsRune(" \t\n,;:]", rune(p.Text[p.At])) && !strings.HasPrefix(p.Text[p.At:], "..") && !strings.HasPrefix(p.Text[p.At:], "/*") {
		p.At = at
		p.Expected(what)
	}
	n, ok := value.Int64()
	if !ok || n < int64(least) || n > int64(most) {
		p.Fail(at, "%s must be from %d to %d, not %.30s", what, least, most, value.String())
	}
	return int(n)
}

func (p *parser) digits() string {
	digits := p.Span(isDigit)
	return digits[:min(len(digits), source.MaxDigits)]
}

// size reads the numbers of rows and columns of a matrix, of which extra are not variables.
func (p *parser) size(extra int) (rows, columns int) {
	at := p.Skip()
	rows = p.natural("the number of rows", 0, source.MaxConstraints)
	columns = p.natural("the number of columns", min(extra, 1), source.MaxVariables+extra)
	p.Check(at, source.CheckSize(rows, columns-extra))
	return rows, columns
}

// matrix reads rows of entries. It allocates only for what is really there.
func (p *parser) matrix(rows, columns int, entry func() exact.Rat) (matrix [][]exact.Rat) {
	for i := range rows {
		var row []exact.Rat
		for j := range columns {
			if next := p.Peek(); next == 0 || 'a' <= next && next <= 'z' || 'A' <= next && next <= 'Z' {
				p.Expected(fmt.Sprintf("entry %d of row %d in a matrix of %d rows and %d columns", j+1, i+1, rows, columns))
			}
			row = append(row, entry())
		}
		matrix = append(matrix, row)
		p.Afford(exact.MatrixBytes(len(matrix), 3*columns)) // as fractions now, and as integers later
	}
	return matrix
}

// number reads a word as an exact number.
func (p *parser) number() exact.Rat { return p.Number(p.Skip(), p.word()) }

func (p *parser) add(c linear.Constraint) {
	p.Poll()
	p.constraints = append(p.constraints, c)
	p.Check(p.At, source.CheckSize(len(p.constraints), p.variables))
}

func (p *parser) system() *system.System {
	s, err := linear.Assemble(p.variables, p.constraints)
	p.Check(0, err)
	if len(p.nonnegative) < p.variables {
		s.Free = make([]bool, p.variables)
		for i := range s.Free {
			s.Free[i] = !p.nonnegative[i]
		}
	}
	return s
}
