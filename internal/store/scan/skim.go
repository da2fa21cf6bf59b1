package scan

// The scans for tables of billions of rows. They decode only the columns that they need, and
// allocate nothing for a row of machine words.

import (
	"context"
	"errors"

	"github.com/polyomega/polyomega/internal/num/exact"
)

var errNoKey = errors.New("a row lacks its system_id or cone_id")

// SkimKeys visits the system_id and cone_id of every row.
func (g RowGroup) SkimKeys(visit func(system, cone int64)) error {
	return g.scan(func(s *scanner) func() error {
		systems, cones := s.column("system_id"), s.column("cone_id")
		return func() error {
			system, cone := systems.rowWords(), cones.rowWords()
			if len(system) != 1 || len(cone) != 1 {
				return errNoKey
			}
			visit(system[0], cone[0])
			return nil
		}
	})
}

// StoredMonomial is a row of the monomials table that shows which twins hold its numbers.
type StoredMonomial struct {
	SystemID, ConeID         int64
	Words                    []int64      // the exponent, unless WideExponent
	Exponent                 exact.Vector // the exponent, if WideExponent
	Degree                   exact.Int
	WideExponent, WideDegree bool
}

// SkimMonomials visits every row of the monomials table, which is valid only during the call.
func (g RowGroup) SkimMonomials(visit func(*StoredMonomial) error) error {
	return g.scan(func(s *scanner) func() error {
		systems, cones := s.column("system_id"), s.column("cone_id")
		exponents, degrees := s.twins("exponent"), s.twins("degree")
		var row StoredMonomial
		return func() (err error) {
			system, cone := systems.rowWords(), cones.rowWords()
			if len(system) != 1 || len(cone) != 1 {
				return errNoKey
			}
			words, narrow := exponents.words()
			row.SystemID, row.ConeID, row.Words = system[0], cone[0], words
			row.WideExponent, row.WideDegree = !narrow, degrees.narrow.null()
			if !narrow {
				err = guarded(func() error { row.Exponent = exponents.holder().vector(); return nil })
			}
			if err == nil {
				row.Degree, err = degrees.integer()
			}
			if err != nil {
				return err
			}
			return visit(&row)
		}
	})
}

// Integers visits the system_id and one integer column, or its twin, of every row in a file.
// If ctx ends, it stops early without an error.
func Integers(ctx context.Context, path, column string, visit func(system int64, value exact.Int)) error {
	return scanFile(path, func(s *scanner) func() error {
		systems, values := s.column("system_id"), s.twins(column)
		return func() error {
			if ctx.Err() != nil {
				return errEnough
			}
			system := systems.rowWords()
			if len(system) != 1 {
				return errNoKey
			}
			value, err := values.integer()
			if err != nil {
				return err
			}
			visit(system[0], value)
			ids, words := systems.wordsAhead(), values.narrow.wordsAhead()
			n := min(len(ids), len(words), values.wide.nullsAhead())
			for i, word := range words[:n] {
				visit(ids[i], exact.New(word))
			}
			s.skip(n)
			return nil
		}
	})
}

func (t twins) integer() (value exact.Int, err error) {
	if words, ok := t.words(); ok && len(words) == 1 {
		return exact.New(words[0]), nil
	}
	err = guarded(func() error { value = t.holder().integer(); return nil })
	return value, err
}
