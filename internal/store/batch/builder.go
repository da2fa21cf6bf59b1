// Package batch collects rows of a dataset's tables and turns them into Arrow record batches.
package batch

import (
	"slices"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"

	"github.com/polyomega/polyomega/internal/store/tables"
)

// Builder collects rows.
type Builder struct {
	schemas   tables.Schemas
	tables    [len(tables.All)]*table // nil until the first row comes, since most builders fill few tables
	skipped   []int64
	systems   *systemColumns
	cones     *coneColumns
	monomials *monomialColumns
	points    *pointColumns
}

// NewBuilder returns an empty Builder.
func NewBuilder(schemas tables.Schemas) *Builder { return &Builder{schemas: schemas} }

type table struct {
	schema  *arrow.Schema
	columns []*column
}

func (b *Builder) table(name tables.Name) *table {
	i := slices.Index(tables.All[:], name)
	if b.tables[i] == nil {
		b.tables[i] = &table{b.schemas[name], newColumns(b.schemas[name].Fields())}
	}
	return b.tables[i]
}

// column returns the named column, or nil.
func (t *table) column(name string) *column {
	if i := t.schema.FieldIndices(name); len(i) > 0 {
		return t.columns[i[0]]
	}
	return nil
}

// Skip notes a point of the sweep for which the job gave no system.
func (b *Builder) Skip(id int64) { b.skipped = append(b.skipped, id) }

// Extend adds the rows of other.
func (b *Builder) Extend(other *Builder) {
	for i, from := range other.tables {
		if from != nil {
			for j, to := range b.table(tables.All[i]).columns {
				to.extend(from.columns[j])
			}
		}
	}
}

func (b *Builder) eachColumn(visit func(*column)) {
	for _, t := range b.tables {
		if t != nil {
			for _, c := range t.columns {
				visit(c)
			}
		}
	}
}

// Bytes returns about how much memory the rows take.
func (b *Builder) Bytes() int {
	n := 8 * len(b.skipped)
	b.eachColumn(func(c *column) { n += c.bytes() })
	return n
}

// Reset drops the rows and keeps their memory.
func (b *Builder) Reset() {
	b.skipped = b.skipped[:0]
	b.eachColumn((*column).reset)
}

// Batch holds rows on their way to a part.
type Batch struct {
	Records map[tables.Name]arrow.Record // of the tables that have rows
	Skipped []int64
}

// Batch wraps the rows. The result is valid until the Builder changes.
func (b *Builder) Batch() Batch {
	batch := Batch{make(map[tables.Name]arrow.Record), b.skipped}
	for i, t := range b.tables {
		if t == nil || t.columns[0].length == 0 {
			continue
		}
		arrays := make([]arrow.Array, len(t.columns))
		for j, c := range t.columns {
			arrays[j] = array.MakeFromData(c.data())
		}
		batch.Records[tables.All[i]] = array.NewRecord(t.schema, arrays, int64(t.columns[0].length))
	}
	return batch
}
