package dataset

import (
	"bytes"
	"testing"

	"github.com/parquet-go/parquet-go"
)

// Readers skip row groups and pages by their bounds, so a wrong bound would lose rows silently.
func TestWholePagesAreCopiedWithTheirBounds(t *testing.T) {
	w := &Writer{schemas: new(Job).schemas()}
	var out bytes.Buffer
	e := newEncoder(&out, Monomials, w.schemas[Monomials])
	for batch := range int64(3) {
		builder := w.NewBuilder()
		_, degrees := builder.GrowMonomials(batch, 0, fewRows, 2)
		degrees[5], degrees[6] = -10*batch, 7-batch
		must(t, e.encode(builder.Batch().Monomials))
	}
	must(t, e.Close())
	file, err := parquet.OpenFile(bytes.NewReader(out.Bytes()), int64(out.Len()))
	must(t, err)
	degree := file.RowGroups()[0].ColumnChunks()[3].(*parquet.FileColumnChunk)
	index, err := degree.ColumnIndex()
	must(t, err)
	if low, high, ok := degree.Bounds(); !ok || low.Int64() != -20 || high.Int64() != 7 {
		t.Errorf("the bounds are %v and %v", low, high)
	}
	if index.NumPages() != 3 || index.MinValue(1).Int64() != -10 || index.MaxValue(2).Int64() != 5 {
		t.Errorf("%d pages, the second from %v", index.NumPages(), index.MinValue(1))
	}
}
