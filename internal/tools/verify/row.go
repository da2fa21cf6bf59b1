package verify

import (
	"github.com/polyomega/polyomega/internal/num/exact"
	"github.com/polyomega/polyomega/internal/question/count"
	"github.com/polyomega/polyomega/internal/question/quasipolynomial"
	"github.com/polyomega/polyomega/internal/question/series"
	"github.com/polyomega/polyomega/internal/store/tables"
)

// systemRow is a row of the systems table, with the answers that its cones are checked against.
type systemRow struct {
	tables.System
	Finite          tables.Optional[bool]
	Count           tables.Optional[exact.Int]
	Series          *series.Stored
	Quasipolynomial *quasipolynomial.Answer
}

func newSystemRow(s tables.System) systemRow {
	row := systemRow{System: s, Series: series.Read(s.Cells), Quasipolynomial: quasipolynomial.Read(s.Cells)}
	row.Finite.Value, row.Finite.Valid = count.Finite.Get(s.Cells)
	row.Count.Value, row.Count.Valid = count.Count.Get(s.Cells)
	return row
}
