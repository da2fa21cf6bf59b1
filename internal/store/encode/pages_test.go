package encode

import (
	"bytes"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/polyomega/polyomega/internal/store/batch"
	"github.com/polyomega/polyomega/internal/store/tables"
)

// Readers skip row groups and pages by their bounds, so a wrong bound would lose rows silently.
func TestWholePagesAreCopiedWithTheirBounds(t *testing.T) {
	schemas := tables.NewSchemas(nil, nil)
	var out bytes.Buffer
	e := New(&out, tables.Monomials, schemas[tables.Monomials], "")
	for i := range int64(3) {
		builder := batch.NewBuilder(schemas)
		_, degrees := builder.GrowMonomials(i, 0, fewRows, 2)
		degrees[5], degrees[6] = -10*i, 7-i
		must(t, e.Encode(builder.Batch().Records[tables.Monomials]))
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

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
