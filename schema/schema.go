// Package schema defines the tables of a dataset. docs/dataset.md explains each column.
package schema

import (
	_ "embed"

	"github.com/apache/arrow/go/v15/arrow"
)

// Version is the format version. Within one version columns may be added, but none changes.
const Version = 1

//go:embed views.sql
var views string

// Views returns the SQL with which the views.sql of every dataset begins.
func Views() string { return views }

// Systems returns the schema of the table with a row per system. The given fields make up its
// column params, which is absent if there are none. These are the columns of every dataset: the
// questions that have none here add theirs at the end, in the datasets that emit them.
func Systems(params []arrow.Field) *arrow.Schema {
	fields := []arrow.Field{required("system_id", bigint), required("job", varchar), required("name", varchar)}
	if len(params) > 0 {
		fields = append(fields, optional("params", arrow.StructOf(params...)))
	}
	return arrow.NewSchema(append(fields,
		optional("input", varchar),
		optional("variables", integer),
		required("status", varchar),
		optional("message", varchar),
		optional("cone_count", bigint),
		optional("monomial_count", bigint),
		required("wide", boolean),
		optional("finite", boolean),
		optional("count", varchar),
		optional("series_shift", bigint),
		optional("series_numerator", list(varchar)),
		optional("series_denominator", list(bigint)),
		optional("series", varchar),
		optional("series_terms", list(varchar)),
		optional("pole_order", integer),
		optional("quasipolynomial", list(list(varchar))),
		optional("quasipolynomial_from", bigint),
		required("seconds", double),
		required("seconds_read", double),
		required("seconds_lift", double),
		required("seconds_eliminate", double),
		required("seconds_decompose", double),
		required("seconds_summarize", double),
		required("seconds_enumerate", double),
	), nil)
}

// Cones returns the schema of the table with a row per signed cone.
func Cones() *arrow.Schema {
	return arrow.NewSchema([]arrow.Field{
		required("system_id", bigint),
		required("cone_id", bigint),
		required("source_cone", bigint),
		required("sign", integer),
		optional("generators", list(list(bigint))),
		optional("apex_numerator", list(bigint)),
		optional("apex_denominator", bigint),
		required("open", list(boolean)),
		optional("index", bigint),
		optional("generators_text", list(list(varchar))),
		optional("apex_numerator_text", list(varchar)),
		optional("apex_denominator_text", varchar),
		optional("index_text", varchar),
	}, nil)
}

// Monomials returns the schema of the table with a row per point of a fundamental parallelepiped.
func Monomials() *arrow.Schema {
	return arrow.NewSchema([]arrow.Field{
		required("system_id", bigint),
		required("cone_id", bigint),
		optional("exponent", list(bigint)),
		optional("degree", bigint),
		optional("exponent_text", list(varchar)),
		optional("degree_text", varchar),
	}, nil)
}

// Points returns the schema of the table with a row per listed point, such as a solution. Only a dataset
// that emits such a list has it.
func Points() *arrow.Schema {
	return arrow.NewSchema([]arrow.Field{
		required("system_id", bigint),
		required("kind", varchar),
		optional("point", list(bigint)),
		optional("degree", bigint),
		optional("point_text", list(varchar)),
		optional("degree_text", varchar),
	}, nil)
}

var (
	bigint  = arrow.PrimitiveTypes.Int64
	integer = arrow.PrimitiveTypes.Int32
	double  = arrow.PrimitiveTypes.Float64
	boolean = arrow.FixedWidthTypes.Boolean
	varchar = arrow.BinaryTypes.String
)

func list(element arrow.DataType) arrow.DataType { return arrow.ListOfNonNullable(element) }

func required(name string, t arrow.DataType) arrow.Field { return arrow.Field{Name: name, Type: t} }

func optional(name string, t arrow.DataType) arrow.Field {
	return arrow.Field{Name: name, Type: t, Nullable: true}
}
