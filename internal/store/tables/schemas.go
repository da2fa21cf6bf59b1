package tables

import (
	"slices"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/polyomega/polyomega/internal/format/cell"
	"github.com/polyomega/polyomega/internal/question"
	"github.com/polyomega/polyomega/internal/question/registry"
	"github.com/polyomega/polyomega/schema"
)

// Schemas has the schema of each table that a dataset holds.
type Schemas map[Name]*arrow.Schema

// NewSchemas returns the tables of a dataset with these parameters and questions. A question adds only
// what package schema lacks, so a dataset keeps its schemas however many questions a later release has.
func NewSchemas(params []arrow.Field, questions []*question.Question) Schemas {
	common := schema.Systems(params)
	fields := common.Fields()
	for _, column := range registry.Columns(questions) {
		if !common.HasField(column.Name) {
			fields = append(fields, arrow.Field{Name: column.Name, Type: arrowType(column), Nullable: true})
		}
	}
	schemas := Schemas{Systems: arrow.NewSchema(fields, nil), Cones: schema.Cones(), Monomials: schema.Monomials()}
	if slices.ContainsFunc(questions, func(q *question.Question) bool { return len(q.Kinds) > 0 }) {
		schemas[Points] = schema.Points()
	}
	return schemas
}

// EngineColumn is the name of the column for System.Engine.
const EngineColumn = "engine"

// AddEngine adds that column at the end of the systems.
func (s Schemas) AddEngine() {
	engine := arrow.Field{Name: EngineColumn, Type: arrow.BinaryTypes.String, Nullable: true}
	s[Systems] = arrow.NewSchema(append(s[Systems].Fields(), engine), nil)
}

// Names returns the tables, in the order of All.
func (s Schemas) Names() []Name {
	return slices.DeleteFunc(slices.Clone(All[:]), func(name Name) bool { return s[name] == nil })
}

func arrowType(column *cell.Field) (t arrow.DataType) {
	switch column.Leaf {
	case cell.Boolean:
		t = arrow.FixedWidthTypes.Boolean
	case cell.Int32:
		t = arrow.PrimitiveTypes.Int32
	case cell.Int64:
		t = arrow.PrimitiveTypes.Int64
	default:
		t = arrow.BinaryTypes.String
	}
	for range column.Depth {
		t = arrow.ListOfNonNullable(t)
	}
	return t
}
