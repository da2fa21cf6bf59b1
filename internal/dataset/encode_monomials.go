package dataset

import (
	"io"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/parquet-go/parquet-go"
)

// monomialEncoder writes the one table that can have billions of rows. It hands parquet-go typed
// rows that point into the Arrow buffers, which it copies a list at a time and not a value at a time.
type monomialEncoder struct {
	*parquet.GenericWriter[monomialRow]
	rows []monomialRow
}

type monomialRow struct {
	SystemID     int64    `parquet:"system_id"`
	ConeID       int64    `parquet:"cone_id"`
	Exponent     []int64  `parquet:"exponent,optional,list"`
	Degree       *int64   `parquet:"degree,optional"`
	ExponentText []string `parquet:"exponent_text,optional,list"`
	DegreeText   string   `parquet:"degree_text,optional"` // NULL if empty
}

func newMonomialEncoder(out io.Writer, options []parquet.WriterOption) encoder {
	options = append(options, parquet.SkipPageBounds("exponent", "list", "element"))
	return &monomialEncoder{parquet.NewGenericWriter[monomialRow](out, options...), make([]monomialRow, 256)}
}

func (e *monomialEncoder) encode(record arrow.Record) error {
	words := func(values arrow.Array) []int64 { return values.(*array.Int64).Int64Values() }
	systems, cones := words(record.Column(0)), words(record.Column(1))
	exponents, degrees := record.Column(2).(*array.List), words(record.Column(3))
	exponentTexts, degreeTexts := record.Column(4).(*array.List), record.Column(5).(*array.String)
	offsets, entries := exponents.Offsets(), words(exponents.ListValues())
	if entries == nil {
		entries = []int64{} // a nil list would be NULL, where a system has no variables
	}
	row := func(i int) monomialRow {
		return monomialRow{SystemID: systems[i], ConeID: cones[i], Exponent: entries[offsets[i]:offsets[i+1]], Degree: &degrees[i]}
	}

	if exponents.NullN()+record.Column(3).NullN() > 0 {
		// One row at a time, since parquet-go misplaces the NULLs in a mix of empty and other strings.
		for i := range systems {
			e.rows[0] = row(i)
			e.rows[0].widen(exponentTexts, degreeTexts, i)
			if _, err := e.Write(e.rows[:1]); err != nil {
				return err
			}
		}
		return nil
	}
	for start := 0; start < len(systems); start += len(e.rows) {
		rows := e.rows[:min(len(e.rows), len(systems)-start)]
		for k := range rows {
			rows[k] = row(start + k)
		}
		if _, err := e.Write(rows); err != nil {
			return err
		}
	}
	return nil
}

// widen moves the values that row i has in its _text columns there.
func (r *monomialRow) widen(exponents *array.List, degrees *array.String, i int) {
	if exponents.IsValid(i) {
		r.Exponent = nil
		for j, end := exponents.ValueOffsets(i); j < end; j++ {
			r.ExponentText = append(r.ExponentText, exponents.ListValues().(*array.String).Value(int(j)))
		}
	}
	if degrees.IsValid(i) {
		r.Degree, r.DegreeText = nil, degrees.Value(i)
	}
}
