package verify

import (
	"cmp"
	"errors"
	"fmt"
	"os"

	"github.com/parquet-go/parquet-go"

	"github.com/polyomega/polyomega/internal/exact"
)

// parquetFile is an open Parquet file.
type parquetFile struct {
	*parquet.File
	handle *os.File
}

func openParquet(path string) (f parquetFile, err error) {
	if f.handle, err = os.Open(path); err != nil {
		return f, err
	}
	defer func() {
		if err != nil {
			f.handle.Close()
			err = fmt.Errorf("%s: not a whole Parquet file: %w", path, err)
		}
	}()
	defer recoverDamage(&err)
	info, err := f.handle.Stat()
	if err == nil {
		f.File, err = parquet.OpenFile(f.handle, info.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	}
	return f, err
}

// key names a cone.
type key struct{ system, cone int64 }

func (k key) compare(other key) int {
	return cmp.Or(cmp.Compare(k.system, other.system), cmp.Compare(k.cone, other.cone))
}

// keyRange is the least range that holds some keys.
type keyRange struct {
	first, last key
	used        bool
}

func (r *keyRange) include(k key) {
	if !r.used || k.compare(r.first) < 0 {
		r.first = k
	}
	if !r.used || k.compare(r.last) > 0 {
		r.last = k
	}
	r.used = true
}

func (r keyRange) overlaps(other keyRange) bool {
	return r.used && other.used && r.first.compare(other.last) <= 0 && other.first.compare(r.last) <= 0
}

// rowGroup is a row group of a monomials file, the unit of work on that table.
type rowGroup struct {
	file   parquetFile
	number int
	keys   keyRange
}

// monomial is the current row of a rowGroup.
type monomial struct {
	key
	exponent point
	degree   exact.Int
	wide     bool
}

// eachKey visits the key of every row.
func (g *rowGroup) eachKey(visit func(key)) error {
	return g.scan(nil, func(k key, _ []*column) error { visit(k); return nil })
}

// eachMonomial visits every row, which is valid only during the call.
func (g *rowGroup) eachMonomial(visit func(*monomial)) error {
	var row monomial
	return g.scan([]string{"exponent", "exponent_text", "degree", "degree_text"}, func(k key, c []*column) error {
		exponent, wideExponent, degree, wideDegree := &c[0].row, &c[1].row, &c[2].row, &c[3].row
		row.key, row.wide = k, exponent.null || degree.null
		if exponent.null == wideExponent.null || degree.null == wideDegree.null || len(degree.words)+len(wideDegree.decimals) != 1 ||
			exponent.null && wideExponent.decimals.Narrow() || degree.null && wideDegree.decimals.Narrow() {
			return fmt.Errorf("a row of system %d must hold each value once, in the _text column only if it does not fit a BIGINT", k.system)
		}
		if row.exponent = wordPoint(exponent.words); exponent.null {
			row.exponent = newPoint(wideExponent.decimals)
		}
		if degree.null {
			row.degree = wideDegree.decimals[0]
		} else {
			row.degree = exact.New(degree.words[0])
		}
		visit(&row)
		return nil
	})
}

// scan moves the key and the named columns in step. Its error names the file.
func (g *rowGroup) scan(names []string, visit func(key, []*column) error) (err error) {
	var columns []*column
	defer func() {
		for _, c := range columns {
			c.close()
		}
		if err != nil {
			err = fmt.Errorf("%s: %w", g.file.handle.Name(), err)
		}
	}()
	for _, name := range append([]string{"system_id", "cone_id"}, names...) {
		c, err := openColumn(g.file.File, g.number, name)
		if err != nil {
			return err
		}
		columns = append(columns, c)
	}
	system, cone := &columns[0].row, &columns[1].row
	for range g.file.RowGroups()[g.number].NumRows() {
		for _, c := range columns {
			if err := c.next(); err != nil {
				return err
			}
		}
		if len(system.words) != 1 || len(cone.words) != 1 {
			return errors.New("a row lacks its system_id or cone_id")
		}
		if err := visit(key{system.words[0], cone.words[0]}, columns[2:]); err != nil {
			return err
		}
	}
	return nil
}
