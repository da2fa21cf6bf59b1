package dataset

import (
	"slices"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"

	"github.com/polyomega/polyomega/internal/format/param"
	"github.com/polyomega/polyomega/internal/geometry/cone"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// Builder collects rows of the three tables and turns them into Arrow record batches.
type Builder struct {
	systems, cones, monomials tableBuilder
	skipped                   []int64
}

// tableBuilder makes its columns when the first row comes, since most builders fill few tables.
type tableBuilder struct {
	schema  *arrow.Schema
	columns []*column
}

// NewBuilder returns an empty Builder for this dataset.
func (w *Writer) NewBuilder() *Builder {
	b := new(Builder)
	b.systems.schema, b.cones.schema, b.monomials.schema = w.schemas[Systems], w.schemas[Cones], w.schemas[Monomials]
	return b
}

func (b *Builder) tables() [3]*tableBuilder {
	return [...]*tableBuilder{&b.systems, &b.cones, &b.monomials}
}

// row returns the columns, which the caller must fill one after the other.
func (t *tableBuilder) row() columns {
	if t.columns == nil {
		t.columns = convert(t.schema.Fields(), func(f arrow.Field) *column { return newColumn(f.Type) })
	}
	return t.columns
}

// columns holds the columns that are still to be filled, in the order of their schema.
type columns []*column

func (cs *columns) next() *column {
	c := (*cs)[0]
	*cs = (*cs)[1:]
	return c
}

func (cs *columns) skip(count int) {
	for range count {
		cs.next().addNulls(1)
	}
}

// AddSystem adds a row to the systems table.
func (b *Builder) AddSystem(s *System) {
	row := b.systems.row()
	row.next().addInt64(s.ID)
	row.next().addText(validText(s.Job))
	row.next().addText(validText(s.Name))
	if row[0].id == arrow.STRUCT {
		row.next().addParams(s.Params)
	}
	if s.Input == "" {
		row.skip(2)
	} else {
		row.next().addText(validText(s.Input))
		row.next().addInt(s.Variables)
	}
	row.next().addText(string(s.Status))
	addOptional(row.next(), Optional[string]{validText(s.Message), s.Status != OK}, (*column).addText)
	addOptional(row.next(), s.ConeCount, (*column).addInt64)
	addOptional(row.next(), s.MonomialCount, (*column).addInt64)
	row.next().addBool(s.Wide)
	addOptional(row.next(), s.Finite, (*column).addBool)
	addOptional(row.next(), s.Count, (*column).addInteger)
	if s.Series == nil {
		row.skip(6)
	} else {
		row.next().addInt64(s.Series.Shift)
		row.next().addVector(s.Series.Numerator)
		addList(row.next(), s.Series.Denominator, (*column).addInt64)
		row.next().addText(s.Series.Text)
		row.next().addVector(s.Series.Terms)
		row.next().addInt(s.Series.PoleOrder)
	}
	if s.Quasipolynomial == nil {
		row.skip(2)
	} else {
		addList(row.next(), s.Quasipolynomial.Coefficients, (*column).addRats)
		row.next().addInt64(s.Quasipolynomial.From)
	}
	row.next().addFloat64(s.Seconds)
	for _, seconds := range s.StageSeconds {
		row.next().addFloat64(seconds)
	}
}

// validText replaces bytes that are not UTF-8, one of which would make DuckDB refuse the whole file.
func validText(s string) string { return strings.ToValidUTF8(s, "\uFFFD") }

func (c *column) addParams(values []param.Value) {
	for i, field := range c.children {
		if i < len(values) {
			field.addParam(values[i])
		} else {
			field.addNulls(1)
		}
	}
	c.length++
}

func (c *column) addParam(v param.Value) {
	switch v.Kind {
	case param.Absent:
		c.addNulls(1)
	case param.Integer:
		c.addInt64(v.Integer)
	case param.List:
		addList(c, v.List, (*column).addInt64)
	case param.Text:
		c.addText(validText(v.Text))
	}
}

// Skip notes a point of the sweep for which the job gave no system.
func (b *Builder) Skip(id int64) { b.skipped = append(b.skipped, id) }

// AddCone adds a row to the cones table, and reports whether it uses a _text column.
func (b *Builder) AddCone(systemID, coneID int64, s *cone.Symbolic) (wide bool) {
	row := b.cones.row()
	row.next().addInt64(systemID)
	row.next().addInt64(coneID)
	row.next().addInt64(s.Source)
	row.next().addInt(s.Sign)
	generators, apex, denominator, open, index := row.next(), row.next(), row.next(), row.next(), row.next()
	addList(open, s.Open, (*column).addBool)
	narrow := !slices.ContainsFunc(s.Generators, func(v exact.Vector) bool { return !v.Narrow() })
	addList(pick(narrow, generators, row.next(), &wide), s.Generators, (*column).addVector)
	pick(s.Apex.Narrow(), apex, row.next(), &wide).addVector(s.Apex)
	pick(fits(s.ApexDenominator), denominator, row.next(), &wide).addInteger(s.ApexDenominator)
	pick(fits(s.Index), index, row.next(), &wide).addInteger(s.Index)
	return wide
}

// pick returns the column that gets a value, plain or its twin, and adds NULL to the other.
func pick(narrow bool, plain, twin *column, wide *bool) *column {
	if !narrow {
		plain, twin, *wide = twin, plain, true
	}
	twin.addNulls(1)
	return plain
}

func fits(x exact.Int) bool {
	_, ok := x.Int64()
	return ok
}

// AddMonomial adds a row to the monomials table, and reports whether it uses a _text column.
func (b *Builder) AddMonomial(m Monomial) (wide bool) {
	row := b.monomials.row()
	row.next().addInt64(m.SystemID)
	row.next().addInt64(m.ConeID)
	exponent, degree := row.next(), row.next()
	pick(m.Exponent.Narrow(), exponent, row.next(), &wide).addVector(m.Exponent)
	pick(fits(m.Degree), degree, row.next(), &wide).addInteger(m.Degree)
	return wide
}

// GrowMonomials adds n rows of one cone to the monomials table. The caller fills in their
// exponents, one after the other, and their degrees.
func (b *Builder) GrowMonomials(systemID, coneID int64, n, variables int) (exponents, degrees []int64) {
	row := b.monomials.row()
	fill(row.next().growInt64s(n), systemID)
	fill(row.next().growInt64s(n), coneID)
	exponents, degrees = row.next().growLists(n, variables), row.next().growInt64s(n)
	row.next().addNulls(n)
	row.next().addNulls(n)
	return exponents, degrees
}

// Extend adds the rows of other.
func (b *Builder) Extend(other *Builder) {
	for i, table := range other.tables() {
		for j, column := range table.columns {
			b.tables()[i].row()[j].extend(column)
		}
	}
}

// Bytes returns about how much memory the rows take.
func (b *Builder) Bytes() int {
	n := 8 * len(b.skipped)
	for _, table := range b.tables() {
		for _, column := range table.columns {
			n += column.bytes()
		}
	}
	return n
}

// Reset drops the rows and keeps their memory.
func (b *Builder) Reset() {
	b.skipped = b.skipped[:0]
	for _, table := range b.tables() {
		for _, column := range table.columns {
			column.reset()
		}
	}
}

// Batch holds rows on their way to a part. A table without rows is nil.
type Batch struct {
	Systems, Cones, Monomials arrow.Record
	Skipped                   []int64
}

// Batch wraps the rows. The result is valid until the Builder changes.
func (b *Builder) Batch() Batch {
	return Batch{b.systems.record(), b.cones.record(), b.monomials.record(), b.skipped}
}

func (t *tableBuilder) record() arrow.Record {
	if t.columns == nil || t.columns[0].length == 0 {
		return nil
	}
	arrays := convert(t.columns, func(c *column) arrow.Array { return array.MakeFromData(c.data()) })
	return array.NewRecord(t.schema, arrays, int64(t.columns[0].length))
}
