package dataset

import (
	"io"
	"testing"
)

func BenchmarkEncodeMonomials(b *testing.B) {
	const rows, variables = 2048, 12
	w := &Writer{schemas: new(Job).schemas()}
	builder := w.NewBuilder()
	exponents, degrees := builder.GrowMonomials(0, 0, rows, variables)
	for i := range exponents {
		exponents[i] = int64(i * i % (7 * (i%variables + 1)))
		degrees[i/variables] += exponents[i]
	}
	record, e := builder.Batch().Monomials, newEncoder(io.Discard, Monomials, w.schemas[Monomials])
	for i := 1; b.Loop(); i++ {
		must(b, e.encode(record))
		if i%64 == 0 {
			must(b, e.Flush())
		}
	}
	b.ReportMetric(float64(b.N*rows)/b.Elapsed().Seconds(), "rows/s")
}
