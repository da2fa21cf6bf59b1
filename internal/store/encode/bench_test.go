package encode

import (
	"io"
	"testing"

	"github.com/polyomega/polyomega/internal/store/batch"
	"github.com/polyomega/polyomega/internal/store/tables"
)

func BenchmarkEncodeMonomials(b *testing.B) {
	const rows, variables = 2048, 12
	schemas := tables.NewSchemas(nil, nil)
	builder := batch.NewBuilder(schemas)
	exponents, degrees := builder.GrowMonomials(0, 0, rows, variables)
	for i := range exponents {
		exponents[i] = int64(i * i % (7 * (i%variables + 1)))
		degrees[i/variables] += exponents[i]
	}
	record, e := builder.Batch().Records[tables.Monomials], New(io.Discard, tables.Monomials, schemas[tables.Monomials], "")
	for i := 1; b.Loop(); i++ {
		must(b, e.Encode(record))
		if i%64 == 0 {
			must(b, e.Flush())
		}
	}
	b.ReportMetric(float64(b.N*rows)/b.Elapsed().Seconds(), "rows/s")
}
